// Steps that only say again what a directive defined. They are checked, but they derive nothing.
import type { Context } from "../context/context.js";
import { sub, sym } from "../expr/build.js";
import type { Claim, Expr } from "../expr/expr.js";
import { same, serialize } from "../expr/serialize.js";
import { mapChildren, substitute } from "../expr/traverse.js";
import { isZero } from "../kernel/index.js";

/** What a lone name, or its differential, was declared to be. */
export function unfolded(e: Expr, { definitions, dynamics }: Context): Expr | undefined {
  const isDifferential = e.kind === "differential";
  const name = isDifferential ? e.of : e;
  if (name.kind !== "sym" && (name.kind !== "apply" || name.orders)) return undefined;
  const motion = dynamics.get(name.name);
  const definition = isDifferential
    ? motion && { params: [motion.time], body: motion.differential }
    : definitions.get(name.name);
  const args = name.kind === "apply" ? name.args : [];
  if (definition?.params.length !== args.length) return undefined;
  return substitute(definition.body, new Map(definition.params.map((param, i) => [param, args[i]!])));
}

const ALGEBRAIC = ["num", "sym", "const", "add", "mul", "pow", "call"];

/** Everything but algebra as a symbol, the same where it is spelled the same. */
const opaque = (e: Expr): Expr => (ALGEBRAIC.includes(e.kind) ? mapChildren(e, opaque) : sym(serialize(e)));

const isPlain = (fact: Expr): boolean =>
  fact.kind === "compare" &&
  fact.op !== "=" &&
  [fact.left, fact.right].every((side) => side.kind === "sym" || side.kind === "num");

export function restatesDefinition({ lhs, relation, rhs }: Claim, context: Context): boolean {
  const restates = (name: Expr, other: Expr): boolean => {
    const isGeneral = name.kind !== "apply" || name.args.every(({ kind }) => kind === "sym");
    const body = isGeneral ? unfolded(name, context) : undefined;
    return (
      body !== undefined &&
      (same(body, other) || isZero(sub(opaque(body), opaque(other)), context.assumptions.filter(isPlain)))
    );
  };
  return (relation === "=" || relation === "<=>") && (restates(lhs, rhs) || restates(rhs, lhs));
}
