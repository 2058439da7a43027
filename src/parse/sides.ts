// From tokens to every honest reading of a side.

import type { Context } from "../context/context.js";
import type { Expr } from "../expr/expr.js";
import { same } from "../expr/serialize.js";
import { contains } from "../expr/traverse.js";
import { orError, orThrow, ParseError, type Range } from "./error.js";
import { formula } from "./grammar/conditions.js";
import type { Cursor } from "./grammar/cursor.js";
import { readAll } from "./grammar/index.js";
import { Reading, type ReadOptions } from "./reading.js";
import type { Side } from "./step.js";
import type { Tokens } from "./tokens/token.js";
import { hasImaginaryUnit, holdsComplex, isImaginaryRoot } from "./typed.js";
import { type Usage, usageOf } from "./usage.js";

const MAX_READINGS = 8;

export interface Source {
  readonly tokens: Tokens;
  /** Where to point if there are no tokens. */
  readonly around: Range;
  readonly rule?: (cursor: Cursor) => Expr;
}

export type Readings = Omit<Side, "latex">;

const readOnce = ({ tokens, around, rule = formula }: Source, reading: Reading): Expr | ParseError =>
  orError(() => readAll(tokens, reading, around, rule));

function readingsOf(source: Source, context: Context, usage: Usage, options: ReadOptions): Readings | ParseError {
  const readings: { expr: Expr; note?: string }[] = [];
  const queue: string[][] = [[]];
  let doubt: string | undefined;
  // A fork whose two notes are the same only says how a name was read.
  let isNoted = false;
  for (const [i, taken] of queue.entries()) {
    if (i === MAX_READINGS) return { readings, doubt: doubt ?? "the notation has too many readings; add brackets" };
    const reading = new Reading(context, usage, options, new Set(taken));
    const expr = readOnce(source, reading);
    if (expr instanceof ParseError && i === 0) return expr;
    if (expr instanceof ParseError) continue;
    doubt ??=
      reading.doubt ??
      (contains(expr, (node) => node.kind === "pow" && isImaginaryRoot(node)) &&
      !hasImaginaryUnit(context) &&
      !holdsComplex(expr, context)
        ? "the root of a negative number may be meant as complex"
        : undefined);
    const note = [...reading.forks].map(([kind, notes]) => notes[Number(taken.includes(kind))]).join("; ");
    if (!readings.some((other) => same(other.expr, expr))) readings.push(note ? { expr, note } : { expr });
    for (const [kind, [likely, other]] of reading.forks) {
      isNoted ||= likely === other;
      if (likely === other) continue;
      const next = [...new Set([...taken, kind])].sort();
      if (!queue.some((other) => other.join() === next.join())) queue.push(next);
    }
  }
  const distinct = readings.length > 1 || isNoted ? readings : [{ expr: readings[0]!.expr }];
  return doubt ? { readings: distinct, doubt } : { readings: distinct };
}

/** Reads sides together, since how one uses a name decides what it means in another. `neighbours` are sides already read. */
export function readTogether(
  sources: readonly Source[],
  context: Context,
  options: ReadOptions = {},
  neighbours: readonly Expr[] = [],
): (Readings | ParseError)[] {
  const surveyed = sources.map((source) => readOnce(source, new Reading(context, undefined, options)));
  const usage = usageOf([...surveyed.filter((e): e is Expr => !(e instanceof ParseError)), ...neighbours], context);
  return sources.map((source) => readingsOf(source, context, usage, options));
}

export const readAlone = (source: Source, context: Context, options?: ReadOptions): Readings =>
  orThrow(readTogether([source], context, options)[0]!);

export const likeliest = ({ readings }: Readings): Expr => readings[0]!.expr;
