// What each LaTeX command is, as far as spelling goes.
import { FUNCTIONS } from "../../expr/functions.js";
import { commandSet, wordSet } from "./token.js";

export const GREEK: ReadonlySet<string> = commandSet(`alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta
  iota kappa lambda mu nu xi pi varpi rho varrho sigma varsigma tau upsilon phi varphi chi psi omega
  Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega ell hbar`);

export const ACCENTS: ReadonlySet<string> = commandSet("hat tilde bar underline check breve dot ddot vec mathring");
export const FONTS: ReadonlySet<string> = commandSet("mathbb mathbf mathcal mathfrak mathsf mathtt mathrm");

const SPELLINGS: Readonly<Record<string, string>> = {
  "\\frac": "\\dfrac \\tfrac \\cfrac \\nicefrac \\sfrac",
  "\\binom": "\\dbinom \\tbinom",
  "\\hat": "\\widehat",
  "\\tilde": "\\widetilde",
  "\\bar": "\\overline \\widebar",
  "\\check": "\\widecheck",
  "\\mathbb": "\\mathbbm \\mathds \\Bbb",
  "\\mathbf": "\\boldsymbol \\bm \\pmb \\bold",
  "\\mathcal": "\\mathscr",
  "\\mathrm": "\\operatorname \\mathup",
  "\\text": "\\textrm \\textnormal \\textup \\textit \\textbf \\textsf \\texttt \\mbox \\hbox \\emph",
  "\\le": "\\leq \\leqslant \\leqq",
  "\\ge": "\\geq \\geqslant \\geqq",
  "\\ne": "\\neq",
  "<": "\\lt \\textless",
  ">": "\\gt \\textgreater",
  "=": "\\equiv",
  ":=": "\\coloneqq \\coloneq \\triangleq \\defeq \\eqdef",
  "=:": "\\eqqcolon",
  "\\approx": "\\simeq \\approxeq \\doteq \\cong",
  "\\implies": "\\Rightarrow \\Longrightarrow",
  "\\iff": "\\Leftrightarrow \\Longleftrightarrow",
  "\\to": "\\rightarrow \\longrightarrow",
  "\\downarrow": "\\searrow",
  "\\uparrow": "\\nearrow",
  "\\dots": "\\ldots \\cdots \\dotsb \\dotsc \\dotsm \\hdots",
  "\\wedge": "\\land",
  "\\vee": "\\lor",
  "\\neg": "\\lnot",
  "\\top": "\\intercal",
  "\\dagger": "\\dag",
  "\\vec": "\\overrightarrow",
  ...Object.fromEntries(
    [...GREEK].map((letter) => [letter, letter.replace("\\", /[A-Z]/.test(letter) ? "\\var" : "\\up")]),
  ),
  i: "\\imath",
  j: "\\jmath",
  "\\int": "\\intop \\smallint",
  "\\cdot": "\\cdotp \\centerdot",
  "\\nabla": "\\triangledown \\bigtriangledown",
  "\\perp": "\\bot",
  "\\emptyset": "\\varnothing",
  "\\therefore": "\\Downarrow",
  "\\Var": "\\var \\VAR",
  "\\Cov": "\\cov \\COV",
  "\\Corr": "\\corr \\Cor",
  "\\SD": "\\sd \\std \\Std",
  "\\quad": "\\qquad \\hfill",
  "\\\\": "\\cr \\newline",
  "*": "\\ast \\star",
  "'": "\\prime",
  ":": "\\colon",
  "|": "\\vert",
  "\\|": "\\Vert \\lVert \\rVert",
  "[": "\\lbrack",
  "]": "\\rbrack",
  "\\{": "\\lbrace",
  "\\}": "\\rbrace",
  "\\%": "%",
};

const CANONICAL: ReadonlyMap<string, string> = new Map(
  Object.entries(SPELLINGS).flatMap(([canonical, others]) => [...wordSet(others)].map((other) => [other, canonical])),
);

