// A limit is followed along one sequence, which can miss every crest and every zero of a wave that goes on for ever.

import { add, num } from "../../expr/build.js";
import type { Expr, ExprOf, Problem } from "../../expr/expr.js";
import { serialize } from "../../expr/serialize.js";
import { mapChildren, rewrite } from "../../expr/traverse.js";
import { paceOf } from "../evaluate/analytic.js";
import { growsWithoutBound } from "./growth.js";

export const WAVES = "the limit may be another along the zeros or the crests of a wave in it";

/** The sine and the cosine at each quarter turn. */
const QUARTERS = [
  [0, 1],
  [1, 0],
  [0, -1],
  [-1, 0],
] as const;

function heldAt(limit: ExprOf<"limit">, [sin, cos]: readonly [number, number]): Expr {
  const [s, c] = [num(sin), num(cos)];
  const over = (top: Expr, bottom: Expr): Expr => ({
    kind: "mul",
    factors: [top, { kind: "pow", base: bottom, exponent: num(-1) }],
  });
  const values = new Map(
    Object.entries({ sin: s, cos: c, tan: over(s, c), cot: over(c, s), sec: over(num(1), c), csc: over(num(1), s) }),
  );
  // The fractional part is a wave too. Successive ones are held at its two ends in turn.
  const steps: string[] = [];
  const stepped = ({ name, args: [x] }: ExprOf<"call">): Expr => {
    const key = serialize(x!);
    const index = steps.includes(key) ? steps.indexOf(key) : steps.push(key) - 1;
    return (index % 2 === 0 ? sin : cos) === 0 ? x! : add(x!, num(name === "floor" ? -1 : 1));
  };
  const held = (e: Expr): Expr => {
    if (e.kind === "pow" && e.base.kind === "num" && e.base.n < 0n) return e;
    if (e.kind === "call" && /^(floor|ceil)$/.test(e.name) && growsWithoutBound(e.args[0]!, limit)) return stepped(e);
    const value =
      e.kind === "call" && paceOf(limit) === "real" && values.has(e.name) && growsWithoutBound(e.args[0]!, limit)
        ? values.get(e.name)
        : undefined;
    return value ?? ("variable" in e ? e : mapChildren(e, held));
  };
  const body = held(limit.body);
  return body === limit.body ? limit : { ...limit, body };
}

/** The problem with each such wave held at a quarter turn. None, if it has no such wave. */
export function alongQuarterTurns(problem: Problem): Problem[] {
  return QUARTERS.flatMap((quarter) => {
    const [lhs, rhs] = [problem.lhs, problem.rhs].map((side) =>
      rewrite(side, (node) => (node.kind === "limit" ? heldAt(node, quarter) : node)),
    );
    return lhs === problem.lhs && rhs === problem.rhs ? [] : [{ ...problem, lhs: lhs!, rhs: rhs! }];
  });
}
