// An arbitrary function or sequence becomes one smooth family, whose coefficients are drawn like any other symbol.
import { add, call, div, exp, mul, neg, num, ONE, PI, pow, sub, sym, ZERO } from "../../expr/build.js";
import { differentiate } from "../../expr/differentiate.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { toLatex } from "../../expr/print.js";
import { freeSymbols, rewrite, substitute } from "../../expr/traverse.js";
import { fromNumber } from "../evaluate/shape.js";
import type { Point } from "../result.js";

// No name in a document starts with a space.
const PREFIX = " ";
export const isCoefficient = (name: string): boolean => name.startsWith(PREFIX);

/** Most instances are bounded, so that expectations exist. Some decay, for infinite ranges, and some grow. */
export function coefficientChoices(name: string): readonly number[] | undefined {
  if (name.startsWith(`${PREFIX}decay`)) return [0, 0.5];
  return name.startsWith(`${PREFIX}growth`) ? [0, 0, 0, 1] : undefined;
}

const LETTERS = ["x", "y", "z"];

export class Instances {
  private readonly used = new Map<string, { name: string; params: string[]; body: Expr; subscript: boolean }>();

  /**
   * `endless`: the problem has an infinite range, so instances that decay are needed too. `rippled`: it is an
   * inequality, which may rest on a function doing little between the points at which it is looked at.
   */
  constructor(
    private readonly endless: boolean,
    private readonly rippled = false,
  ) {}

  get isEmpty(): boolean {
    return this.used.size === 0;
  }

  instantiate(e: Expr): Expr {
    return rewrite(e, (node) => (node.kind === "apply" ? this.applied(node) : node));
  }

  /** Each instance in LaTeX, with the coefficients that `point` gives. */
  describe(point: Point): Record<string, string> {
    const values = new Map(Object.entries(point).map(([name, value]) => [name, fromNumber(value)]));
    for (const name of values.keys()) if (!isCoefficient(name)) values.delete(name);
    const entries = [...this.used.values()].map(({ name, params, body, subscript }) => {
      const head = toLatex({ kind: "apply", name, args: params.map(sym), subscript });
      // A coefficient that a derivative removed has no value, and any will do.
      const unused = [...freeSymbols(body)].filter((own) => isCoefficient(own) && !values.has(own));
      const all = new Map<string, Expr>([...values, ...unused.map((own) => [own, ZERO] as const)]);
      return [head, toLatex(rewrite(substitute(body, all), folded))];
    });
    return Object.fromEntries(entries);
  }

  private applied({ name, args, orders, subscript = false }: ExprOf<"apply">): Expr {
    const key = `${name}/${args.length}`;
    const params = args.map((_, i) => (args.length > 3 ? `x_${i + 1}` : (subscript ? ["i", "j", "k"] : LETTERS)[i]!));
    const entry = this.used.get(key) ?? { name, params, body: this.family(key, params.map(sym)), subscript };
    this.used.set(key, entry);
    let { body } = entry;
    entry.params.forEach((param, i) => {
      for (let order = 0; order < (orders?.[i] ?? 0); order++) body = differentiate(body, param);
    });
    return substitute(body, new Map(entry.params.map((param, i) => [param, args[i]!])));
  }

  /** A step and a bump, along different directions: no symmetry, no monotony, and no vanishing derivative. */
  private family(key: string, xs: readonly Expr[]): Expr {
    const coefficient = (role: string): Expr => sym(`${PREFIX}${role} of ${key}`);
    const line = (role: string): Expr => add(...xs.map((x, i) => (i === 0 ? x : mul(coefficient(`${role} ${i}`), x))));
    const shape = add(
      coefficient("level"),
      mul(coefficient("step"), call("arctan", line("step"))),
      div(coefficient("bump"), add(ONE, pow(sub(line("bump"), coefficient("centre")), 2))),
      mul(coefficient("growth"), line("step")),
      ...(this.rippled && !this.endless ? [1, 2] : []).map((k) =>
        mul(coefficient(`ripple ${k}`), call("sin", mul(num(k), PI, line("bump")))),
      ),
    );
    return this.endless ? mul(shape, exp(neg(mul(coefficient("decay"), add(...xs.map((x) => pow(x, 2))))))) : shape;
  }
}

function folded(e: Expr): Expr {
  if (e.kind === "add") return add(...e.terms);
  if (e.kind === "mul") return mul(...e.factors);
  return e.kind === "call" && e.name === "exp" ? exp(e.args[0]!) : e;
}
