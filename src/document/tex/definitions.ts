// The commands that define commands.
import type { MacroMeaning } from "../document.js";
import { beforeBrace, enclosed, mandatory, parametersOf } from "./arguments.js";
import { type Input, spellTokens, type TexToken } from "./input.js";
import { expandedFully } from "./lookahead.js";

export interface Definition {
  readonly name: string;
  readonly meaning: MacroMeaning;
  /** It outlives its group. */
  readonly global?: boolean;
}

/** The parts of a definition, as text. */
class Parts<T extends TexToken> {
  constructor(
    readonly input: Input<T>,
    readonly call: T,
  ) {}

  group(): string {
    return spellTokens(mandatory(this.input, this.call));
  }

  expandedGroup(): string {
    return spellTokens(expandedFully(this.input, this.call, mandatory(this.input, this.call)));
  }

  option(): string | undefined {
    const tokens = enclosed(this.input, this.call);
    return tokens && spellTokens(tokens);
  }

  /** `[2][default]`. */
  parameters(): Pick<MacroMeaning, "arity" | "optional"> {
    const [count, optional] = [this.option(), this.option()];
    return { arity: /^\d$/.test(count ?? "") ? Number(count) : 0, ...(optional !== undefined && { optional }) };
  }

  isDefined(name: string): boolean {
    return this.input.definitionOf({ ...this.call, text: name, builtin: false }) !== undefined;
  }
}

type Definer = (parts: Parts<TexToken>) => Definition[];

export const builtin = (command: string): MacroMeaning => ({ arity: 0, latex: command, builtin: true });

/** The name under which LaTeX keeps a type of column. */
export const columnType = (letter: string): string => `\\NC@rewrite@${letter}`;

const plain = (name: string, latex: string): Definition => ({ name, meaning: { arity: 0, latex } });
const truth = (value: unknown): MacroMeaning => builtin(value ? "\\iftrue" : "\\iffalse");

function newCommand(parts: Parts<TexToken>): Definition[] {
  const name = parts.group();
  const meaning = { ...parts.parameters(), latex: parts.group() };
  return /^\\provide/.test(parts.call.text) && parts.isDefined(name) ? [] : [{ name, meaning }];
}

