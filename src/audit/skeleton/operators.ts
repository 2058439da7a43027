// Notation that binds a variable: sums, products, integrals, limits and evaluation bars.
import { isSign } from "../../parse/display/signs.js";
import {
  argumentOf,
  isScript,
  someToken,
  spell,
  splitAt,
  splitAtCommas,
  type Token,
  type Tokens,
} from "../../parse/tokens/token.js";
import { joins } from "./compounds.js";
import { type Cursor, NOT_UNDERSTOOD, type Scripts } from "./cursor.js";
import { isPlainName, readName } from "./names.js";
import { across, freeNames, isSymbol, multiply, negate, ROUGH, subterms, symbol, Term } from "./term.js";

/** What an operator applies to: the rest of the term, or in the other reading the rest of the side. */
export function operand(cursor: Cursor, bound: readonly Term[] = []): Term {
  const outer = cursor.indices;
  if (outer !== "all") cursor.indices = [...outer, ...bound.map(({ key }) => key)];
  try {
    const [start, minus] = [cursor.at, cursor.take("-")];
    const unsigned = cursor.grammar.product(cursor);
    const body = minus ? negate(unsigned, across(minus, unsigned)) : unsigned;
    const next = splitAt(cursor.rest, ({ text }) => text === "\\sum" || text === "\\prod")[0]!;
    const isStillUsed = bound.some(({ key }) =>
      someToken(next, (token) => token.text === "_" && spell(argumentOf(token)) === key),
    );
    if (cursor.done || !cursor.choose("sum", isStillUsed)) return body;
    cursor.at = start;
    return cursor.grammar.sum(cursor);
  } finally {
    cursor.indices = outer;
  }
}

function indexIn(body: Term): Term | undefined {
  const indices = subterms(body).flatMap((term) => (term.op === "name" ? term.indices : []));
  return indices.find((index) => isSymbol(index) && /^[i-n]$/.test(index.name));
}

export function readSum(cursor: Cursor): Term {
  const start = cursor.at;
  const op = cursor.next().text === "\\sum" ? "sum" : "product";
  const { below = [], above } = cursor.scripts();
  const bounds = (token: Token): boolean => isSign(token) || (!token.items && /^(?:[:|]|\\mid)$/.test(token.text));
  const sign = below.find(bounds);
  const [before, ...after] = splitAt(below, bounds);
  const named = /^\d/.test(spell(before!)) && after.length > 0 ? after[0]! : before!;
  const written = splitAtCommas(named).flatMap((run) => (run.length > 0 ? [cursor.read(run, "all")] : []));
  // In `\sum_{i = j \oplus k}` the equation is a condition, and does not say which letters vary.
  const isCondition = !above && sign?.text === "=" && after.flat().some(joins);
  const variables = isCondition ? [] : written.filter((variable) => variable.op === "name");
  const body = operand(cursor, variables);
  const at = cursor.since(start);
  if (variables.length === 0) {
    const index = isCondition ? undefined : indexIn(body);
    if (index) return new Term(op, [body, index], at, { traits: below.length > 0 ? ROUGH : 0 });
    return new Term("average", [body], at, { name: `\\${op}${spell(below)}`, traits: ROUGH });
  }
  const isRange = above && after.length === 1 && sign?.text === "=";
  const limits = isRange ? [cursor.read(after[0]!, "all"), cursor.read(above, "all")] : [];
  const isWhole = isRange || !sign || sign.text === "\\in";
  const details = isWhole ? { name: isRange ? "" : spell(after.flat()) } : { name: spell(below), traits: ROUGH };
  return variables.reduceRight((inner, variable) => new Term(op, [inner, variable, ...limits], at, details), body);
}

export const isD = (token: Token | undefined): boolean => /^(?:d|\\d|\\dd|\\dif+|\\ud|\\rd)$/.test(token?.text ?? "");
export const isIntegral = ({ text }: Token): boolean => /^\\(?:o?i+nt|intop)$/.test(text);

