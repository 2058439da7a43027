// Undeclared names that are known arrays by convention: I, the axes, basis kets and Kronecker's delta.
import { compare, HALF, indicator, MINUS_ONE, mul, num, ONE, pow, sym, ZERO } from "../../expr/build.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { operator } from "../../expr/operators.js";
import type { Inference, Typed } from "../core/inference.js";

const IDENTITY = /^(?:I|\\math(?:bf|rm|sf)\{I\})(?:_\{?(\d+|[A-Za-z])(?:\\times ?\1)?\}?)?$/;
const AXIS =
  /^(?:\\hat\{(?:\\mathbf\{([ijkxyz])\}|([ijk]))\}|\\(?:mathbf|vec)\{([ijk])\}|(?:\\hat\{e\}|\\hat\{\\mathbf\{e\}\}|\\(?:mathbf|vec)\{e\})_([xyz]))$/;

const columnOf = (entries: readonly Expr[]): Expr => ({ kind: "matrix", columns: 1, entries });

function qubit(digit: string): Expr {
  if (digit === "0" || digit === "1") return columnOf(digit === "0" ? [ONE, ZERO] : [ZERO, ONE]);
  return mul(pow(HALF, HALF), columnOf([ONE, digit === "+" ? ONE : MINUS_ONE]));
}

/** What `name` stands for if nothing declares it. */
export function conventionalValue(name: string): Expr | undefined {
  const identity = IDENTITY.exec(name);
  if (identity)
    return operator(
      "identity",
      ...(identity[1] ? [/\d/.test(identity[1]) ? num(Number(identity[1])) : sym(identity[1])] : []),
    );
  const axis = AXIS.exec(name)?.slice(1).find(Boolean);
  if (axis) return columnOf([0, 1, 2].map((i) => ("ijkxyz".indexOf(axis) % 3 === i ? ONE : ZERO)));
  const digits = /^\\ket\{([-+01]{1,3})\}$/.exec(name)?.[1];
  return digits ? [...digits].map(qubit).reduce((a, b) => operator("kronecker", a, b)) : undefined;
}

export function conventionalArray(e: ExprOf<"sym">, at: Inference): Typed | undefined {
  if (at.typeOf(e) || at.bound.includes(e.name)) return undefined;
  const [, row, column] = /^\\delta_\{([i-n]),?([i-n])\}$/.exec(e.name) ?? [];
  if (row) return kroneckerDelta([sym(row), sym(column!)], at);
  const value = conventionalValue(e.name);
  // A plain I is a current or an intensity, unless it stands among arrays.
  return value && (at.amongArrays || !e.name.startsWith("I")) ? at.typed(value) : undefined;
}

export function kroneckerDelta([row, column]: readonly Expr[], at: Inference): Typed {
  for (const index of [row!, column!])
    if (index.kind === "sym" && !at.bound.includes(index.name)) at.counters.add(index.name);
  return at.typed(indicator(compare(row!, "=", column!)));
}
