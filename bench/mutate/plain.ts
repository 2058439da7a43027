// A deliberately plain evaluator in doubles. It shares no code with the kernel or the tester, whose verdicts it audits.
import { infinitySign } from "../../src/expr/build.js";
import { differentiate } from "../../src/expr/differentiate.js";
import type { Comparison, Expr, ExprOf } from "../../src/expr/expr.js";
import { mathFunction } from "../../src/expr/functions.js";
import { type Budget, Undecided } from "../../src/expr/limits.js";
import { replace, rewrite } from "../../src/expr/traverse.js";

export type Values = Record<string, number>;

/** A condition evaluates to 1 or 0. */
type Compiled = (at: Values) => number;

const COMPARE: Record<Comparison, (a: number, b: number) => boolean> = {
  "=": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

/** Only rounding tells them apart. */
const isTie = (a: number, b: number): boolean => Math.abs(a - b) < 1e-14 * Math.abs(a);

/** The second count is for confirming a failure, since few panels can step over a narrow peak. */
export const PANELS = [12, 61] as const;
const MAX_DEPTH = 24;
const TOLERANCE = 1e-8;
/** Where an infinite range is cut off. The points are of order 1, so the tails beyond are lost in the tolerance. */
const FAR = 60;

/** Adaptive Simpson. It samples the ends of each panel, so it cannot step over a jump. */
function simpson(f: (x: number) => number, from: number, to: number, panels: number): number {
  function refine(a: number, b: number, fa: number, fm: number, fb: number, depth: number): number {
    const [fl, fr] = [f((3 * a + b) / 4), f((a + 3 * b) / 4)];
    const coarse = ((b - a) * (fa + 4 * fm + fb)) / 6;
    const fine = ((b - a) * (fa + 4 * fl + 2 * fm + 4 * fr + fb)) / 12;
    if (depth === MAX_DEPTH || !(Math.abs(fine - coarse) > TOLERANCE * (1 + Math.abs(fine)))) return fine;
    return refine(a, (a + b) / 2, fa, fl, fm, depth + 1) + refine((a + b) / 2, b, fm, fr, fb, depth + 1);
  }
  let total = 0;
  for (let i = 0; i < panels; i++) {
    const [a, b] = [from + ((to - from) * i) / panels, from + ((to - from) * (i + 1)) / panels];
    total += refine(a, b, f(a), f((a + b) / 2), f(b), 0);
  }
  return total;
}

function integralOf(e: ExprOf<"integral">, budget: Budget, panels: number): Compiled {
  const [body, lower, upper] = [e.body, e.lower, e.upper].map((part) => compilePlain(part, budget, panels));
  // With x = sinh u the nodes crowd near 0. The ends are moved in a little, since an integrand may have no value there.
  const end = (x: number): number => Math.asinh(Math.max(-FAR, Math.min(FAR, x)));
  return (at) => {
    const inner = { ...at };
    const integrand = (u: number): number => {
      budget.spend(1);
      inner[e.variable] = Math.sinh(u);
      return body!(inner) * Math.cosh(u);
    };
    const [from, to] = [end(lower!(at)), end(upper!(at))];
    return simpson(integrand, from + (to - from) * 1e-10, to - (to - from) * 1e-10, panels);
  };
}

function barOf({ body, variable, lower, upper }: ExprOf<"bar">, budget: Budget, panels: number): Compiled {
  if ([lower, upper].some((end) => end && infinitySign(end))) throw new Undecided("a bar with an infinite end");
  const taken = rewrite(body, (e) => (e.kind === "derivative" ? differentiate(e.body, e.variable) : e));
  const [top, bottom] = [upper, lower].map((end) => end && compilePlain(replace(taken, variable, end), budget, panels));
  return (at) => top!(at) - (bottom?.(at) ?? 0);
}

/** An arbitrary function stands for one bounded wave, whose phase depends on its name. */
function waveOf({ name, orders = [] }: ExprOf<"apply">, args: readonly Compiled[]): Compiled {
  const frequency = (i: number): number => 0.7 + 0.45 * i;
  const order = orders.reduce((sum, n) => sum + n, 0);
  const height = orders.reduce((product, n, i) => product * frequency(i) ** n, 1);
  const phase = [...name].reduce((sum, letter) => sum + letter.charCodeAt(0), (order * Math.PI) / 2);
  return (at) => height * Math.sin(args.reduce((sum, arg, i) => sum + frequency(i) * arg(at), phase));
}

export function compilePlain(e: Expr, budget: Budget, panels: number = PANELS[0]): Compiled {
  const all = (parts: readonly Expr[]): Compiled[] => parts.map((part) => compilePlain(part, budget, panels));
  const combined = (parts: readonly Expr[], join: (a: number, b: number) => number, start: number): Compiled => {
    const compiled = all(parts);
    return (at) => compiled.reduce((value, part) => join(value, part(at)), start);
  };
  const applied = (parts: readonly Expr[], f: (...values: number[]) => number): Compiled => {
    const compiled = all(parts);
    return (at) => f(...compiled.map((part) => part(at)));
  };
  switch (e.kind) {
    case "num":
      return () => Number(e.n) / Number(e.d);
    case "const":
      return () => (e.name === "pi" ? Math.PI : Infinity);
    case "sym":
      return (at) => at[e.name]!;
    case "add":
      return combined(e.terms, (a, b) => a + b, 0);
    case "mul":
      return combined(e.factors, (a, b) => (a === 0 || b === 0 ? 0 : a * b), 1);
    case "and":
      return combined(e.terms, Math.min, 1);
    case "or":
      return combined(e.terms, Math.max, 0);
    case "not":
      return applied([e.condition], (truth) => 1 - truth);
    case "pow":
      return applied([e.base, e.exponent], Math.pow);
    case "compare":
      return applied([e.left, e.right], (a, b) =>
        Number.isNaN(a - b) ? NaN : Number(COMPARE[e.op](a, isTie(a, b) ? a : b)),
      );
    case "indicator":
      return compilePlain(e.condition, budget, panels);
    case "call": {
      const { evaluate, definition } = mathFunction(e.name);
      return evaluate ? applied(e.args, evaluate) : compilePlain(definition!(...e.args), budget, panels);
    }
    case "cases": {
      const [conditions, values] = [all(e.conditions), all(e.values)];
      return (at) => values[conditions.findIndex((holds) => holds(at) === 1)]?.(at) ?? NaN;
    }
    case "apply":
      return waveOf(e, all(e.args));
    case "derivative":
      return compilePlain(differentiate(e.body, e.variable), budget, panels);
    case "bar":
      return barOf(e, budget, panels);
    case "integral":
      return integralOf(e, budget, panels);
    default:
      throw new Undecided(`the plain evaluator has no ${e.kind}`);
  }
}