/** The length of the `dx` that starts at `at`. */
function differentialLength(tokens: Tokens, at: number): number {
  if (!isD(tokens[at]) || !isPlainName(tokens[at + 1])) return 0;
  let end = at + 2;
  while (tokens[end]?.text === "_" || tokens[end]?.text === "'") end++;
  return end - at;
}

export function readIntegral(cursor: Cursor): Term {
  const start = cursor.at;
  const { text } = cursor.next();
  const { below, above } = cursor.scripts();
  const rest = cursor.rest;
  let [end, inner] = [0, 0];
  for (; end < rest.length; end++) {
    if (isIntegral(rest[end]!)) inner++;
    else if (differentialLength(rest, end) > 0 && inner-- === 0) break;
  }
  const length = differentialLength(rest, end);
  let variable = length > 0 ? readName(cursor.over(rest.slice(end + 1, end + length), "all")) : undefined;
  let body: Term;
  if (variable && end > 0) {
    // In `F \cdot dr` the dot belongs to the differential.
    body = cursor.read(rest.slice(0, end > 1 && rest[end - 1]!.text === "\\cdot" ? end - 1 : end));
    cursor.at += end + length;
  } else {
    cursor.at += length;
    body = variable && (cursor.done || /^[-+]$/.test(cursor.peek()!.text)) ? multiply([]) : operand(cursor);
    // In `\int \frac{dx}{x}` the differential stays in the body, where it counts as 1.
    variable ??= subterms(body).find(({ op, parts }) => op === "differential" && parts[0]!.op === "name")?.parts[0];
  }
  const at = cursor.since(start);
  if (!variable || !/^\\int(?:op)?$/.test(text))
    return new Term("average", [body], at, { name: text + spell(below ?? []) + spell(above ?? []), traits: ROUGH });
  if (below && above) return new Term("integral", [body, variable, limit(cursor, below), limit(cursor, above)], at);
  // With no limits it is an antiderivative, or else it runs over a region.
  const region = below ? [symbol(`inf ${spell(below)}`), symbol(`sup ${spell(below)}`)] : [];
  return new Term("integral", [body, variable, ...region], at, { traits: below ? ROUGH : 0 });
}

const limit = (cursor: Cursor, tokens: Tokens): Term => cursor.read(splitAt(tokens, isSign).at(-1)!);

export function readLimit(cursor: Cursor): Term {
  const start = cursor.at;
  const { text } = cursor.next();
  const { below = [] } = cursor.scripts();
  const named = splitAt(below, (token) => isSign(token) || /arrow$/.test(token.text))[0]!;
  const variable = named.length > 0 ? cursor.read(named, "all") : symbol("");
  const body = operand(cursor);
  const details = { name: text + spell(below), traits: ROUGH };
  if (text === "\\lim" && variable.op === "name")
    return new Term("limit", [body, variable], cursor.since(start), details);
  return new Term("name", [body], cursor.since(start), details);
}

/** `[F]_a^b` and `F|_{x=a}`. The variable is that of the formula's integral, unless the limit names it. */
export function evaluated(cursor: Cursor, body: Term, { below, above }: Scripts, last: Token): Term {
  if (!below) throw NOT_UNDERSTOOD;
  const [named, value] = splitAt(below, isSign);
  const free = freeNames(body).filter(isSymbol);
  const integrated = [...cursor.setting.spelling.matchAll(/(?:\\mathrm\{d\}|(?<!\\[a-z]*)d)(\\[a-z]+|[a-z])/g)];
  const variable = value
    ? cursor.read(named!, "all")
    : [...integrated.map((found) => found[1]), "x", "t", "u", "y", "\\theta", "r", "s"]
        .map((name) => free.find((term) => term.name === name))
        .find(Boolean);
  if (variable?.op !== "name" || (!value && !above) || below.some(({ text }) => text === ",")) throw NOT_UNDERSTOOD;
  const limits = [below, ...(above ? [above] : [])].map((tokens) => limit(cursor, tokens));
  return new Term("between", [body, variable, ...limits], across(body, last));
}

export const startsBar = (cursor: Cursor): boolean =>
  /^(?:\||\\mid)$/.test(cursor.peek()?.text ?? "") && !cursor.peek()!.items && isScript(cursor.peek(1));
