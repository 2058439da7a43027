// TeX's `\if ... \else ... \fi`, and LaTeX's tests that take their branches as arguments.
import { mandatory } from "./arguments.js";
import { type Input, NO_VALUE, spellTokens, TexError, type TexToken } from "./input.js";
import { commandName, expandedFully, nextExpanded } from "./lookahead.js";

/** Undefined where only TeX itself could tell. */
type Truth = boolean | undefined;
type Test = <T extends TexToken>(input: Input<T>, call: T) => Truth;

const UNDECIDED = "\\if@undecided";
const UNDEFINED = /^\\@?(?:undefined|relax|UnDeFiNeD)$/;
const EMPTY = /^\\@?empty$/;

export const packageMark = (name: string): string => `\\ver@${name}.sty`;

const not = (truth: Truth): Truth => (truth === undefined ? undefined : !truth);
const written: <T extends TexToken>(input: Input<T>, call: T) => string = (input, call) =>
  spellTokens(mandatory(input, call));
const expanded: typeof written = (input, call) => spellTokens(expandedFully(input, call, mandatory(input, call)));

function isDefined<T extends TexToken>(input: Input<T>, name: string): Truth {
  const meaning = input.meaning(name);
  if (meaning && !(meaning.builtin && (meaning.latex === name || UNDEFINED.test(meaning.latex)))) return true;
  return input.complete || input.inFormula ? false : undefined;
}

function switchNamed<T extends TexToken>(input: Input<T>, name: string): Truth {
  const { latex, problem } = input.meaning(name) ?? {};
  return problem ? undefined : latex === "\\iftrue" ? true : latex === "\\iffalse" ? false : undefined;
}

const sameMeaning: Test = (input) => {
  const tokens = [input.take(), input.take()];
  const [a = "", b = ""] = tokens.map((token) => token?.text);
  if (a === b) return true;
  const [other] = [a, b].filter((text) => !UNDEFINED.test(text));
  if (UNDEFINED.test(a) || UNDEFINED.test(b)) return other?.[0] === "\\" ? not(isDefined(input, other)) : !other;
  const [first, second] = tokens.map((token) => {
    const meaning = token && input.definitionOf(token);
    if (meaning)
      return meaning.builtin ? meaning.latex.replace(EMPTY, "macro 0 ") : `macro ${meaning.arity} ${meaning.latex}`;
    return token?.text.replace(EMPTY, "macro 0 ");
  });
  return first === second || (first?.[0] === "\\" && second?.[0] === "\\" ? undefined : false);
};

const sameCharacter: Test = (input) => {
  const first = nextExpanded(input);
  // The space after a character is the second token; that is how `\if0` comments text out.
  if (first?.text[0] !== "\\" && input.peek()?.space) return false;
  const second = nextExpanded(input);
  if ([first, second].some((token) => token?.text[0] === "\\" && token.text !== "\\relax")) return undefined;
  return first?.text === second?.text;
};

function number<T extends TexToken>(input: Input<T>): number | undefined {
  let digits = "";
  while (!(digits && input.peek()?.space) && !/^\\(?:else|fi|or)$/.test(input.peek()?.text ?? "")) {
    const token = nextExpanded(input);
    if (!token) break;
    if (/^\d$/.test(token.text) || (token.text === "-" && !digits)) digits += token.text;
    else {
      input.unread([token]);
      break;
    }
  }
  return /\d/.test(digits) ? Number(digits) : undefined;
}

function compared(left: number | undefined, sign: string | undefined, right: number | undefined): Truth {
  if (left === undefined || right === undefined) return undefined;
  return sign === "<" ? left < right : sign === ">" ? left > right : sign === "=" ? left === right : undefined;
}

const comparison: Test = (input) => {
  const left = number(input);
  return left === undefined ? undefined : compared(left, input.take()?.text, number(input));
};

