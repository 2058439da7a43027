// Solves the linear SDEs among the dynamics, which then act as definitions.
import type { Context } from "../../context/context.js";
import { expand } from "../../context/expand.js";
import { add, apply, exp, HALF, isNum, mul, neg, ONE, sub, sym, ZERO } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { attempt } from "../../expr/limits.js";
import { same } from "../../expr/serialize.js";
import { replace } from "../../expr/traverse.js";
import { initialName } from "../../parse/names.js";
import { definite } from "../algebra/integrate.js";
import { dot, linearIn, type Slopes } from "../algebra/linear.js";
import { Ledger } from "../ledger.js";
import { dependsOnPath, isPlain, isRandom, replaceOutermost, variablesIn } from "../randomness.js";
import { Scope } from "../scope.js";
import { growthOver, returnsOf } from "./exponentials.js";
import { collect } from "./ito.js";
import { overJumps, productsAsSums, withLeftLimits } from "./jumps.js";

/** The symbol for a process at time 0. */
export const startOf = (name: string): Expr => sym(initialName(name));

function geometricWithJumps(name: string, t: string, scope: Scope): Expr | undefined {
  const returns = returnsOf(name, scope);
  const isFixed = returns && ![returns.drift, ...returns.noise.values()].some((c) => dependsOnPath(c, scope.context));
  const growth = isFixed ? growthOver(returns, ZERO, sym(t), scope) : undefined;
  return growth && sub(mul(add(startOf(name), returns!.shift), productsAsSums(growth, scope)), returns!.shift);
}

/** The solution at `t`, if the SDE is geometric, or is linear with noise that does not depend on the process. */
function solution(name: string, t: string, differential: Expr, scope: Scope): Expr | undefined {
  const [x, s] = [scope.ledger.fresh("x"), scope.ledger.fresh("s")];
  const { finite, drift, noise, jumps } = collect(expand(differential, scope.context, [t]), t, scope, { open: [name] });
  const sizes = [...jumps].map(([counter, size]) => [counter, scope.simplify(replace(size, t, sym(s)))] as const);
  const isAdditive = sizes.every(
    ([counter, size]) =>
      !isRandom(size, scope.context) ||
      overJumps("sum", size, counter, { variable: s, lower: ZERO, upper: ONE }, scope),
  );
  if (sizes.some(([, size]) => variablesIn(size, scope.context).length > 0)) return undefined;
  if (!isAdditive) return geometricWithJumps(name, t, scope);
  const affine = (coefficient: Expr): { offset: Expr; slope: Expr } | undefined => {
    const abstract = replaceOutermost(coefficient, (node) =>
      same(node, apply(name, sym(t))) ? sym(x) : same(node, apply(name, ZERO)) ? startOf(name) : undefined,
    );
    const form = linearIn(replace(scope.simplify(abstract), t, sym(s)), new Set([x]), scope);
    return form && !dependsOnPath(abstract, scope.context)
      ? { offset: form.constant, slope: form.slopes.get(x) ?? ZERO }
      : undefined;
  };
  const a = affine(drift);
  const b = [...noise].map(([driver, c]) => ({ driver, ...affine(c) }));
  if (!a || !isNum(finite, 0) || b.some(({ slope }) => !slope)) return undefined;

  const upTo = (end: Expr, body: Expr): Expr => definite(body, s, ZERO, end, scope);
  const driven = (loadings: Slopes): Expr[] =>
    [...loadings].map(([driver, body]) => {
      const integrator = apply(driver, sym(s));
      return { kind: "stieltjes", variable: s, body, integrator, lower: ZERO, upper: sym(t) };
    });
  if (b.every(({ slope }) => scope.isZero(slope!))) {
    const discount = exp(neg(upTo(sym(s), a.slope)));
    const loadings = new Map(b.map(({ driver, offset }) => [driver, mul(discount, offset!)]));
    const jumped = new Map(sizes.map(([counter, size]) => [counter, mul(discount, withLeftLimits(size, s, scope))]));
    return mul(
      exp(upTo(sym(t), a.slope)),
      add(startOf(name), upTo(sym(t), mul(discount, a.offset)), ...driven(loadings), ...driven(jumped)),
    );
  }
  if (sizes.length > 0 || ![a, ...b].every(({ offset }) => scope.isZero(offset!))) return undefined;
  const loadings = new Map(b.map(({ driver, slope }) => [driver, slope!]));
  const growth = upTo(sym(t), sub(a.slope, mul(HALF, scope.simplify(dot(loadings, loadings)))));
  return mul(startOf(name), exp(add(growth, ...driven(loadings))));
}

const solvedContexts = new WeakMap<Context, Context>();

/** The context with a definition in place of each dynamics that has a known solution. */
export function withSolutions(original: Context): Context {
  if (original.dynamics.size === 0) return original;
  const known = solvedContexts.get(original);
  if (known) return known;
  const facts = original.assumptions.flatMap((fact) => attempt(() => expand(fact, original)) ?? []);
  const ledger = new Ledger(facts.filter((fact) => isPlain(fact, original)));
  let context = original;
  for (const [name, { time, differential, poisson, adapted }] of original.dynamics) {
    if (poisson || adapted) continue;
    const body = attempt(() => solution(name, time, differential, new Scope(context, ledger)));
    if (!body) continue;
    const dynamics = new Map([...context.dynamics].filter(([other]) => other !== name));
    const definitions = new Map([...context.definitions, [name, { params: [time], body, process: true }]]);
    context = { ...context, dynamics, definitions };
  }
  solvedContexts.set(original, context);
  return context;
}
