// The second opinion: an interpreter over decimal.js that shares no arithmetic with the compiled code.

import { add, infinitySign, isNum, ONE, pow } from "../../expr/build.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { mathFunction } from "../../expr/functions.js";
import { attempt, Undecided } from "../../expr/limits.js";
import { serialize } from "../../expr/serialize.js";
import { freeSymbols } from "../../expr/traverse.js";
import { Run, SECOND_METHOD } from "../analysis/run.js";
import { isKnown, isUndefined, ULP } from "../ball.js";
import { Program } from "../evaluate/program.js";
import { isBorneOut } from "../independent/index.js";
import { accepts } from "../problem/logic.js";
import { type Big, type BigBall, logSum, magnitude, NoValue, signOf, tooClose } from "./big.js";
import { type Calculator, isPrimitive } from "./calculator.js";
import { specialValue } from "./formulas.js";

const MAX_TERMS = 2000;

export class Interpreter {
  private readonly known = new Map<string, BigBall>();

  constructor(
    readonly calculator: Calculator,
    private readonly values: ReadonlyMap<string, BigBall>,
  ) {}

  /** Throws NoValue where `e` has none, and Undecided where the precision does not suffice. */
  value(e: Expr): BigBall {
    const key = serialize(e);
    const ball = this.known.get(key) ?? this.compute(e);
    this.known.set(key, ball);
    return ball;
  }

  private compute(e: Expr): BigBall {
    const c = this.calculator;
    switch (e.kind) {
      case "num":
        return c.divide(c.exact(`${e.n}`), c.exact(`${e.d}`));
      case "sym":
        return this.values.get(e.name)!;
      case "const":
        if (e.name === "pi") return c.pi();
        throw tooClose();
      case "add":
        return e.terms.reduce((sum, term) => c.add(sum, this.value(term)), c.exact(0));
      case "mul":
        return gatesOf(e).some((gate) => this.truth(gate) === false) ? c.exact(0) : this.product(e.factors);
      case "pow":
        return this.power(e);
      case "call":
        return this.call(e);
      case "indicator": {
        const holds = this.truth(e.condition);
        if (holds === undefined) throw tooClose();
        return c.exact(holds ? 1 : 0);
      }
      case "cases":
        return this.cases(e, 0);
      case "sum":
      case "product":
        return (!infinitySign(e.lower) && !infinitySign(e.upper) && this.finite(e)) || this.compiled(e);
      case "bar":
        return this.bar(e) ?? this.compiled(e);
      default:
        return this.compiled(e);
    }
  }

  private truth(e: Expr): boolean | undefined {
    if (e.kind === "not") {
      const inner = this.truth(e.condition);
      return inner === undefined ? undefined : !inner;
    }
    if (e.kind === "and" || e.kind === "or") {
      let result: boolean | undefined = e.kind === "and";
      for (const term of e.terms) {
        const holds = this.truth(term);
        if (holds === (e.kind === "or")) return holds;
        if (holds === undefined) result = undefined;
      }
      return result;
    }
    if (e.kind === "integer") {
      const x = this.value(e.of);
      const sign = signOf({ value: x.value.minus(x.value.round()), radius: x.radius });
      return sign === undefined ? undefined : sign === 0;
    }
    if (e.kind !== "compare") throw new Undecided(`this ${e.kind} is not a condition`);
    const endless = infinitySign(e.left) - infinitySign(e.right);
    const sign = endless || signOf(this.calculator.subtract(this.value(e.left), this.value(e.right)));
    return sign === undefined ? undefined : accepts(e.op, sign);
  }

  /** Divides by numerals last, so that 6/3 comes out exact. */
  private product(factors: readonly Expr[]): BigBall {
    const c = this.calculator;
    let [top, bottom] = [c.exact(1), 1n];
    for (const factor of factors) {
      const folded = factor.kind === "pow" && isNum(factor.exponent, -1) ? pow(factor.base, -1) : factor;
      top = c.multiply(top, folded.kind === "num" ? c.exact(`${folded.n}`) : this.value(factor));
      if (folded.kind === "num") bottom *= folded.d;
    }
    return c.divide(top, c.exact(`${bottom}`));
  }

