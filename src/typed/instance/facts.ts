// Changes an instance until the assumed equations hold in it.

import { declaredType } from "../../context/types.js";
import { HALF, isNum, MINUS_ONE, num, ONE, ZERO } from "../../expr/build.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { attempt } from "../../expr/limits.js";
import { contains, dependsOn, freeSymbols, nodes, replace } from "../../expr/traverse.js";
import { Rejected } from "../core/draws.js";
import { rounded, triangularFactor } from "../matrix/spectrum.js";
import { defectsOf, hasStructure } from "../matrix/structure.js";
import { keyOf } from "../random/space.js";
import { isTrue } from "../scalar/values.js";
import * as C from "../value/complex.js";
import { echelon, inverse } from "../value/elimination.js";
import * as M from "../value/matrix.js";
import * as R from "../value/real.js";
import { dependsOnOutcome, type Instance, isPlain, sizeLetters, termName } from "./instance.js";

type Equation = ExprOf<"compare">;

const MAX_PARAMETERS = 50;

const isEquation = (fact: Expr): fact is Equation => fact.kind === "compare" && fact.op === "=";
const isTerm = (e: Expr): e is ExprOf<"apply"> => e.kind === "apply" && e.subscript === true;

/** A fact about x_i holds for every i. */
function forEveryTerm(fact: Expr, count: number): Expr[] {
  const index = [...freeSymbols(fact)].find(
    (name) => /^[ijkt]$/.test(name) && contains(fact, (node) => isTerm(node) && dependsOn(node, name)),
  );
  return index ? M.upTo(count).flatMap((i) => forEveryTerm(replace(fact, index, num(i + 1)), count)) : [fact];
}

class Solver {
  private readonly facts: Expr[];
  /** Unknowns that an equation has already used. */
  private readonly fixed = new Set<string>();
  private readonly solved: Equation[] = [];

  constructor(private readonly instance: Instance) {
    const { claim } = instance;
    const count = (fact: Expr): number =>
      contains(fact, (node) => isTerm(node) && declaredType(claim.types, node)?.random === true) ? instance.terms : 5;
    this.facts = claim.facts.flatMap((fact) => forEveryTerm(fact, count(fact)));
  }

  private nameOf(e: Expr): string | undefined {
    return e.kind === "sym" ? e.name : isTerm(e) && e.args.every(R.isClosed) ? termName(e.name, e.args) : undefined;
  }

  private unknownsOf(fact: Expr): [name: string, node: Expr][] {
    const sizes = sizeLetters(this.instance.claim);
    const named = nodes(fact).flatMap((node): [string, Expr][] => {
      const name = this.nameOf(node);
      return name && !sizes.includes(name) && (node.kind !== "sym" || dependsOn(fact, name)) ? [[name, node]] : [];
    });
    return [...new Map(named)];
  }

  /** A fact about random things holds at every outcome. */
  holds(fact: Expr): boolean {
    const { at, space } = this.instance;
    const holds = (space && dependsOnOutcome(fact, this.instance.claim) ? space.support : [at.outcome]).every(
      (outcome) => {
        at.outcome = outcome;
        return attempt(() => isTrue(at.real(fact))) === true;
      },
    );
    at.outcome = space?.observed ?? 0;
    return holds;
  }

  private set(name: string, values: readonly M.Matrix[]): void {
    const { space } = this.instance;
    const old = space?.variables.get(name)?.values;
    if (!old) this.instance.values.set(name, values[0]!);
    // Identically distributed things share their values.
    for (const variable of space?.variables.values() ?? []) if (variable.values === old) variable.values = values;
    space?.memory.clear();
  }

  /** `\mu = e` and `\sigma^2 = e` give a value to a name that has no other duty. */
  private byDefinition(side: Expr, other: Expr): boolean {
    const { at, space } = this.instance;
    const isSquare = side.kind === "pow" && isNum(side.exponent, 2);
    const name = this.nameOf(isSquare ? side.base : side);
    if (!name || this.fixed.has(name) || dependsOn(other, name) || sizeLetters(this.instance.claim).includes(name))
      return false;
    const variable = space?.variables.get(name);
    if (variable && !isSquare) {
      variable.values = space!.weights.map((_, outcome) => Object.assign(at, { outcome }).value(other));
      variable.levels = M.upTo(space!.weights.length);
      space!.memory.clear();
      return true;
    }
    const value = at.value(other);
    this.set(name, [isSquare ? M.ofReal(R.power(value.entries[0]!.re, HALF)) : value]);
    return true;
  }

