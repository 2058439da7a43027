// The same by mathjs. A condition is 1 or 0.
import { infinitySign } from "../../expr/build.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { mathFunction } from "../../expr/functions.js";
import { Undecided } from "../../expr/limits.js";
import type { SecondValues } from "../core/kind.js";
import type { Entry, Grid, Second } from "../core/second.js";
import { upTo } from "../value/matrix.js";
import { NoValue } from "../value/real.js";
import { HOLDS } from "./values.js";

const MAX_TERMS = 2000;
const TIE = 1e-9;

const NAMES: Readonly<Record<string, string>> = {
  ln: "log",
  arcsin: "asin",
  arccos: "acos",
  arctan: "atan",
  arsinh: "asinh",
  arcosh: "acosh",
  artanh: "atanh",
  ...Object.fromEntries("exp sin cos tan sinh cosh tanh abs gamma erf".split(" ").map((name) => [name, name])),
};

/** A real number where the claim is about real numbers, and never on the lower side of a cut by rounding. */
export function checked(z: Entry, { math, complex }: Second): Grid {
  const [re, im] = [math.re(z), math.im(z)];
  if (!complex && im !== 0) throw new NoValue(false);
  if (!Number.isFinite(re + im)) throw new NoValue(true);
  return [[Math.abs(im) <= 1e-15 * Math.abs(re) ? re : z]];
}

function called({ name, args }: ExprOf<"call">, at: Second): Grid {
  const values = args.map((arg) => checked(at.scalar(arg), at)[0]![0]!);
  const own = (at.math as unknown as Record<string, (z: Entry) => Entry>)[NAMES[name] ?? ""];
  if (own) return checked(own(values[0]!), at);
  const { definition, evaluate } = mathFunction(name);
  if (evaluate && values.every((z) => typeof z === "number")) return checked(evaluate(...values), at);
  if (definition) return at.value(definition(...args));
  throw new Undecided(`mathjs has no ${name}`);
}

function power({ base, exponent }: ExprOf<"pow">, at: Second): Grid {
  const [x, y] = [base, exponent].map((part) => checked(at.scalar(part), at)[0]![0]!);
  const isOddRoot = typeof x === "number" && x < 0 && exponent.kind === "num" && exponent.d % 2n === 1n;
  if (isOddRoot && !at.complex) return [[(exponent.n % 2n === 0n ? 1 : -1) * (-x) ** (y as number)]];
  return checked(
    at.math.pow(typeof x === "number" && x < 0 && !Number.isInteger(y) ? at.math.complex(x, 0) : x!, y!),
    at,
  );
}

const endOf = (e: Expr, at: Second): number => infinitySign(e) * Infinity || at.real(e);

/** Double-exponential quadrature. It abstains unless two steps agree. */
function integral(e: ExprOf<"integral">, at: Second): Grid {
  const [a, b] = [endOf(e.lower, at), endOf(e.upper, at)];
  const place = (t: number): [x: number, slope: number] => {
    const [u, du] = [(Math.PI / 2) * Math.sinh(t), (Math.PI / 2) * Math.cosh(t)];
    if (Number.isFinite(a + b)) return [a + (b - a) / (1 + Math.exp(-2 * u)), ((b - a) * du) / (2 * Math.cosh(u) ** 2)];
    if (Number.isFinite(a)) return [a + Math.sign(b) * Math.exp(u), Math.sign(b) * du * Math.exp(u)];
    if (Number.isFinite(b)) return [b + Math.sign(a) * Math.exp(u), -Math.sign(a) * du * Math.exp(u)];
    return [Math.sinh(u), Math.sign(b) * du * Math.cosh(u)];
  };
  const [step, count] = [1 / 48, 144];
  const terms = upTo(2 * count + 1).flatMap((i): [Grid, number][] => {
    const [x, slope] = place((i - count) * step);
    try {
      return [
        [
          at.times(
            [[slope * step]],
            at.with(e.variable, [[x]], () => at.value(e.body)),
          ),
          i,
        ],
      ];
    } catch (error) {
      // Far out, an overflow stands for a term that is too small to count.
      if (error instanceof NoValue && Math.abs(i - count) > count / 3) return [];
      throw error instanceof NoValue ? new Undecided("the second quadrature met a pole") : error;
    }
  });
  const fine = at.total(terms.map(([term]) => term));
  const coarse = at.times([[2]], at.total(terms.filter(([, i]) => i % 2 === 0).map(([term]) => term)));
  if (!(at.largest(at.math.subtract(fine, coarse)) <= 1e-6 * (at.largest(fine) + 1e-6)))
    throw new Undecided("the second quadrature does not settle");
  return fine;
}

function terms(e: ExprOf<"sum" | "product">, at: Second): Grid[] {
  const [first, last] = [endOf(e.lower, at), endOf(e.upper, at)];
  if (!(last >= first && last - first < MAX_TERMS)) throw new Undecided("mathjs cannot take this many terms");
  return upTo(last - first + 1).map((i) => at.with(e.variable, [[first + i]], () => at.value(e.body)));
}

const truth = (holds: boolean): Grid => [[Number(holds)]];

export const second: SecondValues = {
  num: ({ n, d }) => [[Number(n) / Number(d)]],
  const: ({ name }) => (name === "pi" ? [[Math.PI]] : undefined),
  sym: ({ name }, at) => at.bound.get(name) ?? at.unknowns.symbol(name, at),
  apply: (e, at) =>
    at.unknowns.applied(
      e,
      e.args.map((arg) => at.value(arg)),
      at,
    ),
  add: (e, at) => at.total(e.terms.map((term) => at.value(term))),
  mul: ({ factors }, at) => factors.map((factor) => at.value(factor)).reduce((a, b) => at.times(a, b)),
  pow: power,
  call: called,
  compare: ({ left, op, right }, at) => {
    const gap = at.math.subtract(at.value(left), at.value(right));
    return truth(HOLDS[op](at.largest(gap) < TIE ? 0 : Math.sign(at.math.re(gap[0]![0]!)) || 1));
  },
  and: (e, at) => truth(e.terms.every((term) => at.real(term) === 1)),
  or: (e, at) => truth(e.terms.some((term) => at.real(term) === 1)),
  not: ({ condition }, at) => truth(at.real(condition) === 0),
  integer: ({ of }, at) => truth(Number.isInteger(at.scalar(of))),
  indicator: ({ condition }, at) => at.value(condition),
  cases: (e, at) => {
    const value = e.values[e.conditions.findIndex((condition) => at.real(condition) === 1)];
    if (!value) throw new NoValue(false);
    return at.value(value);
  },
  integral,
  sum: (e, at) => at.total(terms(e, at)),
  product: (e, at) => terms(e, at).reduce((a, b) => at.times(a, b)),
  bar: (e, at) => {
    const valueAt = (end: Expr): Grid => at.with(e.variable, at.value(end), () => at.value(e.body));
    return e.lower ? at.math.subtract(valueAt(e.upper), valueAt(e.lower)) : valueAt(e.upper);
  },
};