  private cases(e: ExprOf<"cases">, from: number): BigBall {
    if (from === e.conditions.length) throw new NoValue();
    const holds = this.truth(e.conditions[from]!);
    if (holds !== undefined) return holds ? this.value(e.values[from]!) : this.cases(e, from + 1);
    const [a, b] = [valued(() => this.value(e.values[from]!)), valued(() => this.cases(e, from + 1))];
    if (!a || !b) throw tooClose();
    return { value: a.value, radius: logSum(a.radius, b.radius, magnitude(a.value.minus(b.value))) };
  }

  private power({ base, exponent }: ExprOf<"pow">): BigBall {
    const c = this.calculator;
    const y = this.value(exponent);
    const whole = y.radius === -Infinity && y.value.isInteger() && y.value.e < 30;
    if (isNum(exponent, -1) && this.hasGammaPole(base)) return c.exact(0);
    const x = this.value(base);
    if (whole) return c.integerPower(x, BigInt(y.value.toFixed()));
    if (exponent.kind === "num" && exponent.d === 2n) return c.integerPower(c.squareRoot(x), exponent.n);
    const sign = signOf(x);
    if (!sign) {
      if (signOf(y) === 1) return { value: x.value.times(0), radius: (x.radius + 1) * y.value.toNumber() * 0.99 };
      throw sign === 0 && signOf(y) === -1 ? new NoValue() : tooClose();
    }
    const size = c.primitive("exp", c.multiply(y, c.primitive("ln", sign < 0 ? c.negate(x) : x)));
    if (sign > 0) return size;
    const [top, bottom] = exponent.kind === "num" ? [exponent.n, exponent.d] : fractionOf(y);
    if (bottom % 2n === 0n) throw new NoValue();
    return top % 2n === 0n ? size : c.negate(size);
  }

  private hasGammaPole(e: Expr): boolean {
    if (e.kind === "mul") return e.factors.some((factor) => this.hasGammaPole(factor));
    if (e.kind !== "call" || (e.name !== "gamma" && e.name !== "factorial")) return false;
    const x = this.value(e.name === "gamma" ? e.args[0]! : add(e.args[0]!, ONE));
    return x.radius === -Infinity && x.value.isInteger() && x.value.lte(0);
  }

  private call(e: ExprOf<"call">): BigBall {
    const c = this.calculator;
    const [x, k] = e.args.map((arg) => this.value(arg)) as [BigBall, BigBall?];
    const count = (ball: BigBall): number | undefined =>
      ball.radius === -Infinity && ball.value.isInteger() && ball.value.abs().lte(MAX_TERMS)
        ? ball.value.toNumber()
        : undefined;
    const whole = count(k ?? x);
    if (e.name === "gamma" && whole !== undefined && whole > 0) return this.falling(c.exact(whole - 1), whole - 1);
    if (e.name === "binomial" && whole !== undefined) {
      return whole < 0 ? c.exact(0) : c.divide(this.falling(x, whole), this.falling(k!, whole));
    }
    if (e.name === "arcsin") {
      const cosine = c.squareRoot(c.subtract(c.exact(1), c.multiply(x, x)));
      return c.multiply(c.exact(2), c.primitive("arctan", c.divide(x, c.add(c.exact(1), cosine))));
    }
    if (e.name === "floor") {
      if (signOf({ value: x.value.minus(x.value.round()), radius: x.radius }) === undefined) throw tooClose();
      return { value: x.value.floor(), radius: -Infinity };
    }
    if (isPrimitive(e.name)) return c.primitive(e.name, x);
    const { definition, special } = mathFunction(e.name);
    return definition ? this.value(definition(...e.args)) : special ? this.special(e) : this.compiled(e);
  }

