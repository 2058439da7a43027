// Moves an instance until some equations hold in it, by Newton's method in one unknown for each.
import type { Term } from "../skeleton/term.js";
import { type Complex, complex, minus, modulus, over, plus, scaled, times, UNDEFINED } from "./complex.js";
import type { Evaluator } from "./evaluate.js";
import type { Instance } from "./instance.js";
import type { Equality } from "./model.js";
import { isMatrix, relativeGap } from "./value.js";

const MAX_ITERATIONS = 16;
const MAX_CHOICES = 8;
const CONVERGED = 1e-13;
const STEP = 1e-6;

/** Gaussian elimination. Each row ends in its right side. */
function solveLinear(rows: Complex[][]): Complex[] | undefined {
  const n = rows.length;
  for (let k = 0; k < n; k++) {
    const best = rows.slice(k).reduce((a, b) => (modulus(b[k]!) > modulus(a[k]!) ? b : a));
    if (!(modulus(best[k]!) > 0)) return undefined;
    [rows[rows.indexOf(best)], rows[k]] = [rows[k]!, best];
    for (const row of rows) {
      const share = row === best ? undefined : over(row[k]!, best[k]!);
      for (let j = k; share && j <= n; j++) row[j] = minus(row[j]!, times(share, best[j]!));
    }
  }
  return rows.map((row, k) => over(row[n]!, row[k]!));
}

export class Solver {
  constructor(
    private readonly constraints: readonly Equality[],
    private readonly evaluator: Evaluator,
    private readonly instance: Instance,
  ) {}

  /** Gives whether it succeeded. `choice` picks among the unknowns that could be solved for. */
  solve(choice: number): boolean {
    const pivots: number[] = [];
    let mayVanish = true;
    for (const constraint of this.constraints) {
      const candidates = this.pivotsFor(constraint).filter((unknown) => !pivots.includes(unknown));
      if (candidates.length === 0) return false;
      pivots.push(candidates[(choice + pivots.length * (choice >> 1)) % candidates.length]!);
      mayVanish &&= candidates.length === 1;
    }
    if (!this.newton(pivots)) return false;
    // Any equation that is homogeneous in an unknown holds where that is 0, and so does much else.
    return mayVanish || pivots.every((pivot) => modulus(this.instance.solved.get(pivot)!) > 1e-7);
  }

  private residual({ left, right }: Equality): Complex {
    const [a, b] = [this.evaluator.at(left, this.instance), this.evaluator.at(right, this.instance)];
    return isMatrix(a) || isMatrix(b) ? UNDEFINED : minus(a, b);
  }

  /** The unknowns that move the equation: those in which it is linear, if there are any. */
  private pivotsFor(constraint: Equality): number[] {
    const { solved } = this.instance;
    const unknowns = new Map<number, Term>();
    this.evaluator.unknowns = unknowns;
    const start = this.residual(constraint);
    this.evaluator.unknowns = undefined;
    if (Number.isNaN(start.re)) return [];
    const [linear, others]: [number[], number[]] = [[], []];
    const distinct = [...new Map([...unknowns].map(([unknown, term]) => [term, unknown])).values()];
    for (const unknown of distinct.slice(0, 10)) {
      const [once, twice] = [1, 2].map((steps) => {
        solved.set(unknown, complex(unknown + 0.03 * steps));
        return minus(this.residual(constraint), start);
      }) as [Complex, Complex];
      solved.delete(unknown);
      if (!(modulus(once) > 1e-10 * modulus(start))) continue;
      const isLinear = modulus(minus(twice, scaled(once, 2))) < 1e-8 * modulus(once);
      const isHomogeneous = modulus(minus(times(start, complex(0.03 / unknown)), once)) < 1e-8 * modulus(once);
      (isLinear && !isHomogeneous ? linear : others).push(unknown);
    }
    return (linear.length >= this.constraints.length ? linear : [...linear, ...others]).slice(0, MAX_CHOICES);
  }

  private get holds(): boolean {
    const { evaluator, instance } = this;
    return this.constraints.every(
      ({ left, right }) => relativeGap(evaluator.at(left, instance), evaluator.at(right, instance)) < CONVERGED,
    );
  }

  private newton(pivots: readonly number[]): boolean {
    const { solved } = this.instance;
    const residuals = (): Complex[] => this.constraints.map((constraint) => this.residual(constraint));
    for (const pivot of pivots) solved.set(pivot, complex(pivot));
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      const now = residuals();
      const slopes = pivots.map((pivot) => {
        const value = solved.get(pivot)!;
        const step = STEP * (1 + modulus(value));
        solved.set(pivot, plus(value, complex(step)));
        const moved = residuals();
        solved.set(pivot, value);
        return moved.map((one, i) => scaled(minus(one, now[i]!), 1 / step));
      });
      const steps = solveLinear(now.map((one, i) => [...slopes.map((column) => column[i]!), one]));
      if (!steps?.every((step) => modulus(step) < 1e12)) return false;
      for (const [i, pivot] of pivots.entries()) solved.set(pivot, minus(solved.get(pivot)!, steps[i]!));
      if (this.holds) return true;
    }
    return false;
  }
}
