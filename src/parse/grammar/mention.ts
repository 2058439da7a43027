// A name as an expression, with the doubts and the other readings that the context has for it.
import { isNum, sym } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { deserialize } from "../../expr/serialize.js";
import { substitute } from "../../expr/traverse.js";
import { isScalar, paramsOf } from "../known.js";
import { initialName } from "../names.js";
import { EVERY_NAME, markOf } from "../notation.js";
import type { Reading } from "../reading.js";

/** A use of a name, with the doubt and the second reading that its definition may have. */
export function mention(reading: Reading, e: Expr): Expr {
  if ((e.kind !== "sym" && e.kind !== "apply") || (e.kind === "sym" && reading.binderOf(e.name))) return e;
  const { context } = reading;
  const doubt = markOf(context, "doubt", e.name) ?? markOf(context, "doubt", EVERY_NAME);
  if (doubt) reading.suspect(doubt);
  const alternative = markOf(context, "alternative", e.name);
  const [params, args] = [paramsOf(context, e.name) ?? [], e.kind === "apply" ? e.args : []];
  if (!alternative || params.length !== args.length || (e.kind === "apply" && e.orders)) return e;
  if (!reading.fork("definitions", "definitions take their likelier reading", "definitions take their other reading"))
    return e;
  return substitute(deserialize(alternative), new Map(params.map((param, i) => [param, args[i]!])));
}

/** A process or a sequence at `args`. */
export function termOf(reading: Reading, name: string, args: readonly Expr[], subscript: boolean): Expr {
  const { context } = reading;
  if (args.length === 1 && isNum(args[0]!, 0) && !context.brownians.has(name) && !context.dynamics.get(name)?.poisson) {
    const initial = initialName(name);
    const own = context.dynamics.has(name) || (context.definitions.has(name) && isScalar(context, initial));
    if (own) return mention(reading, sym(initial));
  }
  return mention(reading, subscript ? { kind: "apply", name, args, subscript } : { kind: "apply", name, args });
}
