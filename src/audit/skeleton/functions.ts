// Named functions, and expectations with their kin.
import { argumentOf, isBracket, isGroup, spell, type Token, wordSet } from "../../parse/tokens/token.js";
import type { Cursor } from "./cursor.js";
import { readArguments } from "./names.js";
import { isD, isIntegral } from "./operators.js";
import { call, MATRIX, multiply, number, power, ROUGH, Term } from "./term.js";

const ELEMENTARY = wordSet(`sin cos tan cot sec csc sinh cosh tanh coth arcsin arccos arctan exp ln log det tr Re Im`);
const OTHER_SPELLINGS: Readonly<Record<string, string>> = {
  sen: "sin",
  tg: "tan",
  ctg: "cot",
  cotg: "cot",
  senh: "sinh",
  sh: "sinh",
  ch: "cosh",
  arctg: "arctan",
  arcsen: "arcsin",
  lg: "log",
  Tr: "tr",
  trace: "tr",
  Det: "det",
};
const MOMENTS = wordSet("\\Var \\Cov \\SD");
const MEAN = /^(?:\\math(?:bb|rm|bf|sf)\{E\}|\\EE?|\\Ex|\\Exp|\\expect)$/;

export function functionNamed({ text, words }: Token): string | undefined {
  const word = text === "\\text" ? words! : text.startsWith("\\") ? text.slice(1) : "";
  return ELEMENTARY.has(word) ? word : Object.hasOwn(OTHER_SPELLINGS, word) ? OTHER_SPELLINGS[word] : undefined;
}

/** `\sin 2x \cos x`: an argument with no bracket ends at the next function, operator or differential. */
function bareArgument(cursor: Cursor, name: string): Term {
  const start = cursor.at;
  const takesTerm = cursor.peek()?.text === "\\prod" || cursor.peek()?.text === "\\sum";
  const ends = (token: Token): boolean =>
    cursor.at > start &&
    (functionNamed(token) !== undefined ||
      isIntegral(token) ||
      isD(token) ||
      /^(?:\/|\*|\\(?:cdot|times|sum|prod|frac|nabla|sqrt|mathbf|vec|hat))$/.test(token.text) ||
      token.space === "typeset" ||
      isBracket(token) ||
      isGroup(cursor.peek(-1), "\\langle") ||
      (token.text === "e" && name !== "ln" && name !== "log") ||
      cursor.choose("argument", false));
  return cursor.grammar.product(cursor, takesTerm ? undefined : ends);
}

export function readFunction(cursor: Cursor): Term {
  const start = cursor.at;
  let name = functionNamed(cursor.next())!;
  const { below, above } = cursor.scripts();
  const group = cursor.peek();
  let argument: Term;
  if (isBracket(group) || isGroup(group, "{")) {
    argument = new Term("bracket", [cursor.read(cursor.next().items!)], group);
    const isLog = name === "ln" || name === "log";
    if (cursor.peek()?.text === "^" && cursor.choose("argument", isLog || name === "tr"))
      argument = power(argument, cursor.read(argumentOf(cursor.next())), cursor.since(start + 1));
  } else argument = bareArgument(cursor, name);
  const at = cursor.since(start);
  const isInverse = above && spell(above) === "-1" && /^(?:sin|cos|tan)$/.test(name);
  if (isInverse) name = `arc${name}`;
  if (/^(?:sin|cos|tan)$/.test(name) && /^\d+(?:\.\d+)?$/.test(argument.key) && cursor.choose("degrees", false))
    argument = multiply([argument, number(Math.PI / 180)]);
  const traits = name === "det" || name === "tr" ? MATRIX : name === "Re" || name === "Im" ? ROUGH : 0;
  let term = new Term("call", [argument], at, { name: name === "log" ? "ln" : name, traits });
  if (name === "log") {
    const plain = () => (cursor.choose("log2", false) ? 2 : cursor.choose("log10", false) ? 10 : undefined);
    const base = below ? cursor.read(below) : plain();
    if (base) term = call("log", [argument, typeof base === "number" ? number(base) : base], at);
  }
  return above && !isInverse ? power(term, cursor.read(above), at) : term;
}

export function startsMoment(cursor: Cursor): boolean {
  const token = cursor.peek()!;
  if (MOMENTS.has(token.text) || MEAN.test(spell([token]))) return cursor.peek(1) !== undefined;
  const group = cursor.peek(cursor.peek(1)?.text === "_" ? 2 : 1);
  return token.text === "E" && (isGroup(group, "[", "\\{") || (isGroup(group, "(") && cursor.setting.habits.expects));
}

export function readMoment(cursor: Cursor): Term {
  const start = cursor.at;
  const head = cursor.next();
  const { below, above } = cursor.scripts();
  const isSquared = above !== undefined && spell(above) === "2";
  const name = `E${spell(below ?? [])}${isSquared ? "" : spell(above ?? [])}`;
  const group = cursor.peek();
  const isBraced = !head.expanded && cursor.setting.source[head.to] === "{" && !isBracket(group) && group?.outer;
  let found: { args: Term[]; given: number };
  if (isBracket(group)) found = readArguments(cursor, cursor.next().items!);
  else if (isBraced) {
    const from = cursor.at;
    while (!cursor.done && cursor.setting.source[(cursor.next().outer?.to ?? 0) - 1] !== "}");
    found = readArguments(cursor, cursor.tokens.slice(from, cursor.at));
  } else
    found = {
      args: [cursor.grammar.product(cursor, (token) => token !== group && MEAN.test(spell([token])))],
      given: 0,
    };
  const conditions = found.args.slice(found.args.length - found.given);
  let [first, second = first] = found.args.slice(0, found.args.length - found.given) as [Term, Term?];
  const isCompound = first.op === "add" && group?.text === "(";
  if (!MOMENTS.has(head.text) && cursor.peek()?.text === "^" && cursor.choose("square of a mean", isCompound))
    first = power(first, cursor.read(argumentOf(cursor.next())));
  const at = cursor.since(start);
  const mean = (body: Term): Term => new Term("average", [body, ...conditions], at, { name });
  if (!MOMENTS.has(head.text)) return isSquared ? power(mean(first), number(2), at) : mean(first);
  const covariance = new Term("average", [first, ...(head.text === "\\Cov" ? [second!] : []), ...conditions], at, {
    name,
    count: head.text === "\\Cov" ? 2 : 1,
  });
  return head.text === "\\SD" ? call("sqrt", [covariance], at) : covariance;
}
