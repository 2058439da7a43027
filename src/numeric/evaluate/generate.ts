import { add, infinitySign, isNum, ONE } from "../../expr/build.js";
import type { Comparison, Expr, ExprOf, Num } from "../../expr/expr.js";
import { mathFunction } from "../../expr/functions.js";
import { Undecided } from "../../expr/limits.js";
import { serialize } from "../../expr/serialize.js";
import { HUGE, TINY, ULP } from "../ball.js";
import { analyticCall } from "./analytic.js";
import type { Emitter } from "./emitter.js";
import { Scope, type Slot } from "./scope.js";
import { factorsOf, isElementary, toNumber, withExponentialInside } from "./shape.js";

const ACCEPTED: Readonly<Record<Comparison, number>> = { "<": 1, "=": 2, "<=": 3, ">": 4, "!=": 5, ">=": 6 };

/** Turns expressions into code, computing each distinct part once. */
export class Generator {
  readonly root: Scope;

  constructor(
    readonly code: Emitter,
    readonly tolerance: number,
  ) {
    this.root = code.root;
  }

  /** `guard` is a condition without which the result is not used, so that an integral can be skipped. */
  slot(e: Expr, scope: Scope, guard?: Slot): Slot {
    if (e.kind === "sym") return scope.lookup(e.name);
    if (e.kind === "num") return this.numeral(e);
    const home = scope.homeOf(e);
    const usable = guard && guard.scope.depth <= home.depth && !isElementary(e) ? guard : undefined;
    const key = serialize(e);
    const guardedKey = usable ? `${usable.value}?${key}` : key;
    const slot = home.computed.get(key) ?? home.computed.get(guardedKey) ?? this.emit(e, home, usable);
    home.computed.set(guardedKey, slot);
    return slot;
  }

  /** Code for how large `e` would be if none of its terms cancelled. */
  size(e: Expr): string {
    if (e.kind === "add") return `(${e.terms.map((term) => this.size(term)).join("+") || 0})`;
    const factors = e.kind === "mul" ? factorsOf(e) : [];
    const cancels = factors.some((factor) => factor.kind === "add" || !isElementary(factor));
    if (cancels && factors.every(({ kind }) => kind !== "indicator")) {
      return `(${factors.map((factor) => this.size(factor)).join("*")})`;
    }
    const slot = this.slot(e, this.root);
    return slot.size ?? `Math.abs(${slot.value})`;
  }

  /** A function of `variable` that returns `body`, as code that is valid in `scope`. */
  closure(body: Expr, variable: string, scope: Scope, hot: boolean): string {
    const inner = new Scope(scope, hot);
    inner.variables.set(
      variable,
      this.code.define(inner, "register[0]", () => "register[1]"),
    );
    const { value, error } = this.slot(body, inner);
    return `()=>{${inner.lines.join("\n")}\nregister[0]=${value};register[1]=${error};}`;
  }

  private numeral(e: Num): Slot {
    const value = toNumber(e);
    if (Math.abs(value) > HUGE) return this.code.constant(Math.sign(value) * HUGE, Infinity);
    const exact = (e.d & (e.d - 1n)) === 0n && Number.isSafeInteger(Number(e.n)) && e.d < 2n ** 100n;
    return this.code.constant(value, exact ? 0 : 2 * ULP * Math.abs(value) + (Math.abs(value) < TINY ? TINY : 0));
  }

  private emit(e: Expr, scope: Scope, guard: Slot | undefined): Slot {
    const { code } = this;
    const of = (part: Expr): Slot => this.slot(part, scope, guard);
    const all = (conditions: Slot[]): Slot => conditions.reduce((a, b) => code.call("both", a, b), code.constant(1));
    switch (e.kind) {
      case "const":
        return e.name === "pi" ? code.constant(Math.PI, ULP) : code.constant(HUGE, Infinity);
      case "add":
        return e.terms.length === 0 ? code.constant(0) : code.fold(e.terms.map(of), (a, b) => code.add(a, b));
      case "mul":
        return this.product(scope.parent ? withExponentialInside(factorsOf(e)) : factorsOf(e), scope, guard);
      case "pow":
        return this.power(e, of);
      case "call":
        return this.call(e, of);
      case "indicator":
        return of(e.condition);
      case "cases":
        return e.conditions.reduceRight((otherwise, condition, i) => {
          const test = of(condition);
          return code.choose(test, this.slot(e.values[i]!, scope, test), otherwise);
        }, code.constant(NaN));
      case "compare": {
        const side = (part: Expr): Slot => (infinitySign(part) ? code.constant(infinitySign(part) * 1e308) : of(part));
        return code.call("comparison", side(e.left), side(e.right), `${ACCEPTED[e.op]}`);
      }
      case "and":
        return all(e.terms.map(of));
      case "or":
        return code.not(all(e.terms.map((term) => code.not(of(term)))));
      case "not":
        return code.not(of(e.condition));
      case "integer":
        return code.call("isInteger", of(e.of));
      default:
        return this.analytic(e, scope, guard);
    }
  }