export const canonical = (text: string): string => CANONICAL.get(text) ?? text;

/** Signs that are typed as several characters, the longest first. */
export const LIGATURES: readonly (readonly [parts: readonly string[], text: string])[] = [
  [[".", ".", "."], "\\dots"],
  [["\\cdot", "\\cdot", "\\cdot"], "\\dots"],
  [[":", "="], ":="],
  [["=", ":"], "=:"],
  [["<", "="], "\\le"],
  [[">", "="], "\\ge"],
  [["\\not", "="], "\\ne"],
  [["\\not", "\\in"], "\\notin"],
];

export const ARITY: ReadonlyMap<string, number> = new Map([
  ...[...ACCENTS, ...FONTS, "^", "_", "\\sqrt", "\\ket", "\\bra"].map((name): [string, number] => [name, 1]),
  ["\\frac", 2],
  ["\\binom", 2],
]);

export const SPACES: ReadonlySet<string> = new Set([...commandSet(", ; : > enspace thinspace space"), "\\ ", "~"]);

export const SIZES: ReadonlySet<string> = commandSet(`big Big bigg Bigg bigl Bigl biggl Biggl bigr Bigr biggr Biggr
  bigm Bigm biggm Biggm middle`);

/** Commands that change only the look, with how many arguments go with them. */
export const LAYOUT: ReadonlyMap<string, number> = new Map([
  ...[
    ...commandSet(`! / - displaystyle textstyle scriptstyle scriptscriptstyle limits nolimits nonumber notag strut
      mathstrut allowbreak nobreak  relax small footnotesize scriptsize tiny normalsize large Large LARGE huge
      Huge qedhere qed blacksquare checkmark hline tt sf sl smallskip medskip bigskip it protect $ pounds euro negthinspace boldmath hidewidth vdots`),
  ].map((name): [string, number] => [name, 0]),
  ...[...commandSet("color phantom hphantom vphantom vspace noalign vadjust index footnote includegraphics")].map(
    (name): [string, number] => [name, 1],
  ),
  ["\\rule", 2],
  ["\\raisebox", 2],
]);

/** Commands that stand for their last argument, with how many arguments come before it. */
export const WRAPPERS: ReadonlyMap<string, number> = new Map([
  ...[
    ...commandSet(`boxed underbrace overbrace underbracket overbracket cancel bcancel xcancel smash mathit mathnormal
      mathop mathrel mathbin mathord mathopen mathclose mathclap mathllap mathrlap ensuremath lefteqn substack shoveleft shoveright`),
  ].map((name): [string, number] => [name, 0]),
  ["\\textcolor", 1],
  ["\\underset", 1],
]);

/** The old switches, as in `{\rm d}`. */
export const FONT_SWITCHES: ReadonlyMap<string, string> = new Map([
  ["\\rm", "\\mathrm"],
  ["\\bf", "\\mathbf"],
  ["\\cal", "\\mathcal"],
]);

const functionCommands = new Map<string, string>();
let indexedFunctions = 0;

/** The entry of the function table that is spelled `\name` or `\operatorname{name}`, or by a letter such as `\Phi`. */
export function functionSpelled(latex: string): string | undefined {
  if (indexedFunctions !== FUNCTIONS.size) {
    for (const [name, entry] of FUNCTIONS) {
      for (const spelling of entry.latex)
        functionCommands.set(spelling.replace(/^\\operatorname\{(\w+)\}$/, "\\$1"), name);
    }
    indexedFunctions = FUNCTIONS.size;
  }
  return functionCommands.get(latex);
}

export const isFunctionCommand = (text: string): boolean => !GREEK.has(text) && functionSpelled(text) !== undefined;

const OPERATORS = commandSet("Var Cov Corr SD lim sup inf");

/** The command that an upright or bare word stands for, as `Var` does. */
export function commandForWord(word: string): string | undefined {
  const command = canonical(`\\${word}`);
  return isFunctionCommand(command) || OPERATORS.has(command) ? command : undefined;
}
