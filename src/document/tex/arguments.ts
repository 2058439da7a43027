// The arguments of a call. Every way to define a command comes down to a signature in the letters of xparse:
//   m  mandatory    o O{default}  in square brackets    d() D(){default} r()  between other delimiters
//   s t+  a star or another sign    g G{default}  in braces, if there    e{^_}  scripts
//   u{tokens}  up to these    l  up to a brace    b{name}  up to the end of this environment
// and of this file:
//   x{tokens}  exactly these, which make no argument    z  a size such as \Big, which makes none
//   q  any bracketed group, as two arguments: its opener and its content    -  before a letter: read and dropped
import type { MacroMeaning } from "../document.js";
import { type Input, TexError, type TexToken } from "./input.js";

interface Parameter {
  readonly letter: string;
  /** Delimiters, or the name of an environment. */
  readonly marks: readonly string[];
  readonly fallback?: string;
  readonly dropped: boolean;
}

const TOKEN = /\\[A-Za-z@]+|\\[\s\S]|\S/g;
const SIZE = /^\\[bB]igg?$/;
const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "|": "|", "{": "}" };
const MARKS: Readonly<Record<string, number>> = { t: 1, d: 2, D: 2, r: 2, R: 2 };

const signatures = new Map<string, Parameter[] | undefined>();

function readSignature(signature: string): Parameter[] | undefined {
  const pieces = [...signature.matchAll(TOKEN)];
  let at = 0;
  const group = (): string => {
    const open = pieces[at++];
    if (open?.[0] !== "{") return open?.[0] ?? "";
    for (let depth = 1; at < pieces.length && depth > 0; at++)
      depth += Number(pieces[at]![0] === "{") - Number(pieces[at]![0] === "}");
    return signature.slice(open.index + 1, pieces[at - 1]!.index);
  };
  const parameters: Parameter[] = [];
  for (let dropped = false; at < pieces.length; ) {
    const letter = pieces[at++]![0];
    dropped ||= letter === "-";
    if ("+!-".includes(letter)) continue;
    if (!"moOdDrRstgGeulbxzq".includes(letter)) return undefined;
    const marks = "eux".includes(letter)
      ? (group().match(TOKEN) ?? [])
      : Array.from({ length: letter === "b" ? 1 : (MARKS[letter] ?? 0) }, group);
    parameters.push({ letter, marks, dropped, ...("ODRG".includes(letter) && { fallback: group() }) });
    dropped = false;
  }
  return parameters;
}

/** Undefined if the signature uses more than the letters above. */
export function parametersOf(signature: string): Parameter[] | undefined {
  if (signatures.size > 1000) signatures.clear();
  if (!signatures.has(signature)) signatures.set(signature, readSignature(signature));
  return signatures.get(signature);
}

export function signatureOf({ signature, arity, optional }: MacroMeaning): string {
  return (
    signature ?? (optional === undefined ? "m".repeat(arity) : `O{${optional}}${"m".repeat(Math.max(0, arity - 1))}`)
  );
}

function withoutOuterBraces<T extends TexToken>(tokens: T[]): T[] {
  if (tokens[0]?.text !== "{") return tokens;
  let depth = 0;
  const end = tokens.findIndex(({ text }) => {
    depth += Number(text === "{") - Number(text === "}");
    return depth === 0;
  });
  return end === tokens.length - 1 ? tokens.slice(1, -1) : tokens;
}

/** The tokens before `closer`, outside braces. An `opener` nests. */
function upTo<T extends TexToken>(
  input: Input<T>,
  call: T,
  closer: readonly string[],
  opener?: readonly string[],
): T[] {
  const taken: T[] = [];
  const endsWith = (marks: readonly string[]): boolean =>
    marks.every((mark, i) => taken[taken.length - marks.length + i]?.text === mark);
  let [depth, nested] = [0, 0];
  for (let token = input.take(); token && depth >= 0; token = depth >= 0 ? input.take() : undefined) {
    taken.push(token);
    depth += Number(token.text === "{") - Number(token.text === "}");
    if (closer[0] === "}" && depth < 0) return taken.slice(0, -1);
    if (depth !== 0 || closer[0] === "}") continue;
    if (endsWith(closer) && nested-- === 0) return taken.slice(0, taken.length - closer.length);
    if (opener && !endsWith(closer) && endsWith(opener)) nested++;
  }
  input.unread(taken);
  throw new TexError(`the argument of \`${call.text}\` is never closed`);
}

