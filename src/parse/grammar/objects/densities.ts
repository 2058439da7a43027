// Probability with no stated law: p(x | y), named events, entropy, and sums with no limits.
import { and, compare, indicator, not, ONE, or, sym } from "../../../expr/build.js";
import type { Expr } from "../../../expr/expr.js";
import { isOperation, labelled, operator, WHOLE } from "../../../expr/operators.js";
import { nodes } from "../../../expr/traverse.js";
import { ParseError } from "../../error.js";
import { isDeclared, isProcess } from "../../known.js";
import { joinName, withoutFont } from "../../names.js";
import {
  argumentOf,
  isBracket,
  isGroup,
  isScript,
  spell,
  splitAt,
  splitAtCommas,
  type Token,
  type Tokens,
} from "../../tokens/token.js";
import { numberIn, raised } from "../arithmetic.js";
import type { Cursor } from "../cursor.js";
import { productOf } from "../literal.js";
import { partsOf, startsName, wholeName, writtenName } from "../written-name.js";
import { isCapital } from "./superscripts.js";

const DENSITY = /^([pqP]|\\pi|f)(_.*)?$/;

const isBar = ({ text, items }: Token): boolean => !items && (text === "|" || text === "\\mid");
const list = (names: readonly string[]): Expr => operator("list", ...names.map(sym));

/** The names in a list, if it has nothing else. */
function namesIn(cursor: Cursor, tokens: Tokens): string[] | undefined {
  const { context } = cursor.reading;
  const names = splitAt(tokens, ({ text }) => text === "," || text === ";").map((part) => {
    const inner = cursor.on(part, cursor.since(0));
    const written = startsName(inner.peek()) ? writtenName(inner) : undefined;
    const isPower = /^(\d|-|c$)/.test((written && partsOf(written).label) ?? "");
    return written && inner.done && !isPower && !isProcess(context, written.base)
      ? joinName(partsOf(written))
      : undefined;
  });
  return names.every((name) => name !== undefined && !isDeclared(context, name)) ? (names as string[]) : undefined;
}

/** The lists before and after the bar. */
function conditioned(cursor: Cursor, items: Tokens): [of: string[], given: string[]] | undefined {
  const [before, after, ...more] = splitAt(items, isBar);
  const [of, given] = [namesIn(cursor, before!), after ? namesIn(cursor, after) : []];
  return of && given && more.length === 0 ? [of, given] : undefined;
}

