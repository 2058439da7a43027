// Names, conditions, and the operators that act on each entry alone.
import { and, compare, FALSE, indicator, infinitySign, not, num, ONE, or, TRUE, ZERO } from "../../expr/build.js";
import type { Comparison, Expr, ExprOf } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import type { Evaluator } from "../core/evaluator.js";
import type { Values } from "../core/kind.js";
import * as C from "../value/complex.js";
import * as M from "../value/matrix.js";
import * as R from "../value/real.js";

const MAX_TERMS = 64;
const ROUNDING = 1e-9;

export const HOLDS: Readonly<Record<Comparison, (sign: number) => boolean>> = {
  "=": (sign) => sign === 0,
  "!=": (sign) => sign !== 0,
  "<": (sign) => sign < 0,
  "<=": (sign) => sign <= 0,
  ">": (sign) => sign > 0,
  ">=": (sign) => sign >= 0,
};

export const isTrue = (e: Expr): boolean => e.kind === "and" && e.terms.length === 0;
const isFalse = (e: Expr): boolean => e.kind === "or" && e.terms.length === 0;
const all = (terms: readonly Expr[]): Expr => (terms.some(isFalse) ? FALSE : and(...terms));
const any = (terms: readonly Expr[]): Expr => (terms.some(isTrue) ? TRUE : or(...terms));
const negation = (e: Expr): Expr => (isTrue(e) ? FALSE : isFalse(e) ? TRUE : not(e));

function compared(left: Expr, op: Comparison, right: Expr, at: Evaluator): Expr {
  if (!R.isClosed(left) || !R.isClosed(right) || infinitySign(left) || infinitySign(right))
    return compare(left, op, right);
  const gap = R.minus(left, right);
  const isRounding = at.approximate && Math.abs(R.ballOf(gap).value) < ROUNDING;
  return HOLDS[op](isRounding ? 0 : R.signOf(gap)) ? TRUE : FALSE;
}

function comparison({ left, op, right }: ExprOf<"compare">, at: Evaluator): Expr {
  const [a, b] = [M.partsOf(at.value(left)), M.partsOf(at.value(right))];
  const each = (sign: Comparison): Expr[] => a.map((part, i) => compared(part, sign, b[i]!, at));
  if (op === "=") return all(each("="));
  if (op === "!=") return any(each("!="));
  // An order holds only between real numbers.
  return all([compared(a[0]!, op, b[0]!, at), compared(a[1]!, "=", ZERO, at), compared(b[1]!, "=", ZERO, at)]);
}

function isWhole(e: ExprOf<"integer">, at: Evaluator): Expr {
  const { re, im } = at.scalar(e.of);
  return all([
    re.kind === "num" ? (re.d === 1n ? TRUE : FALSE) : { kind: "integer", of: re },
    compared(im, "=", ZERO, at),
  ]);
}

function cases(e: ExprOf<"cases">, at: Evaluator): M.Matrix {
  const [conditions, values]: [Expr[], M.Matrix[]] = [[], []];
  for (const [i, written] of e.conditions.entries()) {
    const condition = at.real(written);
    if (isFalse(condition)) continue;
    conditions.push(condition);
    values.push(at.value(e.values[i]!));
    if (isTrue(condition)) break;
  }
  if (values.length === 0) throw new R.NoValue(false);
  if (isTrue(conditions[0]!)) return values[0]!;
  const part = (parts: readonly Expr[]): Expr => ({ kind: "cases", conditions, values: parts });
  return M.map(values[0]!, (_, i) => {
    const entries = values.map(({ entries }) => entries[i]!);
    return {
      re: part(entries.map(({ re }) => re)),
      im: entries.every(C.isReal) ? ZERO : part(entries.map(({ im }) => im)),
    };
  });
}

const between =
  (lower: Expr, upper: Expr, op: "<" | "<="): ((x: Expr) => Expr[]) =>
  (x) => [
    ...(infinitySign(lower) ? [] : [compare(lower, op, x)]),
    ...(infinitySign(upper) ? [] : [compare(x, op, upper)]),
  ];

function integral(e: ExprOf<"integral">, at: Evaluator): M.Matrix {
  const [lower, upper] = [at.real(e.lower), at.real(e.upper)];
  const isOrdered = infinitySign(upper) > 0 || infinitySign(lower) < 0 || at.knows(compare(lower, "<=", upper));
  return at.varying(e.variable, isOrdered ? between(lower, upper, "<") : () => [], (variable) =>
    M.mapParts(at.value(e.body), (body) => ({ ...e, variable, body, lower, upper })),
  );
}