  private special({ name, args }: ExprOf<"call">): BigBall {
    const { domain, evaluate } = mathFunction(name);
    const balls = args.map((arg) => this.value(arg));
    // A domain is where the kernel may use the function, which can have values beyond it.
    const isInside = domain ? this.truth(domain(...args)) : true;
    if (!isInside && Number.isNaN(evaluate!(...balls.map(({ value }) => value.toNumber()))))
      throw isInside === false ? new NoValue() : tooClose();
    return specialValue(name, balls, this.calculator, (e, calculator, values) =>
      new Interpreter(calculator, values).value(e),
    );
  }

  private falling(x: BigBall, factors: number): BigBall {
    const c = this.calculator;
    let product = c.exact(1);
    for (let i = 0; i < factors; i++) product = c.multiply(product, c.subtract(x, c.exact(i)));
    return product;
  }

  private bodyAt(e: { body: Expr; variable: string }, x: BigBall): BigBall {
    return new Interpreter(this.calculator, new Map(this.values).set(e.variable, x)).value(e.body);
  }

  private finite(e: ExprOf<"sum" | "product">): BigBall | undefined {
    const c = this.calculator;
    const [from, to] = [e.lower, e.upper].map((end) => this.value(end).value.toNumber()) as [number, number];
    if (!Number.isInteger(from) || !Number.isInteger(to) || to - from > MAX_TERMS) return undefined;
    let result = c.exact(e.kind === "sum" ? 0 : 1);
    for (let k = from; k <= to; k++) {
      const term = this.bodyAt(e, c.exact(k));
      result = e.kind === "sum" ? c.add(result, term) : c.multiply(result, term);
    }
    return result;
  }

  private bar(e: ExprOf<"bar">): BigBall | undefined {
    const at = (end: Expr): BigBall => this.bodyAt(e, this.value(end));
    return attempt(() => valued(() => (e.lower ? this.calculator.subtract(at(e.upper), at(e.lower)) : at(e.upper))));
  }

  /** Integrals, series and limits are too slow in high precision, so they go by the second method and mathjs. */
  private compiled(e: Expr): BigBall {
    const names = [...freeSymbols(e)];
    const balls = names.map((name) => this.values.get(name)!);
    const values = balls.map(({ value }) => value.toNumber());
    const errors = balls.map(
      ({ value, radius }, i) => 10 ** radius + (value.isInteger() && value.e < 15 ? 0 : ULP * Math.abs(values[i]!)),
    );
    const program = programs.get(e) ?? new Program([e], names);
    programs.set(e, program);
    const run = new Run(SECOND_METHOD);
    const ball = program.at(values, run, errors)[0]!;
    const { divergence, body } = run;
    if (!isUndefined(ball) && !isKnown(ball)) throw tooClose();
    if (!isBorneOut(e, new Map(names.map((name, i) => [name, values[i]!])), ball, body))
      throw new Undecided("mathjs does not bear out the value");
    if (isUndefined(ball)) throw new NoValue(divergence);
    return this.calculator.fromBall(ball);
  }
}

const programs = new WeakMap<Expr, Program>();

const gatesOf = (e: Expr): Expr[] =>
  e.kind === "mul" ? e.factors.flatMap(gatesOf) : e.kind === "indicator" ? [e.condition] : [];

function valued(compute: () => BigBall): BigBall | undefined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof NoValue) return undefined;
    throw error;
  }
}

/** An exponent as a fraction. One that is inexact and near no simple fraction is irrational, and gives no power. */
function fractionOf({ value, radius }: BigBall): [bigint, bigint] {
  if (Math.abs(value.e) > 12 || radius > -20) throw tooClose();
  const [top, bottom] = value.toFraction(radius === -Infinity ? undefined : 1_000_000) as [Big, Big];
  if (radius === -Infinity) return [BigInt(top.toFixed()), BigInt(bottom.toFixed())];
  throw magnitude(value.minus(top.div(bottom))) > radius + 1 ? new NoValue() : tooClose();
}
