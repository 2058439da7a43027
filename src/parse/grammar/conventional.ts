// Undeclared names that stand for a special function by convention: `J_0(x)`, `\psi^{(2)}(x)`, `{}_2F_1(a, b; c; z)`.
import { call, MINUS_ONE, PI, pow, sym } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { FUNCTIONS } from "../../expr/functions.js";
import { freshName } from "../../expr/traverse.js";
import { type Convention, conventionsFor, SEQUENCES } from "../conventions.js";
import { isCallable, isDeclared, isProcess, isSequence } from "../known.js";
import { joinName } from "../names.js";
import { markOf } from "../notation.js";
import type { Reading } from "../reading.js";
import { argumentOf, isGroup, spell, splitAt, splitAtCommas, type Token, type Tokens } from "../tokens/token.js";
import { argumentValue, isSum, numberIn, raised } from "./arithmetic.js";
import { argumentsIn, isArgumentSeparator } from "./calls.js";
import type { Cursor } from "./cursor.js";
import { productOf } from "./literal.js";
import { derivativeOf } from "./primes.js";
import { scriptText, startsName, type WrittenName, writtenName } from "./written-name.js";

const INDEX = /^(?:[-+/\d.{}() ]|[nmkljp]|\\(?:nu|mu|alpha|ell|frac))+$/;

/** In notes, a letter is taken for its special function only if the text names that; the mark lists what it names. */
function isNamed({ context }: Reading, topic: string): boolean {
  return markOf(context, "topics", "")?.split(" ").includes(topic) ?? true;
}

function isAuthors(reading: Reading, { base, sub, sup }: WrittenName): boolean {
  const { context } = reading;
  const name = joinName({ base, sub: scriptText(sub) });
  const labelled = joinName({ base, sub: scriptText(sub), label: scriptText(sup) });
  const isOwn = (own: string): boolean =>
    isCallable(context, own) || isSequence(context, own) || isProcess(context, own);
  return (
    isOwn(base) || [name, labelled].some((own) => isOwn(own) || isDeclared(context, own) || reading.declaresNumber(own))
  );
}

/** Whether this pass takes the special function. Where a product or a function of the author's is as likely, both are readings. */
function takes(cursor: Cursor, written: WrittenName, { topic, title, certain }: Convention, items: Tokens): boolean {
  const { reading } = cursor;
  if (certain) return true;
  const name = joinName({ base: written.base, sub: scriptText(written.sub) });
  const notes = [`${name} is ${title}`, `${name} is not ${title}`] as const;
  const inside = spell(items);
  const isList = items.some(isArgumentSeparator);
  if (reading.isNumber(name) && !isList) return false;
  const isOfTime = /^[ts]$/.test(inside) && !reading.binderOf(inside) && name !== "\\zeta" && written.base !== "J";
  const asSecond = (): boolean => reading.usage !== undefined && reading.fork("special", notes[1], notes[0]);
  if (!isNamed(reading, topic)) return /^(?:J|He|\\.*)$/.test(written.base) && asSecond();
  if (isOfTime) return asSecond();
  const isLone = /^(-?[\d.]+|\\?[A-Za-z]+)$/.test(inside);
  const mayMultiply =
    /^[A-EG-Za-z]$/.test(written.base) &&
    !isList &&
    !written.primes &&
    (isSum(items) || (cursor.peek(1)?.text === "^" && !isLone));
  if (!mayMultiply) return true;
  const isLikely =
    written.base === "J" || /[a-z]/.test(scriptText(written.sub) ?? (topic === "elliptic" ? inside : ""));
  return isLikely ? !reading.fork("special factor", ...notes) : asSecond();
}

/** The parameters in a superscript, as in `L_n^{(\alpha)}`. */
function parametersIn(cursor: Cursor, sup: Token): Expr[] {
  const items = argumentOf(sup);
  const inner = items.length === 1 && isGroup(items[0], "(") ? items[0].items : items;
  return splitAtCommas(inner).map((part) => numberIn(cursor, part, sup));
}

function differentiated(at: (x: Expr) => Expr, x: Expr, { primes, token }: WrittenName): Expr {
  if (primes === 0) return at(x);
  const variable = freshName("x", at(PI));
  return { kind: "bar", variable, body: derivativeOf(at(sym(variable)), variable, primes, token), upper: x };
}