/** An event made of undeclared capitals. */
function eventIn(cursor: Cursor, tokens: Tokens): Expr | undefined {
  for (const [signs, join] of [[/^\\cup$/, or] as const, [/^(\\cap|,)$/, and] as const]) {
    const parts = splitAt(tokens, ({ text }) => signs.test(text));
    const events = parts.length > 1 ? parts.map((part) => eventIn(cursor, part)) : [];
    if (events.length > 0) return events.every(Boolean) ? join(...(events as Expr[])) : undefined;
  }
  const [first, last] = [tokens[0], tokens.at(-1)];
  const isComplement = last && /^(\^(c|C|\\complement|\{\\math\w+\{c\}\})|')$/.test(spell([last]));
  const negated = isComplement
    ? tokens.slice(0, -1)
    : first?.text === "\\neg"
      ? tokens.slice(1)
      : first?.text === "\\bar" && tokens.length === 1
        ? argumentOf(first)
        : undefined;
  if (negated) {
    const inner = eventIn(cursor, negated);
    return inner && not(inner);
  }
  if (tokens.length === 1 && isGroup(first, "(")) return eventIn(cursor, first.items);
  const [name] = namesIn(cursor, tokens) ?? [];
  const isEvent = name && /^[A-W]/.test(name) && !cursor.reading.declaresNumber(name) && !/_\{?[i-n]/.test(name);
  return isEvent ? compare(operator("event", sym(name)), "=", ONE) : undefined;
}

function probabilityOfEvents(cursor: Cursor, marked: boolean, items: Tokens): Expr | undefined {
  const [of, given, ...more] = splitAt(items, isBar).map((part) => eventIn(cursor, part) ?? null);
  if (!of || given === null || more.length > 0) return undefined;
  const isPlain = !marked && !given && !items.some(({ text }) => /^\\c[au]p$|^\^$/.test(text));
  return isPlain && !cursor.reading.usage?.densities
    ? undefined
    : { kind: "expect", of: indicator(of), ...(given && { given }) };
}

function density(cursor: Cursor, name: string, items: Tokens): Expr | undefined {
  const { reading } = cursor;
  const [of, given] = conditioned(cursor, items) ?? [];
  if (!of || !given) return undefined;
  const isPlain = given.length === 0;
  // A subscript that only repeats the variables, as in f_{X|Y}(x|y), does not make another law.
  const repeats = name.replace(/^.*?_|\\mid|[{},| ]/g, "").toLowerCase() === [...of, ...given].join("").toLowerCase();
  const isUsual =
    /^[pqP]/.test(name) || (repeats && name.includes("_")) || reading.usage?.laws.has(name.replace(/_.*/, ""));
  if (isPlain && (!reading.usage?.densities || !isUsual)) return undefined;
  return labelled("density", (repeats ? name.replace(/_.*/, "") : name).replace(/^P/, "p"), list(of), list(given));
}

/** `p`, `q(z)` or `q(z|x)`, and nothing more. */
function lawIn(cursor: Cursor, tokens: Tokens): Expr | undefined {
  const group = isGroup(tokens.at(-1), "(") ? tokens.at(-1) : undefined;
  const [name, other] = namesIn(cursor, group ? tokens.slice(0, -1) : tokens) ?? [];
  const lists = group ? conditioned(cursor, group.items!) : [[], []];
  if (!name || other || !lists || !/^([pqrPQR]|\\pi)/.test(name)) return undefined;
  return labelled(
    "density",
    name.replace(/^[PQR]/, (letter) => letter.toLowerCase()),
    ...lists.map(list),
  );
}

function relativeEntropy(cursor: Cursor, items: Tokens): Expr | undefined {
  const flat = items.flatMap((token) =>
    isGroup(token, "|") && token.items.length === 0 ? [{ ...token, items: undefined }] : [token],
  );
  const parts = splitAt(flat, (token) => isBar(token) || /^(\\\||\\parallel|,)$/.test(token.text)).filter(
    (part) => part.length > 0,
  );
  const laws = parts.map((part) => lawIn(cursor, part));
  return laws.length === 2 && laws[0] && laws[1] ? operator("relativeEntropy", laws[0], laws[1]) : undefined;
}

function information(cursor: Cursor, letter: string, items: Tokens): Expr | undefined {
  const { context, usage } = cursor.reading;
  const laws =
    letter === "H"
      ? splitAtCommas(items).map((part) => (/^[pq]$/.test(spell(part)) ? lawIn(cursor, part) : undefined))
      : [];
  // H(p) and the cross-entropy H(p, q).
  if (usage?.densities && laws.length > 0 && laws.length <= 2 && laws.every(Boolean))
    return operator("crossEntropy", laws[0]!, laws.at(-1)!);
  const [subject, known] = splitAt(items, isBar);
  const lists = splitAt(subject!, ({ text }) => text === ";").map((part) => namesIn(cursor, part));
  const given = known ? namesIn(cursor, known) : [];
  if (!given || lists.some((names) => !names) || lists.length !== (letter === "I" ? 2 : 1)) return undefined;
  const names = [...lists.flatMap((part) => part!), ...given];
  const isDeclaredRandom = names.every((name) => context.types.get(name)?.random);
  const isPlain = letter === "H" && !known && !usage?.densities;
  if (!isDeclaredRandom && (isPlain || !names.every(isCapital))) return undefined;
  return operator(letter === "I" ? "information" : "entropy", ...lists.map((part) => list(part!)), list(given));
}

export const overAll = (variables: readonly string[], body: Expr): Expr =>
  variables.reduceRight(
    (inner, variable): Expr => ({ kind: "sum", variable, body: inner, lower: WHOLE, upper: WHOLE }),
    body,
  );

/** `E_q[...]`, `E_{q(z|x)}[...]` and `E_{z \sim q}[...]` are sums against the density. */
function expectationUnder(cursor: Cursor, sub: Token, group: Token): Expr | undefined {
  const parts = splitAt(argumentOf(sub), ({ text }) => text === "\\sim");
  const law = lawIn(cursor, parts.at(-1)!);
  if (!isOperation(law, "density") || parts.length > 2) return undefined;
  if (cursor.reading.context.measures.size > 0 || /^[PQ]$/.test(spell(argumentOf(sub)))) return undefined;
  const body = numberIn(cursor, group.items!, group);
  const namesOf = (e: Expr | undefined): string[] =>
    e?.kind === "operator" ? e.args.flatMap((arg) => (arg.kind === "sym" ? [arg.name] : [])) : [];
  const drawn = parts.length === 2 ? namesIn(cursor, parts[0]!) : undefined;
  const inBody = nodes(body).filter((node) => isOperation(node, "density") && node.label === law.label);
  const whole = namesOf(law.args[0]).length > 0 ? law : drawn ? { ...law, args: [list(drawn), list([])] } : inBody[0];
  if (isOperation(whole, "density")) return overAll(namesOf(whole.args[0]), productOf([whole, body]));
  if (cursor.reading.usage)
    throw new ParseError("it is unclear over which variable this expectation is; write `E_{q(z)}`", sub);
  return overAll(["z"], body);
}

function afterName(cursor: Cursor): Expr | undefined {
  const { reading } = cursor;
  const written = writtenName(cursor);
  const group = cursor.take("(", "[", "\\{");
  const parts = partsOf(written);
  const isSquared = parts.label === "2";
  const name = joinName(isSquared ? { ...parts, label: undefined } : parts);
  if (!isBracket(group) || isDeclared(reading.context, name) || isDeclared(reading.context, written.base))
    return undefined;
  if (reading.declaresNumber(name) || reading.context.types.has(name)) return undefined;
  const plain = withoutFont(name);
  if (/^(D_\{.*KL.*\}|D|\\mathrm\{KL\})$/.test(plain))
    return plain === "D" && group.items.some(({ text }) => text === ",")
      ? undefined
      : relativeEntropy(cursor, group.items);
  if (plain === "H" || plain === "I") return information(cursor, plain, group.items);
  if (plain.startsWith("E_") && !parts.label) return expectationUnder(cursor, written.sub!, group);
  const value =
    (plain === "P" ? probabilityOfEvents(cursor, plain !== name, group.items) : undefined) ??
    (DENSITY.test(plain) && group.text === "(" ? density(cursor, plain, group.items) : undefined);
  return value && isSquared ? raised(cursor, value, written.sup!) : value;
}

export function lawlessProbability(cursor: Cursor): Expr | undefined {
  const start = cursor.at;
  const [token, next] = [cursor.peek()!, cursor.peek(1)];
  if (token.text === "K" && next?.text === "L" && isBracket(cursor.peek(2))) {
    const value = relativeEntropy(cursor, cursor.peek(2)!.items!);
    if (value) cursor.at += 3;
    return value;
  }
  if (
    !/^([pqfPDHIE]|\\(pi|text|math\w+))$/.test(token.text) ||
    !startsName(token) ||
    !(isBracket(next) || isScript(next))
  )
    return undefined;
  const value = afterName(cursor);
  if (!value) cursor.at = start;
  return value;
}

/** The variables of `\sum_x` or `\sum_{i,j}`. */
export function bareIndices(cursor: Cursor, sub: Token): string[] | undefined {
  const items = argumentOf(sub);
  const parts = /^[i-l]{2,3}$/.test(spell(items)) ? items.map((item) => [item]) : splitAtCommas(items);
  const isName = (part: Tokens): boolean =>
    startsName(part[0]) && part.slice(1).every((token) => isScript(token) || token.text === "'");
  return parts.every(isName) ? parts.map((part) => cursor.read(part, sub, wholeName)) : undefined;
}

/** Whether a sum with no limits can take its range from the things in it. */
export const impliesRange = (body: Expr): boolean =>
  nodes(body).some(
    (node) =>
      isOperation(node, "density", "entry", "eigenvalue") ||
      node.kind === "expect" ||
      (node.kind === "apply" && /^[pqP]$/.test(node.name) && !node.subscript),
  );
