import { div, num } from "../expr/build.js";
import { differentiate } from "../expr/differentiate.js";
import type { Claim, Expr, ExprOf } from "../expr/expr.js";
import { Undecided } from "../expr/limits.js";
import { notesOn } from "../expr/notes.js";
import { children, contains, dependsOn, freeSymbols, mapChildren, rewrite, substitute } from "../expr/traverse.js";
import type { Context, Definition } from "./context.js";
import { multiplyOut } from "./matrices.js";

const MAX_SIZE = 200_000;

/**
 * Replaces every defined name by its definition. A bound variable hides a definition of the same name, and binds
 * the free symbols of other definitions: after `let y = x^2`, both dy/dx and the integral of y dx mean what they say.
 */
export const expand = (e: Expr, context: Context, hidden: readonly string[] = []): Expr =>
  expandWith(multiplyOut, e, context, hidden);

/** The same for a typed expression, whose matrices stay as they are written. */
export const expandTyped = (e: Expr, context: Context): Expr => expandWith((node) => node, e, context, []);

function expandWith(finish: (node: Expr) => Expr, e: Expr, context: Context, hidden: readonly string[]): Expr {
  const bodies = new Map<string, Expr | "open">();

  function bodyOf(name: string, { params, body }: Definition): Expr {
    const known = bodies.get(name);
    if (known === "open") throw new Undecided(`${name} is defined in terms of itself`);
    if (known) return known;
    bodies.set(name, "open");
    const expanded = limited(walk(body, params));
    bodies.set(name, expanded);
    return expanded;
  }

  function applied(node: ExprOf<"apply">, definition: Definition): Expr {
    const { params } = definition;
    if (params.length !== node.args.length) {
      throw new Undecided(`${node.name} takes ${params.length} arguments, and has ${node.args.length} here`);
    }
    // A product can be multiplied out only once its matrices are in place.
    if (node.args.some((arg) => arg.kind === "matrix") && !node.orders && bodies.get(node.name) !== "open") {
      bodies.set(node.name, "open");
      const value = walk(substitute(definition.body, new Map(params.map((name, i) => [name, node.args[i]!]))), []);
      bodies.delete(node.name);
      return limited(value);
    }
    let body = bodyOf(node.name, definition);
    params.forEach((variable, i) => {
      for (let order = 0; order < (node.orders?.[i] ?? 0); order++) body = { kind: "derivative", variable, body };
    });
    const changed = params.map((name, i): [string, Expr] => [name, node.args[i]!]);
    return limited(substitute(body, new Map(changed.filter(([name, to]) => to.kind !== "sym" || to.name !== name))));
  }

  /** d/dz, where z is itself defined. */
  function derivativeInDefined(node: ExprOf<"derivative">, bound: readonly string[]): Expr {
    const z = walk({ kind: "sym", name: node.variable }, bound);
    const body = walk(node.body, [...bound, node.variable]);
    const shared = [...freeSymbols(z)].filter((name) => dependsOn(body, name));
    const indirect = [...freeSymbols(node.body)].some(
      (name) => name !== node.variable && context.definitions.has(name),
    );
    if (shared.length === 0 && !indirect)
      return { kind: "bar", variable: node.variable, body: { ...node, body }, upper: z };
    // dw/dz is the reciprocal of dz/dw, with the same things held fixed.
    const x =
      body.kind === "sym" ? shared.find((name) => name === body.name) : freeSymbols(z).size > 1 ? undefined : shared[0];
    if (x === undefined) {
      throw new Undecided(`${node.variable} is defined, so it is unclear what a derivative in it holds fixed`);
    }
    return div({ kind: "derivative", variable: x, body: walk(node.body, bound) }, differentiate(z, x));
  }

  function walk(node: Expr, bound: readonly string[]): Expr {
    if (node.kind === "sym") {
      const definition = bound.includes(node.name) ? undefined : context.definitions.get(node.name);
      return definition?.params.length === 0 ? bodyOf(node.name, definition) : node;
    }
    const isDefined = (name: string): boolean =>
      !bound.includes(name) && context.definitions.get(name)?.params.length === 0;
    if (node.kind === "derivative" && isDefined(node.variable)) return derivativeInDefined(node, bound);
    if (node.kind === "antiderivative" && isDefined(node.variable)) {
      // After `let u = \tan x`, an antiderivative in u is one in x, with the factor du/dx.
      const u = walk({ kind: "sym", name: node.variable }, bound);
      const [x, ...others] = freeSymbols(u);
      if (x === undefined || others.length > 0) throw new Undecided(`it is unclear what varies with ${node.variable}`);
      return { ...node, variable: x, body: { kind: "mul", factors: [walk(node.body, bound), differentiate(u, x)] } };
    }
    const inner = mapChildren(node, (child, variable) => walk(child, variable ? [...bound, variable] : bound));
    const definition = inner.kind === "apply" ? context.definitions.get(inner.name) : undefined;
    return inner.kind === "apply" && definition?.params.length ? applied(inner, definition) : finish(inner);
  }

  return limited(walk(e, hidden));
}

export function expandClaim(claim: Claim, context: Context): Claim {
  const expanded = (side: Expr): Expr => {
    const value = expand(side, context);
    // Only a numeral that is written as the side is a rounded one. That of a definition is exact.
    const isDefinedNumber =
      claim.relation === "=" &&
      freeSymbols(side).size > 0 &&
      !contains(value, ({ kind }) => kind !== "num" && kind !== "mul");
    return isDefinedNumber ? rewrite(value, (node) => (node.kind === "num" ? num(node.n, node.d) : node)) : value;
  };
  return { lhs: expanded(claim.lhs), relation: claim.relation, rhs: expanded(claim.rhs) };
}

/** Definitions share nodes, so a short file can describe a tree too large to walk. */
function limited(e: Expr): Expr {
  if (sizeOf(e) > MAX_SIZE) throw new Undecided(`the definitions expand to over the limit of ${MAX_SIZE} nodes`);
  return e;
}

function sizeOf(e: Expr): number {
  const inner = children(e);
  if (inner.length === 0) return 1;
  const notes = notesOn(e);
  notes.size ??= inner.reduce((total, child) => total + sizeOf(child), 1);
  return notes.size;
}