  /** `E[U] = e` shifts U, and `Var(U) = e` stretches it about its mean; with a condition, at each outcome. */
  private byMoment(side: Expr, other: Expr): boolean {
    const { at, space } = this.instance;
    if (side.kind !== "expect" && side.kind !== "covariance") return false;
    const of = side.kind === "expect" ? side.of : side.left;
    const name = this.nameOf(of) ?? "";
    const variable = space?.variables.get(name);
    if (!space || !variable || (side.kind === "covariance" && this.nameOf(side.right) !== name)) return false;
    const stretches = new Map<string, M.Matrix>();
    const moved = (value: M.Matrix): M.Matrix => {
      const [now, wanted] = [at.value(side), at.value(other)];
      if (side.kind === "expect") return M.plus(value, M.minus(wanted, now));
      const mean = at.value({ kind: "expect", of, ...(side.given && { given: side.given }) });
      at.approximate = true;
      const key = keyOf(now);
      if (!stretches.has(key))
        stretches.set(key, rounded(M.times(triangularFactor(wanted), inverse(triangularFactor(now)))));
      return rounded(M.plus(mean, M.times(stretches.get(key)!, M.minus(value, mean))));
    };
    if (!side.given) this.set(name, variable.values.map(moved));
    else {
      const values = space.weights.map((weight, outcome) => {
        at.outcome = outcome;
        return weight.n === 0n ? space.valueOf(name, outcome) : moved(space.valueOf(name, outcome));
      });
      space.variables.set(name, { values, levels: M.upTo(values.length) });
      space.memory.clear();
    }
    return true;
  }

  /** Solves for the entries of one unknown, exactly, if the equations that mention it are linear in them. */
  private byElimination(equation: Equation, name: string, node: Expr): boolean {
    const { at, space, claim } = this.instance;
    const { complex, structure = [] } = declaredType(claim.types, node) ?? {};
    const start = space?.variables.get(name)?.values ?? [at.value(node)];
    const equations = [
      equation,
      ...this.solved.filter((other) => this.unknownsOf(other).some(([own]) => own === name)),
    ];
    const size = start[0]!.entries.length;
    const count = start.length * size * (complex ? 2 : 1);
    if (count > MAX_PARAMETERS) return false;
    const movedBy = (shift: (parameter: number) => Expr): M.Matrix[] =>
      start.map((value, k) =>
        M.map(value, (z, i) =>
          C.plus(z, { re: shift(k * size + i), im: complex ? shift(count / 2 + k * size + i) : ZERO }),
        ),
      );
    const residual = (values: readonly M.Matrix[]): Expr[] => {
      this.set(name, values);
      return [
        ...equations.map(({ left, right }) => M.minus(at.value(left), at.value(right))),
        ...defectsOf(values[0]!, structure),
      ].flatMap(M.partsOf);
    };
    const solution = attempt(() => {
      const base = residual(start);
      const slopes = M.upTo(count).map((k) => residual(movedBy((i) => (i === k ? ONE : ZERO))));
      const system = M.matrix(base.length, count + 1, (i, j) =>
        C.real(j < count ? R.minus(slopes[j]![i]!, base[i]!) : R.times(MINUS_ONE, base[i]!)),
      );
      const { lines, pivots } = echelon(system, count);
      const values = movedBy((i) => lines[pivots.indexOf(i)]?.[count]?.re ?? ZERO);
      // An unknown that is forced to 0 shows nothing.
      return residual(values).every(R.isZero) &&
        !values.flatMap(M.partsOf).every(R.isZero) &&
        hasStructure(values[0]!, structure)
        ? values
        : undefined;
    });
    this.set(name, solution ?? start);
    return solution !== undefined;
  }

  private solve(equation: Equation): void {
    const { left, right } = equation;
    const unknowns = this.unknownsOf(equation);
    const first = this.instance.draws.below(Math.max(1, unknowns.length));
    const inTurn = [...unknowns.slice(first), ...unknowns.slice(0, first)];
    const direct = (): boolean =>
      this.byDefinition(left, right) ||
      this.byDefinition(right, left) ||
      this.byMoment(left, right) ||
      this.byMoment(right, left);
    if (
      !this.holds(equation) &&
      !attempt(direct) &&
      !inTurn.some(([name, node]) => this.byElimination(equation, name, node))
    )
      throw new Rejected();
    this.solved.push(equation);
    for (const [name] of unknowns) this.fixed.add(name);
  }

  run(): void {
    const { claim, values, at, space } = this.instance;
    const equations = this.facts.filter((fact) => !isPlain(fact, claim)).filter(isEquation);
    for (const fact of this.facts.filter((fact) => isPlain(fact, claim) && isEquation(fact)))
      for (const name of freeSymbols(fact)) this.fixed.add(name);
    // Moments with stated values come first, since they move what the others measure.
    const isStated = ({ left, right }: Equation): number => Number(!R.isClosed(left) && !R.isClosed(right));
    for (const equation of equations.toSorted((a, b) => isStated(a) - isStated(b))) this.solve(equation);
    at.outcome = space?.observed ?? 0;
    const keepsStructure =
      equations.length === 0 ||
      [...values].every(([name, value]) => attempt(() => hasStructure(value, claim.types.get(name)?.structure ?? [])));
    if (
      !keepsStructure ||
      !this.facts.every((fact) => (equations.length === 0 && isPlain(fact, claim)) || this.holds(fact))
    )
      throw new Rejected();
  }
}

/** Throws Rejected if the instance cannot be made to meet the assumptions. */
export const meetFacts = (instance: Instance): void => new Solver(instance).run();
