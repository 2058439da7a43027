// Expressions as mathjs evaluates them. Nothing here is shared with the compiled code, and mathjs is loaded on first use.
import { createRequire } from "node:module";
import type { EvalFunction, MathJsInstance } from "mathjs";
import { infinitySign } from "../../expr/build.js";
import type { Comparison, Expr, ExprOf } from "../../expr/expr.js";
import { mathFunction } from "../../expr/functions.js";
import { type Budget, Undecided } from "../../expr/limits.js";

let loaded: MathJsInstance | undefined;

/** The single-file build loads in a fifth of the time. With `predictable`, a root of a negative number is NaN. */
function mathjs(): MathJsInstance {
  loaded ??= createRequire(import.meta.url)("mathjs/lib/browser/math.js").create({
    predictable: true,
  }) as MathJsInstance;
  return loaded;
}

const OPERATORS: Readonly<Record<Comparison, string>> = {
  "=": "==",
  "!=": "!=",
  "<": "<",
  "<=": "<=",
  ">": ">",
  ">=": ">=",
};

/** By our name, that of mathjs. */
const FUNCTIONS: ReadonlyMap<string, string> = new Map([
  ..."exp sin cos tan cot sec csc sinh cosh tanh abs sign floor ceil max min gamma erf"
    .split(" ")
    .map((name) => [name, name] as const),
  ...Object.entries({
    ln: "log",
    arcsin: "asin",
    arccos: "acos",
    arctan: "atan",
    arsinh: "asinh",
    arcosh: "acosh",
    artanh: "atanh",
  }),
]);

export type Binder = Extract<Expr, { variable: string }>;

/** The values of symbols, and expressions compiled against them. Only slot names and numerals reach mathjs's parser. */
export class Environment {
  private readonly scope = new Map<string, unknown>();
  private readonly slots = new Map<string, string>();
  private readonly compiled = new Map<Expr, EvalFunction>();

  constructor(
    private readonly evaluateBinder: (e: Binder) => number,
    readonly budget: Budget,
  ) {}

  set(name: string, value: number): void {
    this.scope.set(this.slotOf(name), value);
  }

  /** NaN where `e` has no real value. */
  value(e: Expr): number {
    this.budget.spend(1);
    let code = this.compiled.get(e);
    if (!code) {
      code = mathjs().compile(this.text(e));
      this.compiled.set(e, code);
    }
    try {
      const value: unknown = code.evaluate(this.scope);
      return typeof value === "number" ? value : Number.NaN;
    } catch (error) {
      if (error instanceof Undecided) throw error;
      return Number.NaN;
    }
  }

  /** `e` with the variable at `x` for the time being. */
  valueAt(e: Expr, variable: string, x: number): number {
    const slot = this.slotOf(variable);
    const outer = this.scope.get(slot);
    this.scope.set(slot, x);
    try {
      return this.value(e);
    } finally {
      this.scope.set(slot, outer ?? Number.NaN);
    }
  }

  private slotOf(name: string): string {
    if (!this.slots.has(name)) this.slots.set(name, `v${this.slots.size}`);
    return this.slots.get(name)!;
  }

  private callback(f: (...args: number[]) => number, args: readonly Expr[] = []): string {
    const slot = this.slotOf(` ${this.slots.size}`);
    this.scope.set(slot, f);
    return `${slot}(${args.map((arg) => this.text(arg))})`;
  }

  private text(e: Expr): string {
    const joined = (parts: readonly Expr[], operator: string, neutral: string): string =>
      `(${parts.map((part) => this.text(part)).join(operator) || neutral})`;
    if (infinitySign(e)) return infinitySign(e) > 0 ? "Infinity" : "(-Infinity)";
    switch (e.kind) {
      case "num":
        return e.d === 1n ? `(${e.n})` : `(${e.n}/${e.d})`;
      case "sym":
        return this.slotOf(e.name);
      case "const":
        return "pi";
      case "add":
        return joined(e.terms, "+", "0");
      case "mul": {
        // A false indicator makes the product 0 even where another factor has no value.
        const gates = e.factors.flatMap((factor) => (factor.kind === "indicator" ? [factor.condition] : []));
        const product = joined(
          e.factors.filter(({ kind }) => kind !== "indicator"),
          "*",
          "1",
        );
        return gates.length > 0 ? `(${joined(gates, " and ", "")}?${product}:0)` : product;
      }
      case "pow":
        return this.power(e);
      case "call":
        return this.call(e);
      case "indicator":
        return `(${this.text(e.condition)}?1:0)`;
      case "cases":
        return `(${e.conditions.map((condition, i) => `${this.text(condition)}?${this.text(e.values[i]!)}:`).join("")}NaN)`;
      case "compare":
        return joined([e.left, e.right], OPERATORS[e.op], "");
      case "and":
        return joined(e.terms, " and ", "true");
      case "or":
        return joined(e.terms, " or ", "false");
      case "not":
        return `(not ${this.text(e.condition)})`;
      case "integer":
        return `isInteger(${this.text(e.of)})`;
      default:
        if ("variable" in e) return this.callback(() => this.evaluateBinder(e));
        throw new Undecided(`mathjs cannot evaluate this ${e.kind}`);
    }
  }

  private power({ base, exponent }: ExprOf<"pow">): string {
    const [x, y] = [this.text(base), this.text(exponent)];
    if (exponent.kind !== "num" || exponent.d === 1n || exponent.d % 2n === 0n) return `(${x}^${y})`;
    return exponent.n % 2n === 0n ? `(abs(${x})^${y})` : `(sign(${x})*abs(${x})^${y})`;
  }

  /** What mathjs lacks comes from the table. So does Φ, whose left tail is lost in the erf of mathjs. */
  private call({ name, args }: ExprOf<"call">): string {
    const own = FUNCTIONS.get(name);
    if (own) return `${own}(${args.map((arg) => this.text(arg))})`;
    const { evaluate, definition } = mathFunction(name);
    if (definition && !["binomial", "erfc"].includes(name)) return this.text(definition(...args));
    if (!evaluate) throw new Undecided(`mathjs cannot evaluate ${name}`);
    return this.callback(evaluate, args);
  }
}
