// The limits in which O, o and ~ are meant, from `assume h \to 0`.
import type { Expr } from "../expr/expr.js";
import { deserialize, serialize } from "../expr/serialize.js";
import type { Context } from "./context.js";

export interface Approach {
  readonly variable: string;
  readonly to: Expr;
  readonly side?: "left" | "right";
}

const PREFIX = "approach ";

/** They are kept among the notation, so that they go wherever a context does. */
export function withApproach(context: Context, approach: Approach): Context {
  const latex = serialize({ kind: "limit", body: approach.to, ...approach });
  return { ...context, notation: new Map(context.notation).set(PREFIX + approach.variable, { arity: 0, latex }) };
}

export function approachesIn({ notation }: Context): Approach[] {
  return [...notation].flatMap(([key, { latex }]) => {
    const limit = key.startsWith(PREFIX) ? deserialize(latex) : undefined;
    return limit?.kind === "limit" ? [limit] : [];
  });
}