const PRIMITIVES: Readonly<Record<string, Test>> = {
  "\\iftrue": () => true,
  "\\iffalse": () => false,
  "\\ifmmode": (input) => input.inFormula,
  // Whichever way these go, a formula says the same.
  "\\ifinner": () => false,
  "\\if@display": () => true,
  "\\ifpdf": () => true,
  "\\ifx": sameMeaning,
  "\\if": sameCharacter,
  "\\ifnum": comparison,
  "\\ifodd": (input) => {
    const value = number(input);
    return value === undefined ? undefined : value % 2 !== 0;
  },
  "\\ifdefined": (input) => isDefined(input, input.take()?.text ?? ""),
  "\\ifcsname": (input, call) => isDefined(input, commandName(input, call)),
};

/** The tests of the ifthen package, singly or after `\not`. */
const ifThen: Test = (input, call) => {
  const tokens = mandatory(input, call);
  const negated = /^\\(?:not|NOT)$/.test(tokens[0]?.text ?? "");
  const test = spellTokens(tokens.slice(Number(negated))).replaceAll(" ", "");
  const [, command, first = "", second = ""] = /^\\(\w+)\{([^{}]*)\}(?:\{([^{}]*)\})?$/.exec(test) ?? [];
  const value = (text: string): string => input.meaning(text)?.latex ?? text;
  const sides = /^([^<=>]+)([<=>])([^<=>]+)$/.exec(test);
  const whole = (text: string): number | undefined => (/^-?\d+$/.test(value(text)) ? Number(value(text)) : undefined);
  let truth: Truth;
  if (command === "boolean")
    truth = /^(?:true|false)$/.test(first) ? first === "true" : switchNamed(input, `\\if${first}`);
  else if (command === "isempty") truth = first === "";
  else if (command === "isundefined") truth = not(isDefined(input, first));
  else if (/^\\equal\{(?:\}\{.+|.+\}\{)\}$/.test(test) && !command) truth = false;
  else if (command === "equal") {
    const unknown = [first, second].some((text) => /^\\[A-Za-z@]+$/.test(value(text)));
    truth = value(first) === value(second) || (unknown && !input.inFormula ? undefined : false);
  } else if (sides) truth = compared(whole(sides[1]!), sides[2], whole(sides[3]!));
  return negated ? not(truth) : truth;
};

const XPARSE: Readonly<Record<string, (arg: string) => boolean>> = {
  Boolean: (arg) => arg === "\\BooleanTrue",
  NoValue: (arg) => arg === NO_VALUE,
  Value: (arg) => arg !== NO_VALUE,
  Blank: (arg) => arg === "",
};

const isBlank: Test = (input, call) => written(input, call) === "";
const isLoaded: Test = (input, call) => (input.meaning(packageMark(written(input, call))) ? true : undefined);

/** Tests that are followed by their two branches. */
const WITH_BRANCHES: Readonly<Record<string, Test>> = {
  "\\ifthenelse": ifThen,
  "\\iftoggle": (input, call) => switchNamed(input, `\\if@toggle@${written(input, call)}`),
  "\\nottoggle": (input, call) => not(switchNamed(input, `\\if@toggle@${written(input, call)}`)),
  "\\ifbool": (input, call) => switchNamed(input, `\\if${written(input, call)}`),
  "\\notbool": (input, call) => not(switchNamed(input, `\\if${written(input, call)}`)),
  "\\ifblank": isBlank,
  "\\ifstrempty": isBlank,
  "\\@ifmtarg": isBlank,
  "\\notblank": (input, call) => not(isBlank(input, call)),
  "\\ifstrequal": (input, call) => new Set([written(input, call), written(input, call)]).size === 1,
  "\\IfStrEq": (input, call) => new Set([expanded(input, call), expanded(input, call)]).size === 1,
  "\\ifdef": (input, call) => isDefined(input, written(input, call)),
  "\\ifundef": (input, call) => not(isDefined(input, written(input, call))),
  "\\ifcsdef": (input, call) => isDefined(input, `\\${expanded(input, call)}`),
  "\\@ifundefined": (input, call) => not(isDefined(input, `\\${expanded(input, call)}`)),
  "\\@ifpackageloaded": isLoaded,
  "\\@ifclassloaded": isLoaded,
};

function chooseBranch<T extends TexToken>(input: Input<T>, call: T, truth: () => Truth, branches = "TF"): void {
  // A test that looks ahead is made only once its branches are taken.
  const [yes, no] = ["T", "F"].map((branch) => (branches.includes(branch) ? mandatory(input, call) : []));
  const holds = truth();
  if (holds !== undefined) input.unread(holds ? yes! : no!);
  else if (input.inFormula) throw undecided(call);
  else input.replace(call, `${UNDECIDED}#1\\else#2\\fi`, [yes, no]);
}