/** The parameter text of a `\def`, as a signature. */
function signatureOfParameters(text: string): Pick<MacroMeaning, "arity" | "signature"> {
  const [before, ...delimiters] = text.split(/#\d/).map((piece) => piece.trim());
  const arity = delimiters.length;
  if (!before && delimiters.every((delimiter) => !delimiter)) return { arity };
  const letters = delimiters.map((delimiter) => (delimiter === "#" ? "l" : delimiter ? `u{${delimiter}}` : "m"));
  return { arity, signature: [...(before ? [`x{${before}}`] : []), ...letters].join(" ") };
}

function def(parts: Parts<TexToken>): Definition[] {
  const command = parts.call.text;
  const name = /^\\(?:cs|@name)/.test(command) ? `\\${parts.expandedGroup()}` : parts.group();
  const parameters = signatureOfParameters(spellTokens(beforeBrace(parts.input)));
  const latex = /^\\(?:cs)?[ex]def$/.test(command) ? parts.expandedGroup() : parts.group();
  return [{ name, meaning: { ...parameters, latex }, global: /[gx]def$/.test(command) }];
}

/** The copy keeps the meaning that the original has now. */
function copy(parts: Parts<TexToken>): Definition[] {
  const { input, call } = parts;
  const name = parts.group();
  input.takeIf("=");
  const original = call.text === "\\let" ? input.take() : mandatory(input, call)[0];
  if (!original) return [];
  return [{ name, meaning: input.definitionOf(original) ?? builtin(original.text) }];
}

function pairedDelimiter(parts: Parts<TexToken>): Definition[] {
  const name = parts.group();
  const [extended, framed] = [/X/.test(parts.call.text), parts.call.text.endsWith("PP")];
  const arity = extended ? parts.parameters().arity : 1;
  const [before, left, right, after] = [framed, true, true, framed].map((there) => (there ? parts.group() : ""));
  // The body may begin by defining the bar that its argument uses.
  const body = extended
    ? parts.group().replace(/^\\(?:renewcommand|def) ?\\given ?\{(?:[^{}]|\{[^{}]*\})*\}/, "")
    : "#1";
  const latex = `${before}\\left${left || "."} ${body} \\right${right || "."}${after && ` ${after}`}`;
  return [{ name, meaning: { arity, latex, signature: `-s -o ${"m".repeat(arity)}` } }];
}

function documentMeaning(signature: string, latex: string): MacroMeaning {
  const parameters = parametersOf(signature);
  if (!parameters) return { arity: 0, latex, problem: `has a kind of argument that is not read, in \`${signature}\`` };
  return { arity: parameters.length, latex, ...(/[^m\s]/.test(signature) && { signature }) };
}

function documentCommand(parts: Parts<TexToken>): Definition[] {
  const name = parts.group();
  const meaning = documentMeaning(parts.group(), parts.group());
  return /^\\Provide/.test(parts.call.text) && parts.isDefined(name) ? [] : [{ name, meaning }];
}

/** An environment that takes its body as an argument has no end of its own, so its code must give one. */
function withBody(name: string, signature: string, latex: string): Definition[] {
  return [
    { name: `\\begin{${name}}`, meaning: { ...documentMeaning(`${signature} b{${name}}`, `${latex}\\end{${name}}`) } },
    plain(`\\end{${name}}`, ""),
  ];
}

function environment(parts: Parts<TexToken>): Definition[] {
  const name = parts.group();
  if (parts.call.text.endsWith("Environ")) {
    const { arity, optional } = parts.parameters();
    const signature =
      optional === undefined ? "m".repeat(arity) : `O{${optional}}${"m".repeat(Math.max(0, arity - 1))}`;
    return withBody(name, signature, parts.group().replace(/\\BODY(?![A-Za-z])/g, `#${arity + 1}`));
  }
  const signature = parts.call.text.includes("Document") ? parts.group() : undefined;
  const parameters = signature === undefined ? parts.parameters() : undefined;
  const [begin, end] = [parts.group(), parts.group()];
  if (signature?.endsWith("b")) return withBody(name, signature.replace(/[+!]*b$/, ""), `${begin} ${end}`);
  const meaning = parameters ? { ...parameters, latex: begin } : documentMeaning(signature!, begin);
  return [{ name: `\\begin{${name}}`, meaning }, plain(`\\end{${name}}`, end)];
}

function newSwitch(name: string): Definition[] {
  const setter = (value: string): Definition => plain(`\\${name}${value}`, `\\let\\if${name}\\if${value}`);
  return [{ name: `\\if${name}`, meaning: truth(false) }, setter("true"), setter("false")];
}

const setSwitch =
  (prefix: string, value?: boolean): Definer =>
  (parts) => [{ name: prefix + parts.group(), meaning: truth(value ?? /true/i.test(parts.expandedGroup())) }];

/** An environment whose body is code or is left out, which `\comment` stands for here. */
const hidden = (name: string): Definition[] => [plain(`\\begin{${name}}`, "\\comment"), plain(`\\end{${name}}`, "")];

const TABLE: readonly (readonly [names: string, definer: Definer])[] = [
  ["newcommand renewcommand providecommand DeclareRobustCommand newrobustcmd renewrobustcmd", newCommand],
  ["def gdef edef xdef csdef csgdef csedef csxdef @namedef", def],
  ["let LetLtxMacro NewCommandCopy RenewCommandCopy DeclareCommandCopy", copy],
  ["DeclareMathOperator", (parts) => [plain(parts.group(), `\\operatorname{${parts.group()}}`)]],
  ["DeclarePairedDelimiter DeclarePairedDelimiterX DeclarePairedDelimiterXPP", pairedDelimiter],
  [
    "NewDocumentCommand RenewDocumentCommand DeclareDocumentCommand ProvideDocumentCommand NewExpandableDocumentCommand",
    documentCommand,
  ],
  [
    "newenvironment renewenvironment NewDocumentEnvironment RenewDocumentEnvironment DeclareDocumentEnvironment NewEnviron RenewEnviron",
    environment,
  ],
  [
    "newcolumntype",
    (parts) => [{ name: columnType(parts.group()), meaning: { ...parts.parameters(), latex: parts.group() } }],
  ],
  ["newif", (parts) => newSwitch(parts.group().slice("\\if".length))],
  ["newboolean newbool", (parts) => newSwitch(parts.group())],
  ["setboolean setbool", setSwitch("\\if")],
  ["booltrue", setSwitch("\\if", true)],
  ["boolfalse", setSwitch("\\if", false)],
  ["newtoggle togglefalse", setSwitch("\\if@toggle@", false)],
  ["toggletrue", setSwitch("\\if@toggle@", true)],
  ["settoggle", setSwitch("\\if@toggle@")],
  [
    "excludecomment excludeversion lstnewenvironment DefineVerbatimEnvironment newtcblisting",
    (parts) => hidden(parts.group()),
  ],
  ["includecomment includeversion specialcomment", (parts) => [plain(`\\begin{${parts.group()}}`, "")]],
  [
    "DeclareSIUnit",
    (parts) => {
      parts.option();
      return [plain(parts.group(), parts.group())];
    },
  ],
];

const DEFINERS: ReadonlyMap<string, Definer> = new Map(
  TABLE.flatMap(([names, definer]) => names.split(" ").map((name) => [`\\${name}`, definer] as const)),
);

/** Matches any command that `readDefinitions` reads. */
export const DEFINER_PATTERN: string = String.raw`\\(?:${TABLE.map(([names]) => names.replaceAll(" ", "|")).join("|")})(?![a-zA-Z@])`;

export const isDefiner = (text: string): boolean => DEFINERS.has(text);

/** Redefinitions of these change how a formula is set, and not what it says. */
const LAYOUT_COMMAND =
  /^\\(?:left|right|middle|label|tag|text|begin|end|\\|(?:begin|end)\{(?:[pbBvV]?matrix|cases|array|aligned|split)\})$/;
/** A body that builds boxes draws a symbol. Its name is all that there is to read. */
const DRAWS =
  /\\(?:setbox|sbox|savebox|mathpalette|ooalign|halign|ialign|aftergroup|mathchar|mathaccent|ThisStyle)(?![A-Za-z])/;

/** What the definer `call` defines. Throws `TexError` if it is malformed. */
export function readDefinitions<T extends TexToken>(input: Input<T>, call: T): Definition[] {
  if (!/(?:def|let)$/.test(call.text)) input.takeIf("*");
  return DEFINERS.get(call.text)!(new Parts(input, call))
    .filter(({ name }) => /^\\\S/.test(name) && !LAYOUT_COMMAND.test(name))
    .map((definition) => {
      const { name, meaning } = definition;
      return DRAWS.test(meaning.latex) && !name.endsWith("}") ? { ...definition, meaning: builtin(name) } : definition;
    });
}