function specialCall(cursor: Cursor, written: WrittenName): Expr | undefined {
  const { reading } = cursor;
  const { base, sub, sup, primes } = written;
  const group = cursor.peek();
  if (!isGroup(group, "(")) return undefined;
  const [index, label] = [scriptText(sub), scriptText(sup)];
  const count = splitAt(group.items, isArgumentSeparator).length;
  const convention = conventionsFor(base).find(
    (entry) =>
      (entry.sub === "index" ? INDEX.test(index ?? "") : entry.sub ? entry.sub.test(index ?? "") : !sub) &&
      (entry.sup ? entry.sup.test(label ?? "") : label === undefined || /^\d$/.test(label)) &&
      (entry.arguments ?? 1) === count &&
      (entry.inside?.test(spell(group.items)) ?? true),
  );
  if (!convention || (primes > 0 && count > 1) || !takes(cursor, written, convention, group.items)) return undefined;
  const scripts = [
    ...(sub ? [argumentValue(cursor, sub)] : []),
    ...(sup && convention.sup ? parametersIn(cursor, sup) : []),
  ];
  const args = argumentsIn(cursor, cursor.next());
  const isProbabilists =
    base === "H" && reading.fork("Hermite", "H_n has the leading term (2x)^n", "H_n has the leading term x^n");
  const { build } = isProbabilists ? conventionsFor("He")[0]! : convention;
  const built = (x: Expr): Expr => build(...scripts, ...args.slice(0, -1), x);
  const squares = convention.topic === "elliptic" && takesModulus(reading, group.items);
  const meaning = `${base} is ${convention.title}`;
  if (!convention.certain && !reading.forks.has("special") && !reading.forks.has("special factor"))
    reading.fork(meaning, meaning, meaning);
  const value = differentiated((x) => built(squares ? pow(x, 2) : x), args.at(-1)!, written);
  return sup && !convention.sup ? raised(cursor, value, sup) : value;
}

function takesModulus(reading: Reading, items: Tokens): boolean {
  const last = spell(splitAt(items, isArgumentSeparator).at(-1)!);
  if (last === "k" || last === "m" || items.some((token) => isArgumentSeparator(token) && /\||mid/.test(token.text)))
    return last === "k";
  return !reading.fork(
    "elliptic",
    "an elliptic integral takes the modulus k",
    "an elliptic integral takes the parameter m = k^2",
  );
}

/** `H_n`, `B_n` and `F_n`, which are first of all the author's own symbols. */
function specialNumber(cursor: Cursor, { base, sub, sup, primes }: WrittenName): Expr | undefined {
  const { reading } = cursor;
  const sequence = sub && SEQUENCES.get(base);
  const index = scriptText(sub) ?? "";
  const isClosed = [...(reading.usage?.symbols ?? [])].every((name) => name.startsWith(`${base}_`));
  const isMeant =
    sequence &&
    INDEX.test(index) &&
    (/[nmkj]/.test(index) || isClosed) &&
    isNamed(reading, sequence.name) &&
    reading.usage;
  if (!isMeant || primes > 0 || (sup && !/^\d$/.test(scriptText(sup)!))) return undefined;
  if (!reading.fork(`sequence ${base}`, `${base}_n is a symbol`, `${base}_n is ${sequence.title}`)) return undefined;
  const n = argumentValue(cursor, sub);
  const flips = base === "B" && reading.fork("Bernoulli", "B_1 is -1/2", "B_1 is 1/2");
  const value = flips ? productOf([pow(MINUS_ONE, n), call(sequence.name, n)]) : call(sequence.name, n);
  return sup ? raised(cursor, value, sup) : value;
}

/** `{}_pF_q(a_1, ...; b_1, ...; z)`. */
function hypergeometric(cursor: Cursor): Expr | undefined {
  const start = isGroup(cursor.peek(), "{") && cursor.peek()!.items!.length === 0 ? 1 : 0;
  if (cursor.peek(start)?.text !== "_") return undefined;
  const [before, letter, after, group] = cursor.tokens.slice(cursor.at + start, cursor.at + start + 4);
  const name = `hypergeometric${scriptText(before)}F${scriptText(after)}`;
  if (letter?.text !== "F" || after?.text !== "_" || !isGroup(group, "(") || !FUNCTIONS.has(name)) return undefined;
  const parts = splitAt(group.items, isArgumentSeparator).filter((part) => !/^-?$/.test(spell(part)));
  if (parts.length !== FUNCTIONS.get(name)!.arity) return undefined;
  cursor.at += start + 4;
  return call(name, ...parts.map((part) => numberIn(cursor, part, group)));
}

/** The special function or constant that starts here, if one does. */
export function conventional(cursor: Cursor): Expr | undefined {
  const token = cursor.peek();
  if (!startsName(token)) return hypergeometric(cursor);
  const isPair = token.text === "H" && cursor.peek(1)?.text === "e" && cursor.peek(2)?.text === "_";
  const base = isPair ? "He" : (token.words ?? spell([token]).replace(/^\\mathrm\{(.)\}$/, "$1"));
  if (conventionsFor(base).length === 0 && !SEQUENCES.has(base)) return undefined;
  const start = cursor.at;
  if (isPair) cursor.next();
  const written = writtenName(cursor);
  const named = { ...written, base };
  const isFree = !isAuthors(cursor.reading, isPair ? named : written);
  const value = isFree ? (specialCall(cursor, named) ?? specialNumber(cursor, named)) : undefined;
  if (!value) cursor.at = start;
  return value;
}

/** Signal processing puts a factor π inside sinc, and mathematics does not. */
export function sincOf(reading: Reading, x: Expr): Expr {
  const normalised = reading.fork("sinc", "sinc x is sin(x)/x", "sinc x is sin(πx)/(πx)");
  return call("sinc", normalised ? productOf([PI, x]) : x);
}