const undecided = (call: TexToken): TexError => new TexError(`cannot tell which branch \`${call.text}\` takes`);

/** Whether `token` starts something that ends with `\fi`. A test with a brace after it takes arguments instead. */
function opensConditional<T extends TexToken>(input: Input<T>, token: T): boolean {
  const { text } = token;
  if (!text.startsWith("\\if") || text === "\\iff" || Object.hasOwn(WITH_BRANCHES, text)) return false;
  if (Object.hasOwn(PRIMITIVES, text) || text === UNDECIDED) return true;
  const meaning = input.definitionOf(token);
  return meaning ? meaning.builtin === true && meaning.latex.startsWith("\\if") : input.peek()?.text !== "{";
}

/** Passes over a branch, and gives the command that ends it. */
function skipBranch<T extends TexToken>(input: Input<T>, call: T, ends: readonly string[]): string {
  let depth = 0;
  for (let token = input.next(); token; token = input.next()) {
    if (depth === 0 && ends.includes(token.text)) return token.text;
    if (token.text === "\\newif") input.next();
    else if (token.text === "\\fi") depth--;
    else if (opensConditional(input, token)) depth++;
  }
  throw new UnclosedConditional(`this \`${call.text}\` has no \`\\fi\``);
}

export class UnclosedConditional extends TexError {}

function enter<T extends TexToken>(input: Input<T>, call: T, truth: Truth): void {
  if (truth === undefined && input.inFormula) throw undecided(call);
  if (truth !== false || skipBranch(input, call, ["\\else", "\\fi"]) === "\\else")
    input.branches.push({ decided: truth !== undefined });
}

function chooseCase<T extends TexToken>(input: Input<T>, call: T): void {
  const chosen = number(input);
  if (chosen === undefined) {
    enter(input, call, undefined);
    return;
  }
  let end = "\\or";
  for (let i = 0; i !== chosen && end === "\\or"; i++) end = skipBranch(input, call, ["\\or", "\\else", "\\fi"]);
  if (end !== "\\fi") input.branches.push({ decided: true });
}

function leave<T extends TexToken>(input: Input<T>, call: T): boolean {
  const branch = input.branches.at(-1);
  if (!branch) return !input.inFormula;
  if (call.text !== "\\fi" && branch.decided) skipBranch(input, call, ["\\fi"]);
  if (call.text === "\\fi" || branch.decided) input.branches.pop();
  else branch.second = true;
  return true;
}

/** Carries out `call` if it is a conditional or a part of one. */
export function expandConditional<T extends TexToken>(input: Input<T>, call: T): boolean {
  const { text } = call;
  if (text === "\\else" || text === "\\fi" || text === "\\or") return leave(input, call);
  if (!/^\\(?:@?[iI]f|not[tb]|unless)/.test(text)) return false;
  const xparse = /^\\If(Boolean|NoValue|Value|Blank)(TF|T|F)$/.exec(text);
  if (xparse) {
    const arg = written(input, call);
    chooseBranch(input, call, () => XPARSE[xparse[1]!]!(arg), xparse[2]);
  } else if (Object.hasOwn(WITH_BRANCHES, text)) {
    const truth = WITH_BRANCHES[text]!(input, call);
    chooseBranch(input, call, () => truth);
  } else if (text === "\\@ifstar") chooseBranch(input, call, () => input.takeIf("*"));
  else if (text === "\\@ifnextchar") {
    const wanted = written(input, call).replace("\\bgroup", "{");
    chooseBranch(input, call, () => input.peek()?.text === wanted);
  } else if (text === "\\ifcase") chooseCase(input, call);
  else if (text === "\\unless") {
    const test = input.take() ?? call;
    enter(input, call, not(switchNamed(input, test.text) ?? PRIMITIVES[test.text]?.(input, test)));
  } else if (opensConditional(input, call)) enter(input, call, PRIMITIVES[text]?.(input, call));
  else return false;
  return true;
}