/** The terms of a sum or a product, if they are few. */
function termsOf(e: ExprOf<"sum" | "product">, at: Evaluator): M.Matrix[] | undefined {
  const [first, last] = [at.whole(e.lower), at.whole(e.upper)];
  if (first === undefined || last === undefined || last - first >= MAX_TERMS) return undefined;
  if (last < first) throw new R.NoValue(true);
  return M.upTo(last - first + 1).map((i) => at.with(e.variable, M.ofReal(num(first + i)), () => at.value(e.body)));
}

function ranged(e: ExprOf<"sum" | "product" | "extremum">, at: Evaluator): M.Matrix {
  const [lower, upper] = [at.real(e.lower), at.real(e.upper)];
  const whole = (of: Expr): Expr[] => (e.kind === "extremum" ? [] : [{ kind: "integer", of }]);
  return at.varying(
    e.variable,
    (x) => [...whole(x), ...between(lower, upper, "<=")(x)],
    (variable) =>
      e.kind === "sum"
        ? M.mapParts(at.value(e.body), (body) => ({ ...e, variable, body, lower, upper }))
        : M.ofReal({ ...e, variable, body: at.real(e.body), lower, upper }),
  );
}

function limit(e: ExprOf<"limit">, at: Evaluator): M.Matrix {
  if (at.setting.types.get(e.variable)?.complex) throw new Undecided("a limit in a complex variable is not supported");
  const to = at.real(e.to);
  const side = (x: Expr): Expr[] => (e.side ? [compare(x, e.side === "left" ? "<" : ">", to)] : []);
  return at.varying(e.variable, side, (variable) =>
    M.mapParts(at.value(e.body), (body) => ({ ...e, variable, body, to })),
  );
}

function bar(e: ExprOf<"bar">, at: Evaluator): M.Matrix {
  const valueAt = (end: Expr): M.Matrix =>
    infinitySign(end)
      ? limit({ kind: "limit", variable: e.variable, body: e.body, to: end }, at)
      : at.with(e.variable, at.value(end), () => at.value(e.body));
  return e.lower ? M.minus(valueAt(e.upper), valueAt(e.lower)) : valueAt(e.upper);
}

function antiderivative(e: ExprOf<"antiderivative">, at: Evaluator): M.Matrix {
  const { re, im } = at.scalar({ kind: "sym", name: e.variable });
  if (re.kind !== "sym" || !R.isZero(im))
    throw new Undecided("this indefinite integral is not supported; give its limits");
  return M.mapParts(at.value(e.body), (body) => ({ ...e, variable: re.name, body }));
}

export const values: Values = {
  num: (e) => M.ofReal(e),
  const: (e) => M.ofReal(e),
  sym: ({ name }, at) => at.bound.get(name) ?? at.unknowns.symbol(name, at.setting.types.get(name), at),
  apply: (e, at) =>
    at.unknowns.applied(
      e,
      e.args.map((arg) => at.value(arg)),
      at,
    ),
  add: ({ terms }, at) => terms.map((term) => at.value(term)).reduce(M.plus),
  mul: ({ factors }, at) => factors.map((factor) => at.value(factor)).reduce(M.times),
  pow: ({ base, exponent }, at) => M.ofReal(R.power(at.real(base), at.real(exponent))),
  call: ({ name, args }, at) =>
    M.ofReal(
      R.applied(
        name,
        args.map((arg) => at.real(arg)),
      ),
    ),
  compare: (e, at) => M.ofReal(comparison(e, at)),
  and: ({ terms }, at) => M.ofReal(all(terms.map((term) => at.real(term)))),
  or: ({ terms }, at) => M.ofReal(any(terms.map((term) => at.real(term)))),
  not: ({ condition }, at) => M.ofReal(negation(at.real(condition))),
  integer: (e, at) => M.ofReal(isWhole(e, at)),
  indicator: (e, at) => {
    const condition = at.real(e.condition);
    return M.ofReal(isTrue(condition) ? ONE : isFalse(condition) ? ZERO : indicator(condition));
  },
  cases,
  integral,
  antiderivative,
  sum: (e, at) => termsOf(e, at)?.reduce(M.plus) ?? ranged(e, at),
  product: (e, at) => termsOf(e, at)?.reduce(M.times) ?? ranged(e, at),
  extremum: ranged,
  limit,
  bar,
};
