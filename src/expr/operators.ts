// Making and recognising the operators of `operator-table.ts`.
import type { Expr, ExprOf } from "./expr.js";
import type { OperatorName } from "./operator-table.js";

export const operator = (name: OperatorName, ...args: Expr[]): Expr => ({ kind: "operator", name, args });
export const labelled = (name: OperatorName, label: string, ...args: Expr[]): Expr =>
  label ? { kind: "operator", name, label, args } : operator(name, ...args);
export const transpose = (of: Expr): Expr => ({ kind: "transpose", of });

export const IMAGINARY: Expr = operator("imaginary");
export const WHOLE: Expr = operator("whole");

export const isOperation = <Name extends OperatorName>(
  e: Expr | undefined,
  ...names: Name[]
): e is ExprOf<"operator"> & { name: Name } => e?.kind === "operator" && (names as string[]).includes(e.name);
