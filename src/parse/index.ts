// In: LaTeX and a context; `derivation.ts` takes a whole document.
// Out: expressions, steps and directives, with each honest reading of a side.
// Each function here reads a piece outside a document, and throws a ParseError where reading stops.
import { type Context, EMPTY_CONTEXT } from "../context/context.js";
import type { Expr } from "../expr/expr.js";
import { applyDirective } from "./directives/directive.js";
import { hintsIn } from "./directives/hints.js";
import { Text } from "./directives/text.js";
import { withoutUnit } from "./display/phrases.js";
import { readDisplay } from "./display/read.js";
import { orError, orThrow, ParseError } from "./error.js";
import { likeliest, readTogether, type Source } from "./sides.js";
import type { ClaimTask, Hint, Side } from "./step.js";
import { tokenize } from "./tokens/tokenize.js";

export { ParseError } from "./error.js";

const sourceOf = (latex: string, context: Context): Source => ({
  tokens: withoutUnit(tokenize(latex, context)).tokens,
  around: { from: 0, to: latex.length },
});

/** `neighbours` are the other sides of its chain, whose use of a name can decide its meaning. */
export function parseSide(latex: string, context: Context = EMPTY_CONTEXT, neighbours: readonly Side[] = []): Side {
  return { latex, ...orThrow(readTogether([sourceOf(latex, context)], context, {}, neighbours.map(likeliest))[0]!) };
}

/** The sides of one chain, read together. This one returns its errors. */
export function parseSides(sides: readonly string[], context: Context = EMPTY_CONTEXT): (Side | ParseError)[] {
  const sources = sides.map((latex) => orError(() => sourceOf(latex, context)));
  const empty = { tokens: [], around: { from: 0, to: 0 } };
  const results = readTogether(
    sources.map((source) => (source instanceof ParseError ? empty : source)),
    context,
  );
  return results.map((result, i) => {
    const source = sources[i]!;
    return source instanceof ParseError
      ? source
      : result instanceof ParseError
        ? result
        : { latex: sides[i]!, ...result };
  });
}

/** The likeliest reading of a number or a condition. */
export const parseExpression = (latex: string, context: Context = EMPTY_CONTEXT): Expr =>
  likeliest(parseSide(latex, context));

export const parseHints = (text: string, context: Context = EMPTY_CONTEXT): Hint[] => hintsIn(new Text(text), context);

export function contextOf(directives: readonly string[], start: Context = EMPTY_CONTEXT): Context {
  return directives.reduce((context, line) => applyDirective(line, context).context, start);
}

/** One step. A `by` among the directives names its transforms. */
export function parseTask(latex: string, directives: readonly string[] = []): ClaimTask {
  const isHint = (line: string): boolean => /^\s*by\s/.test(line);
  const context = contextOf(directives.filter((line) => !isHint(line)));
  const { chains } = readDisplay({ path: "", text: latex, start: 0 }, context, { given: "none" });
  const [link, second] = chains.flatMap(({ links }) => links);
  if (!link || second)
    throw new ParseError("expected exactly one relation", second?.sign ?? { from: 0, to: latex.length });
  if (link.work.kind !== "claim")
    throw link.work.kind === "unreadable" ? link.work.error : new ParseError("expected a claim", link.sign);
  const { task } = link.work;
  const hints = directives.filter(isHint).flatMap((line) => parseHints(line.trim().slice(2), task.context));
  return hints.length > 0 ? { ...task, hints } : task;
}
