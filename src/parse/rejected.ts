// A directive that could not be read may have made its names anything, such as matrices. No step about them is decided.

import type { Context } from "../context/context.js";
import type { Expr } from "../expr/expr.js";
import { freeSymbols, nodes } from "../expr/traverse.js";
import { readingIn } from "./directives/declare.js";
import type { Text } from "./directives/text.js";
import { orError, ParseError } from "./error.js";
import { startCursor } from "./grammar/index.js";
import { partsOf, startsName, writtenName } from "./grammar/written-name.js";
import { joinName } from "./names.js";
import { EVERY_NAME, hasMark, markOf, withMark } from "./notation.js";
import type { Tokens } from "./tokens/token.js";

/** Past this, one mark stands for all, so that the context stops growing. */
const MAX_MARKS = 3_000;
const WORDS =
  /\\text\s*\{[^{}]*\}|(?<=^|[\s,])(?:(?=[a-z]*[aeiou])[A-Za-z]{3,}|by|of|as|is|in|to|on|i\.i\.d\.)(?=[\s,.]|$)/g;

/** Each name with and without its subscript, since `X_t` may have been about the process X. */
function namesIn(tokens: Tokens, context: Context): string[] {
  const cursor = startCursor(tokens, readingIn(context), { from: 0, to: 0 });
  const names: string[] = [];
  while (!cursor.done) {
    if (startsName(cursor.peek())) {
      const { base, sub, label } = partsOf(writtenName(cursor));
      names.push(base, joinName({ base, sub }), joinName({ base, sub, label }));
      continue;
    }
    const { items, args } = cursor.next();
    names.push(...namesIn(items ?? args ?? [], context));
  }
  return names;
}

function withMarked(context: Context, names: readonly string[]): Context {
  const marked = context.notation.size + names.length > MAX_MARKS ? [EVERY_NAME] : names;
  return marked.reduce((result, name) => withMark(result, "rejected", name, ""), context);
}

export const withNamesRejected = (context: Context, tokens: Tokens): Context =>
  withMarked(context, namesIn(tokens, context));

/** `text` is what follows the directive's first word. */
export function withDirectiveRejected(context: Context, text: Text): Context {
  const maths = text.without(WORDS);
  // Braces that do not match must not hide the names beside them.
  const tokens = [maths, maths.without(/\\(left|right|begin|end)\b|[{}^_]/g)]
    .map((attempt) => orError(() => attempt.tokens(context)))
    .find((result): result is Tokens => !(result instanceof ParseError));
  return withMarked(context, tokens ? namesIn(tokens, context) : (maths.value.match(/\\[A-Za-z]+|[A-Za-z]/g) ?? []));
}

const namesOf = (e: Expr): string[] => [
  ...freeSymbols(e),
  ...nodes(e).flatMap((node) => (node.kind === "apply" ? [node.name] : [])),
];

/** A rejected name that the expressions use, directly or through what is declared or equated. */
export function rejectedNameIn(expressions: readonly Expr[], context: Context): string | undefined {
  if (!hasMark(context, "rejected")) return undefined;
  const equations = context.assumptions.filter((fact) => fact.kind === "compare" && fact.op === "=").map(namesOf);
  const names = new Set(expressions.flatMap(namesOf));
  for (const name of names) {
    if ((markOf(context, "rejected", name) ?? markOf(context, "rejected", EVERY_NAME)) !== undefined) return name;
    const [definition, dynamics] = [context.definitions.get(name), context.dynamics.get(name)];
    const related = [
      ...(definition ? namesOf(definition.body).filter((other) => !definition.params.includes(other)) : []),
      ...(dynamics ? namesOf(dynamics.differential) : []),
      ...(context.laws.get(name)?.params.flatMap(namesOf) ?? []),
      ...equations.filter((equation) => equation.includes(name)).flat(),
    ];
    for (const other of related) names.add(other);
  }
  return undefined;
}
