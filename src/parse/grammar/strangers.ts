// An undeclared X inside an expectation would count as a constant, and E[X^2] = E[X]^2 would pass.

import type { Context } from "../../context/context.js";
import { familyOf } from "../../context/types.js";
import { sym } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { contains, freeSymbols, nodes } from "../../expr/traverse.js";
import { isDeclared, isFamily, isRandom, variablesOf } from "../known.js";
import { spell } from "../tokens/token.js";
import { isLawless } from "../typed.js";
import type { Cursor } from "./cursor.js";

/** Names that are random variables by custom. */
const RANDOM_LOOKING = /^(\\\w+\{)?[XYZ]\}?(_[^0].*)?$|_[tT]$|^\\(var)?epsilon/;

/** The name of an i.i.d. sequence of numbers with no law, where a Poisson process may take it for its marks. */
export function lawlessMarks(stem: string, { types, dynamics }: Context): string | undefined {
  const name = familyOf(types, stem);
  const { random, identical, shape, complex } = (name === undefined ? undefined : types.get(name)) ?? {};
  return random && identical && !shape && !complex && [...dynamics.values()].some(({ poisson }) => poisson)
    ? name
    : undefined;
}

/** Notes a name in `e` that may be meant as random though nothing says so, and gives `e`. */
export function noteStrangers({ reading }: Cursor, e: Expr): Expr {
  const { context } = reading;
  const symbols = variablesOf(e, context).filter((name) => !context.laws.has(name) && !reading.binderOf(name));
  const isUnknown = (name: string): boolean =>
    !isDeclared(context, name) && !isFamily(context, name) && !lawlessMarks(name, context);
  const open = [
    ...symbols,
    ...nodes(e).flatMap((node) => (node.kind === "apply" && isUnknown(node.name) ? [node.name] : [])),
  ];
  const suspect = open.find((name) => RANDOM_LOOKING.test(name) && !reading.declaresNumber(name));
  const hasMarks = contains(e, (node) => node.kind === "apply" && lawlessMarks(node.name, context) !== undefined);
  const fallback = hasMarks || isRandom(e, context) ? undefined : (open.find((name) => /^[A-Z]/.test(name)) ?? open[0]);
  reading.stranger ??= suspect ?? fallback;
  return e;
}

/** Reads an operator by `rule`. With a stranger beside things that have a law, all that is known of it is on which symbols it depends. */
export function unlessUndeclared(cursor: Cursor, rule: (cursor: Cursor) => Expr | undefined): Expr | undefined {
  const { reading } = cursor;
  const [start, outer] = [cursor.at, reading.stranger];
  reading.stranger = undefined;
  const e = rule(cursor);
  const stranger = reading.stranger as string | undefined;
  reading.stranger = outer ?? stranger;
  if (!e || !stranger || contains(e, (node) => isLawless(node, reading.context))) return e;
  reading.suspect(`nothing says that ${stranger} is random; give its law with \`assume\`, or add \`brownian\``);
  const args = [...freeSymbols(e)]
    .filter((name) => !reading.context.laws.has(name))
    .sort()
    .map(sym);
  const name = spell(cursor.tokens.slice(start, cursor.at));
  return args.length > 0 ? { kind: "apply", name, args } : sym(name);
}