export function mandatory<T extends TexToken>(input: Input<T>, call: T): T[] {
  const next = input.peek();
  if (!next || next.text === "}") throw new TexError(`\`${call.text}\` lacks an argument`);
  if (next.paragraph && next.text !== "{" && !input.inFormula) return [];
  input.take();
  return next.text === "{" ? upTo(input, call, ["}"]) : [next];
}

export function enclosed<T extends TexToken>(input: Input<T>, call: T, open = "[", close = "]"): T[] | undefined {
  if (!input.takeIf(open)) return undefined;
  return open === "{" ? upTo(input, call, ["}"]) : withoutOuterBraces(upTo(input, call, [close], [open]));
}

export function beforeBrace<T extends TexToken>(input: Input<T>): T[] {
  const taken: T[] = [];
  while (input.peek() && !/^[{}]$/.test(input.peek()!.text)) taken.push(input.take()!);
  return taken;
}

function scripts<T extends TexToken>(input: Input<T>, call: T, marks: readonly string[]): (T[] | undefined)[] {
  const found: (T[] | undefined)[] = marks.map(() => undefined);
  for (let at = marks.indexOf(input.peek()?.text ?? ""); at >= 0 && !found[at]; ) {
    input.take();
    found[at] = mandatory(input, call);
    at = marks.indexOf(input.peek()?.text ?? "");
  }
  return found;
}

function read<T extends TexToken>(input: Input<T>, call: T, { letter, marks }: Parameter): (T[] | undefined)[] {
  const mismatch = (): TexError => new TexError(`\`${call.text}\` must be followed by \`${marks[0]}\``);
  const environment = (command: string): string[] => [command, "{", ...marks[0]!, "}"];
  switch (letter.toLowerCase()) {
    case "m":
      return [mandatory(input, call)];
    case "o":
      return [enclosed(input, call)];
    case "g":
      return [enclosed(input, call, "{")];
    case "r":
      if (input.peek()?.text !== marks[0]) throw mismatch();
      return [enclosed(input, call, marks[0], marks[1])];
    case "d":
      return [enclosed(input, call, marks[0], marks[1])];
    case "s":
    case "t":
      return [input.instantiate(call, input.takeIf(marks[0] ?? "*") ? "\\BooleanTrue" : "\\BooleanFalse", [])];
    case "e":
      return scripts(input, call, marks);
    case "u":
      return [withoutOuterBraces(upTo(input, call, marks))];
    case "l":
      return [beforeBrace(input)];
    case "b":
      return [upTo(input, call, environment("\\end"), environment("\\begin"))];
    case "x":
      if (!marks.every((mark) => input.takeIf(mark))) throw mismatch();
      return [];
    case "z":
      if (SIZE.test(input.peek()?.text ?? "")) input.take();
      return [];
    default: {
      const open = input.peek();
      const close = CLOSERS[open?.text ?? ""];
      return open && close ? [[open], enclosed(input, call, open.text, close)] : [undefined, undefined];
    }
  }
}

/** Takes the arguments that follow `call`. One that is optional, absent and without a default is undefined. */
export function readArguments<T extends TexToken>(input: Input<T>, call: T, signature: string): (T[] | undefined)[] {
  input.last = call;
  const args: (T[] | undefined)[] = [];
  for (const parameter of parametersOf(signature) ?? []) {
    const { fallback, dropped } = parameter;
    for (const arg of read(input, call, parameter)) {
      if (!dropped) args.push(arg ?? (fallback === undefined ? undefined : input.instantiate(call, fallback, args)));
    }
  }
  return args;
}
