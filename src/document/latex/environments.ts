// The environments that the reader treats in a way of their own.

/** Environments that hold a formula, with the signature of the arguments that only lay it out. */
const DISPLAYS: Readonly<Record<string, string>> = {
  equation: "",
  displaymath: "",
  align: "",
  flalign: "",
  gather: "",
  multline: "",
  eqnarray: "",
  subeqnarray: "",
  alignat: "m",
  xalignat: "m",
  xxalignat: "m",
  equationarray: "m",
  IEEEeqnarray: "o m",
  empheq: "o m",
  dmath: "o",
  DispWithArrows: "o",
  numcases: "",
  subnumcases: "",
};

export const DISPLAY_ENVIRONMENTS: string = `(?:${Object.keys(DISPLAYS).join("|")})\\*?`;

/** Undefined if `name` is no display. */
export function layoutArguments(name: string): string | undefined {
  const plain = name.replace(/\*$/, "");
  return Object.hasOwn(DISPLAYS, plain) ? DISPLAYS[plain] : undefined;
}

export const CODE_ENVIRONMENTS =
  "(?:[BL]?[vV]erbatim|lstlisting|minted|comment|alltt|filecontents|py(?:code|console)|sage(?:silent|block)|luacode)\\*?";

/** In these `=` labels a curve or assigns a value. */
export const PICTURE_ENVIRONMENTS = "(?:tikzpicture|tikzcd|circuitikz|pspicture|asy|algorithmic)\\*?";

/** About how many formulas some LaTeX holds. */
export function countFormulas(latex: string): number {
  const text = latex.replace(/\\[$%\\]|%.*/g, "");
  const openers = new RegExp(String.raw`\$\$[^$]+\$\$|\$[^$]+\$|\\[[(]|\\begin\{${DISPLAY_ENVIRONMENTS}\}`, "g");
  return text.match(openers)?.length ?? 0;
}
