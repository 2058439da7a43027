// The declarations that give a name a type.

import type { Context } from "../../context/context.js";
import { openSize, type Shape, type Structure, type Type } from "../../context/types.js";
import { compare, isNum, ONE, sym, ZERO } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { operator } from "../../expr/operators.js";
import { same } from "../../expr/serialize.js";
import { freeSymbols } from "../../expr/traverse.js";
import { ParseError, type Range } from "../error.js";
import { startsName } from "../grammar/written-name.js";
import { isDeclared } from "../known.js";
import { withMark } from "../notation.js";
import { likeliest, readAlone } from "../sides.js";
import { argumentOf, rangeOf, spell, splitAt, splitAtCommas, type Token, type Tokens } from "../tokens/token.js";
import { holdsArray } from "../typed.js";
import { nameIn, undeclared, withEntry } from "./declare.js";
import type { Text } from "./text.js";

const MAX_SIZE = 12n;

const STRUCTURES: readonly (readonly [RegExp, Structure])[] = [
  [/(skew|anti)[- ]?symmetric/, "skew-symmetric"],
  [/symmetric/, "symmetric"],
  [/hermitian|self-adjoint/, "Hermitian"],
  [/positive[- ]semi-?definite|psd/, "positive semidefinite"],
  [/positive[- ]definite|spd/, "positive definite"],
  [/invertible|non-?singular/, "invertible"],
  [/orthogonal|orthonormal/, "orthogonal"],
  [/unitary/, "unitary"],
  [/diagonal/, "diagonal"],
  [/upper[- ]triangular/, "upper triangular"],
  [/lower[- ]triangular/, "lower triangular"],
  [/idempotent/, "idempotent"],
  [/full[- ]column[- ]rank/, "of full column rank"],
  [/full[- ]row[- ]rank/, "of full row rank"],
];

/** The structures that the words name, and the words that are left. */
export function structuresIn(words: string): [Structure[], rest: string] {
  let rest = words.toLowerCase();
  const found = STRUCTURES.flatMap(([pattern, structure]) => {
    const whole = new RegExp(`\\b(${pattern.source})\\b`);
    const matches = whole.test(rest);
    rest = rest.replace(whole, " ");
    return matches ? [structure] : [];
  });
  return [found, rest.replace(/\b(is|are|and|an?|of|has|with|matri(x|ces))\b|[,.]/g, " ").trim()];
}

export const withType = (context: Context, name: string, type: Type): Context =>
  withEntry(withMark(context, "real", name, undefined), "types", name, type);

const amended = (context: Context, name: string, more: Type): Context =>
  withType(context, name, { ...context.types.get(name), ...more });

/** `X_1, \dots, X_n` names the sequence. */
export function namesListed(tokens: Tokens, context: Context, around: Range): string[] {
  const parts = splitAt(tokens, (token) => token.text === "," || token.words === "and").filter(
    (part, i) => part.length > 0 || i === 0,
  );
  if (parts.some((part) => spell(part) === "\\dots")) return [`${spell(parts[0]!.slice(0, 1))}_i`];
  return parts.map((part) => nameIn(part, context, around));
}

/** `\mathbb{C}`, `\mathbb{R}^n` or `\mathbb{R}^{m \times n}`. Plain ℝ gives the empty type. */
function spaceIn(tokens: Tokens, context: Context): Type | undefined {
  const [letter, sup, ...more] = tokens;
  const field = letter && /^\\math(?:bb|bf|rm)\{([RC])\}$/.exec(spell([letter]))?.[1];
  if (!field || more.length > 0 || (sup && (sup.text !== "^" || /^[-+*]+$/.test(spell(argumentOf(sup))))))
    return undefined;
  const complex = field === "C" ? { complex: true } : {};
  if (!sup) return complex;
  const sizes = splitAt(argumentOf(sup), ({ text }) => text === "\\times").map((part) => sizeIn(part, sup, context));
  if (sizes.length > 2) throw new ParseError("an array of more than two dimensions is not supported", sup);
  return { ...complex, shape: [sizes[0]!, sizes[1] ?? ONE] };
}