  /** A false indicator makes the product 0 even where another factor is undefined. */
  private product(factors: readonly Expr[], scope: Scope, guard: Slot | undefined): Slot {
    const { code } = this;
    const gates = factors.filter(({ kind }) => kind === "indicator").map((gate) => this.slot(gate, scope, guard));
    const gate = gates.length > 0 ? code.fold(gates, (a, b) => code.call("both", a, b)) : undefined;
    const rest = factors.filter((factor) => factor.kind !== "indicator" && !isNum(factor, -1) && !isNum(factor, 1));
    const slots = rest.map((factor) => this.slot(factor, scope, gate ?? guard));
    const unsigned = slots.length > 0 ? code.fold(slots, (a, b) => code.multiply(a, b)) : code.constant(1);
    const signed = factors.filter((factor) => isNum(factor, -1)).length % 2 ? code.negate(unsigned) : unsigned;
    return gate ? code.choose(gate, signed, code.constant(0)) : signed;
  }

  private power({ base, exponent }: ExprOf<"pow">, of: (part: Expr) => Slot): Slot {
    const { code } = this;
    if (exponent.kind !== "num") return code.call("power", of(base), of(exponent));
    const { n, d } = exponent;
    if (isNum(exponent, -1) && base.kind === "call" && (base.name === "gamma" || base.name === "factorial")) {
      return code.call("inverseGamma", of(base.name === "gamma" ? base.args[0]! : add(base.args[0]!, ONE)));
    }
    if (d > 2n && d % 2n === 1n) return code.call("oddRoot", of(base), of(exponent), n % 2n === 0n ? "1" : "(-1)");
    if (d > 2n || n === 0n || n > 4n || n < -4n) return code.call("power", of(base), of(exponent));
    const root = d === 2n ? code.call("squareRoot", of(base)) : of(base);
    const factor = n < 0n ? code.call("reciprocal", root) : root;
    return Array.from({ length: Math.abs(Number(n)) }, () => factor).reduce((a, b) => code.multiply(a, b));
  }

  private call({ name, args }: ExprOf<"call">, of: (part: Expr) => Slot): Slot {
    const { code } = this;
    const entry = mathFunction(name);
    const { evaluate, definition } = entry;
    if (!evaluate && definition) return of(definition(...args));
    if (!evaluate) throw new Undecided(`the function ${name} cannot be evaluated`);
    const slots = args.map(of);
    if (entry.special) return code.call("special", code.external(entry), ...slots);
    const x = slots[0]!;
    switch (name) {
      case "exp":
        return code.exponential(x);
      case "ln":
        return code.call("logarithm", x);
      case "Phi":
        return code.call("normal", x);
      case "abs":
        return code.absolute(x);
      case "positivePart":
        return code.call("larger", x, code.constant(0));
      case "max":
        return code.fold(slots, (a, b) => code.call("larger", a, b));
      case "min":
        return code.fold(slots, (a, b) => code.negate(code.call("larger", code.negate(a), code.negate(b))));
      case "sin":
      case "cos":
        return code.call("wave", code.external(evaluate), x);
      case "floor":
      case "ceil":
      case "sign":
        return code.call("stepped", code.external(evaluate), x);
      default:
        return code.call(slots.length === 1 ? "sampled" : "sampledMany", code.external(evaluate), ...slots);
    }
  }

  private analytic(e: Expr, scope: Scope, guard: Slot | undefined): Slot {
    const call = analyticCall(e, scope, this);
    const { value: estimate } = this.code.fresh(scope);
    const skip = guard ? `${guard.value}===0&&${guard.error}===0?NOTHING:` : "";
    scope.lines.push(`const ${estimate}=${skip}${call};`);
    return { ...this.code.define(scope, `${estimate}.value`, () => `${estimate}.error`), size: `${estimate}.size` };
  }
}
