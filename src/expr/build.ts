// Constructors that fold numerals and drop neutral elements. The parser builds literal nodes instead, so that
// nothing the author wrote, such as 0 times a divergent integral, disappears.
import type { Comparison, Expr, Num } from "./expr.js";

export function gcd(a: bigint, b: bigint): bigint {
  let x = a < 0n ? -a : a;
  for (let y = b < 0n ? -b : b; y !== 0n; ) {
    const rest = x % y;
    x = y;
    y = rest;
  }
  return x;
}

export function num(numerator: bigint | number, denominator: bigint | number = 1n): Num {
  const n = BigInt(numerator);
  const d = BigInt(denominator);
  if (d === 1n) return { kind: "num", n, d };
  if (d === 0n) throw new RangeError("a numeral cannot have the denominator 0");
  const common = d < 0n ? -gcd(n, d) : gcd(n, d);
  return { kind: "num", n: n / common, d: d / common };
}

export const ZERO: Num = num(0);
export const ONE: Num = num(1);
export const TWO: Num = num(2);
export const HALF: Num = num(1, 2);
export const MINUS_ONE: Num = num(-1);
export const PI: Expr = { kind: "const", name: "pi" };
export const INFINITY: Expr = { kind: "const", name: "infinity" };
export const MINUS_INFINITY: Expr = { kind: "mul", factors: [MINUS_ONE, INFINITY] };
export const TRUE: Expr = { kind: "and", terms: [] };
export const FALSE: Expr = { kind: "or", terms: [] };

export const sym = (name: string): Expr => ({ kind: "sym", name });
export const call = (name: string, ...args: Expr[]): Expr => ({ kind: "call", name, args });
export const apply = (name: string, ...args: Expr[]): Expr => ({ kind: "apply", name, args });
export const isNum = (e: Expr, value: number): boolean => e.kind === "num" && e.d === 1n && Number(e.n) === value;

export function add(...parts: Expr[]): Expr {
  let constant = ZERO;
  const terms: Expr[] = [];
  for (let i = 0; i < parts.length; i++) {
    const part = parts[i]!;
    const inner = part.kind === "add" ? part.terms : undefined;
    for (let j = 0; j < (inner ? inner.length : 1); j++) {
      const term = inner ? inner[j]! : part;
      if (term.kind !== "num") terms.push(term);
      else constant = num(constant.n * term.d + term.n * constant.d, constant.d * term.d);
    }
  }
  if (constant.n !== 0n || terms.length === 0) terms.push(constant);
  return terms.length === 1 ? terms[0]! : { kind: "add", terms };
}

export function mul(...parts: Expr[]): Expr {
  let constant = ONE;
  const factors: Expr[] = [];
  for (let i = 0; i < parts.length; i++) {
    const part = parts[i]!;
    const inner = part.kind === "mul" ? part.factors : undefined;
    for (let j = 0; j < (inner ? inner.length : 1); j++) {
      const factor = inner ? inner[j]! : part;
      if (factor.kind !== "num") factors.push(factor);
      else if (factor.n !== factor.d) constant = num(constant.n * factor.n, constant.d * factor.d);
    }
  }
  if (constant.n === 0n) return ZERO;
  if (constant.n !== constant.d || factors.length === 0) factors.unshift(constant);
  return factors.length === 1 ? factors[0]! : { kind: "mul", factors };
}

export function pow(base: Expr, power: Expr | number): Expr {
  const exponent = typeof power === "number" ? num(power) : power;
  if (isNum(exponent, 1)) return base;
  if (isNum(exponent, 0) || isNum(base, 1)) return ONE;
  if (base.kind === "num" && base.n !== 0n && isNum(exponent, -1)) return num(base.d, base.n);
  return { kind: "pow", base, exponent };
}

export const neg = (e: Expr): Expr => mul(MINUS_ONE, e);
export const sub = (a: Expr, b: Expr): Expr => add(a, neg(b));
export const div = (a: Expr, b: Expr): Expr => mul(a, pow(b, -1));
export const sqrt = (e: Expr): Expr => pow(e, HALF);
export const exp = (e: Expr): Expr => (isNum(e, 0) ? ONE : call("exp", e));
export const ln = (e: Expr): Expr => call("ln", e);

export const compare = (left: Expr, op: Comparison, right: Expr): Expr => ({ kind: "compare", op, left, right });
export const not = (condition: Expr): Expr => ({ kind: "not", condition });
export const indicator = (condition: Expr): Expr => ({ kind: "indicator", condition });

export function and(...parts: Expr[]): Expr {
  const terms = parts.flatMap((part) => (part.kind === "and" ? part.terms : [part]));
  return terms.length === 1 ? terms[0]! : { kind: "and", terms };
}

export function or(...parts: Expr[]): Expr {
  const terms = parts.flatMap((part) => (part.kind === "or" ? part.terms : [part]));
  return terms.length === 1 ? terms[0]! : { kind: "or", terms };
}

export function integral(body: Expr, variable: string, lower: Expr, upper: Expr): Expr {
  return { kind: "integral", variable, body, lower, upper };
}

export function ifElse(condition: Expr, then: Expr, otherwise: Expr): Expr {
  return { kind: "cases", conditions: [condition, TRUE], values: [then, otherwise] };
}

/** 1 for \infty, -1 for -\infty, and 0 for anything else. */
export function infinitySign(e: Expr): -1 | 0 | 1 {
  if (e.kind === "const") return e.name === "infinity" ? 1 : 0;
  const parts = e.kind === "mul" ? e.factors : e.kind === "add" && e.terms.length === 1 ? e.terms : [];
  let [sign, infinite] = [1, false];
  for (const part of parts) {
    if (part.kind !== "num") infinite = true;
    sign *= part.kind === "num" ? Math.sign(Number(part.n)) : infinitySign(part);
  }
  return infinite && sign !== 0 ? (sign as -1 | 1) : 0;
}