function sizeIn(tokens: Tokens, around: Token, context: Context): Expr {
  const size = likeliest(readAlone({ tokens, around }, context, { declaring: true }));
  if (size.kind === "num" && (size.d !== 1n || size.n < 1n))
    throw new ParseError("a size must be a positive whole number", around);
  if (size.kind === "num" && size.n > MAX_SIZE)
    throw new ParseError(`over the limit of ${MAX_SIZE} rows or columns; write the size as a letter`, around);
  return size;
}

/** The letters of a size are whole and positive. */
function withSizes(context: Context, sizes: readonly (Expr | undefined)[]): Context {
  const letters = new Set(sizes.flatMap((size) => (size ? [...freeSymbols(size)] : [])));
  const facts = [...letters]
    .filter((name) => !isDeclared(context, name))
    .flatMap((name): Expr[] => [{ kind: "integer", of: sym(name) }, compare(sym(name), ">=", ONE)])
    .filter((fact) => !context.assumptions.some((known) => same(known, fact)));
  return facts.length > 0 ? { ...context, assumptions: [...context.assumptions, ...facts] } : context;
}

function inSpace(context: Context, names: readonly string[], space: Type): Context {
  const placed = (result: Context, name: string): Context => {
    const { complex, shape, imaginary, inferred, structure, ...rest } = result.types.get(name) ?? {};
    // A second size starts afresh, as in another section.
    const kept =
      structure && shape?.every((size) => size.kind === "sym" && size.name.startsWith("?")) ? { structure } : {};
    return withType(result, name, { ...rest, ...kept, ...space });
  };
  return withSizes(names.reduce(placed, context), space.shape ?? []);
}

function withStructure(context: Context, name: string, added: readonly Structure[], at: Range): Context {
  if (context.definitions.has(name))
    throw new ParseError(`${name} is defined, so nothing more can be assumed of its structure; state an equation`, at);
  const type = context.types.get(name);
  const mayBeOblong = added.every((structure) => structure.startsWith("of full"));
  const shape: Shape = type?.shape ?? [openSize(name), openSize(mayBeOblong ? `${name}'` : name)];
  if (!mayBeOblong && !same(...shape) && !added.some((structure) => /orthogonal|unitary/.test(structure)))
    throw new ParseError(`${name} is not square, so it cannot be ${added[0]}`, at);
  const complex =
    !type?.shape && added.some((structure) => /Hermitian|unitary/.test(structure)) ? { complex: true } : {};
  return amended(context, name, { ...complex, shape, structure: [...new Set([...(type?.structure ?? []), ...added])] });
}

function withOrthogonalVectors(context: Context, names: readonly string[], areUnits: boolean): Context {
  const facts = names.flatMap((name, i) =>
    names
      .slice(areUnits ? i : i + 1)
      .map((other) => compare(operator("inner", sym(name), sym(other)), "=", name === other ? ONE : ZERO)),
  );
  return { ...context, assumptions: [...context.assumptions, ...facts] };
}

/** `A \in \mathbb{R}^{n \times n}`, `A \text{ symmetric}`, both at once, or `A \succ 0`. Undefined for any other statement. */
export function withTypeStated(tokens: Tokens, around: Range, context: Context): Context | undefined {
  const order = /^\\succ(eq|curlyeq)? ?(0|\\mathbf\{0\})$/.exec(spell(tokens.slice(-2)));
  const start = order
    ? tokens.length - 2
    : tokens.findIndex(({ words }, i) => i > 0 && words && structuresIn(words)[0].length > 0);
  const head = start < 0 ? tokens : tokens.slice(0, start);
  const [subjects, set] = splitAt(head, ({ text }) => text === "\\in");
  const space = set && spaceIn(set, context);
  if (!startsName(tokens[0]) || (set && !space) || (start < 0 && !space?.complex && !space?.shape)) return undefined;
  const names = namesListed(subjects!, context, around);
  const placed = space ? inSpace(context, names, space) : context;
  if (start < 0) return placed;
  const tail = tokens.slice(start);
  const words = order
    ? `positive ${order[1] ? "semi" : ""}definite`
    : tail.map((token) => token.words ?? token.text).join(" ");
  const [structures, rest] = structuresIn(words);
  if (rest !== "") throw new ParseError(`cannot read "${rest}" as a property of a matrix`, rangeOf(tail));
  const areVectors = names.every((name) => isNum(placed.types.get(name)?.shape?.[1] ?? sym(name), 1));
  if (areVectors && structures.join() === "orthogonal")
    return withOrthogonalVectors(placed, names, words.includes("normal"));
  return names.reduce((result, name) => withStructure(result, name, structures, rangeOf(tail)), placed);
}

/** A name that is placed among the reals loses the type that it had. */
export function withoutTypes(context: Context, names: readonly string[]): Context {
  const typed = names.filter((name) => context.types.has(name) && !context.types.get(name)!.random);
  return typed.length > 0
    ? { ...context, types: new Map([...context.types].filter(([name]) => !typed.includes(name))) }
    : context;
}

/** `X \sim N(\mu, \Sigma)`, if X or a parameter is an array. */
export function withNormalVector(context: Context, name: string, params: readonly Expr[]): Context | undefined {
  if (![sym(name), ...params].some((e) => holdsArray(e, context))) return undefined;
  const shape = context.types.get(name)?.shape ?? [openSize(name), ONE];
  return withType(undeclared(context, name), name, { shape, random: true, normal: [params[0]!, params[1]!] });
}

/** The parts of a list, each of which ends with its space if it has one. */
function withSpaces(tokens: Tokens, mark: string): [names: Tokens, space: Tokens | undefined][] {
  const groups: Token[][] = [[]];
  for (const token of tokens) {
    if (token.text === "," && groups.at(-1)!.some(({ text }) => text === mark)) groups.push([]);
    else groups.at(-1)!.push(token);
  }
  return groups.map((group) => {
    const at = group.findIndex(({ text }) => text === mark);
    return at < 0 ? [group, undefined] : [group.slice(0, at), group.slice(at + 1)];
  });
}

export function random(text: Text, start: Context): Context {
  return withSpaces(text.tokens(start), "\\in").reduce((context, [subjects, set]) => {
    const space = set ? spaceIn(set, context) : {};
    if (!space) throw new ParseError("expected a space, as in `random X \\in \\mathbb{R}^n`", rangeOf(set!, text));
    const declared = (result: Context, name: string): Context => {
      const { shape, complex } = result.types.get(name) ?? {};
      return withType(undeclared(result, name), name, {
        ...(shape && { shape }),
        ...(complex && { complex }),
        ...space,
        random: true,
      });
    };
    return withSizes(namesListed(subjects, context, text).reduce(declared, context), space.shape ?? []);
  }, start);
}

export function imaginary(text: Text, context: Context): Context {
  const [name, other] = splitAtCommas(text.tokens(context)).map((tokens) => nameIn(tokens, context, text));
  if (other) throw new ParseError("one letter is the imaginary unit, as in `imaginary i`", text);
  return withType(undeclared(context, name!), name!, { imaginary: true });
}

/** `function \mathbf{F}: \mathbb{R}^3 \to \mathbb{R}^3`. `plain` declares those that state no spaces, or only ℝ. */
export function withFields(text: Text, start: Context, plain: (names: Tokens, context: Context) => Context): Context {
  return withSpaces(text.tokens(start), ":").reduce((context, [subjects, map]) => {
    if (!map) return plain(subjects, context);
    const [from, to, ...more] = splitAt(map, (token) => token.text === "\\to").map((part) => spaceIn(part, context));
    if (!from || !to || more.length > 0 || from.complex || (from.shape && !same(from.shape[1], ONE)))
      throw new ParseError(
        "expected a real space and another, as in `function f: \\mathbb{R}^3 \\to \\mathbb{R}`",
        rangeOf(map, text),
      );
    if (!from.shape && !to.shape && !to.complex) return plain(subjects, context);
    const type = { ...to, domain: from.shape?.[0] ?? ONE };
    const names = namesListed(subjects, context, text);
    const declared = names.reduce((result, name) => withType(undeclared(result, name), name, type), context);
    return withSizes(declared, [type.domain, ...(to.shape ?? [])]);
  }, start);
}
