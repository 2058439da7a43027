// One way in which an equation could be right: it follows from some facts, or it solves one of them.
import { type Definition, defines, definitionIn, uses, variableOf } from "../instance/definitions.js";
import type { Budget } from "../instance/evaluate.js";
import type { Equality } from "../instance/model.js";
import { type Result, Trial } from "../instance/trial.js";
import type { Ambiguity } from "../skeleton/cursor.js";
import { mentions, subterms, type Term } from "../skeleton/term.js";
import { type Equation, equalityOf, type Side } from "./equation.js";
import { type Fact, type Facts, unknownOf, unknownsIn } from "./facts.js";
import type { Test } from "./mends.js";
import { movesFor, withoutMarks } from "./moves.js";
import { distanceOf, NEAR, premisesFor } from "./premises.js";

/** What it costs to set up a trial, and to apply an edit, in the same units. */
const WORK_FOR_A_TRIAL = 150;
const WORK_FOR_AN_EDIT = 10;
const WORK_FOR_A_TEST = 12_000;
const SOLVED_EQUATIONS = 8;

type Rewrite = (side: Term) => Term;
const asWritten: Rewrite = (side) => side;

export class Argument {
  private readonly budget: Budget = { left: 0 };
  private built: Trial[] | undefined;
  result: Result | undefined;

  constructor(
    readonly equation: Equation,
    readonly premises: readonly Fact[],
    readonly loose: readonly string[],
    /** If the equation is put forward as a solution: what it solves, and then the conditions on it. */
    readonly solves: readonly Fact[] = [],
    private readonly rewrite: Rewrite = asWritten,
  ) {}

  get facts(): Fact[] {
    return [...this.solves, ...this.premises];
  }

  get isRenamed(): boolean {
    return this.rewrite !== asWritten;
  }

  /** The lines, with each side as `read` gives it. The equation itself is the first. */
  private lines(read: (side: Side) => Term): Equality[] {
    const { left, right } = this.equation;
    const facts = this.facts.map((fact) =>
      fact.sides ? { left: read(fact.sides[0]), right: read(fact.sides[1]) } : fact,
    );
    return [{ left: this.rewrite(read(left)), right: this.rewrite(read(right)) }, ...facts];
  }

  private trialsOf([own, ...facts]: readonly Equality[], commutes = true, like?: readonly Trial[]): Trial[] {
    const premises = facts.slice(this.solves.length);
    if (this.solves.length === 0) return [new Trial(premises, own!, this.budget, commutes, like?.[0]?.model)];
    return facts
      .slice(0, this.solves.length)
      .map((goal, i) => new Trial([own!, ...premises], goal, this.budget, commutes, like?.[i]?.model));
  }

  get trials(): readonly Trial[] {
    this.built ??= this.trialsOf(this.lines(({ term }) => term));
    return this.built;
  }

  forgetInstances(): void {
    this.built = undefined;
  }

  test(allowed: Budget): Result {
    this.result ??= this.within(allowed, () => overall(this.trials)) ?? "undefined";
    return this.result;
  }

  /** Runs `use` on at most `most` of what is allowed, counted in nodes evaluated. It is told if that ran out. */
  spending<T>(allowed: Budget, most: number, use: () => T): { value: T; isComplete: boolean } {
    const granted = Math.max(0, Math.min(most, allowed.left));
    this.budget.left = granted;
    const value = use();
    allowed.left -= granted - this.budget.left + WORK_FOR_A_TRIAL;
    return { value, isComplete: this.budget.left > 0 };
  }

  within<T>(allowed: Budget, use: () => T): T | undefined {
    if (allowed.left <= 0) return undefined;
    const { value, isComplete } = this.spending(allowed, WORK_FOR_A_TEST, use);
    return isComplete ? value : undefined;
  }

  get ambiguities(): Set<Ambiguity> {
    const sides = [this.equation.left, this.equation.right, ...this.facts.flatMap(({ sides }) => sides ?? [])];
    return new Set(sides.flatMap(({ ambiguities }) => [...ambiguities]));
  }

  inReading(ambiguity: Ambiguity | undefined, commutes = true): Trial[] {
    return this.trialsOf(
      this.lines((side) => (ambiguity ? side.flipped(ambiguity) : side.term)),
      commutes,
    );
  }

  /** Whether the argument goes through with another term in place of one side. */
  testFor(edited: Side): Test {
    const linesWith = (term: Term): Equality[] => this.lines((side) => (side === edited ? term : side.term));
    const [first] = this.trials as [Trial];
    const { budget } = this;
    const fact = this.facts.findIndex(({ sides }) => sides?.includes(edited));
    const isOwn = edited === this.equation.left || edited === this.equation.right;
    // The line that is edited is made the goal where it can be, so that the instances are found once.
    const goal =
      isOwn && fact >= 0
        ? undefined
        : isOwn
          ? this.solves.length > 0
            ? undefined
            : 0
          : first.constraints.length > 0 || (this.solves.length === 1 && fact === 0)
            ? fact + 1
            : undefined;
    if (goal !== undefined) {
      const lines = linesWith(edited.term);
      const trial = goal === 0 ? first : new Trial(lines.toSpliced(goal, 1), lines[goal]!, budget);
      const sides = goal === 0 ? [this.equation.left, this.equation.right] : this.facts[fact]!.sides!;
      const goalWith = (term: Term): Equality => {
        budget.left -= WORK_FOR_AN_EDIT;
        return { ...trial.goal, [sides[0] === edited ? "left" : "right"]: goal === 0 ? this.rewrite(term) : term };
      };
      const isFutile = trial.test() !== "fails";
      return {
        passes: (term) => trial.mends(goalWith(term)),
        residual: (term) => trial.residual(goalWith(term)),
        isSpent: () => isFutile || budget.left <= 0,
      };
    }
    const failing = Math.max(
      0,
      this.trials.findIndex((trial) => trial.test() !== "holds"),
    );
    const withTrials = <T>(term: Term, use: (trials: Trial[]) => T): T => {
      budget.left -= WORK_FOR_A_TRIAL;
      return use(this.trialsOf(linesWith(term), true, this.trials));
    };
    return {
      passes: (term) =>
        withTrials(
          term,
          (trials) => trials[failing]!.mayHoldLike(this.trials[failing]!) && overall(trials) === "holds",
        ),
      residual: (term) =>
        withTrials(term, (trials) => trials[failing]!.residual(trials[failing]!.goal, this.trials[failing]!)),
      isSpent: () => budget.left <= 0,
    };
  }
}

export function overall(trials: readonly Trial[]): Result {
  for (const trial of trials) {
    const result = trial.test();
    if (result !== "holds") return result;
  }
  return "holds";
}

/** Whether a fact speaks of the function or sequence only at single points, as `y'(0) = 8` does. */
function isConditionOn(solution: Definition, { left, right }: Fact): boolean {
  const variables = [
    ...solution.head.parts.filter((_, i) => solution.open[i]),
    solution.head.parts.length > 0 ? [] : (variableOf(solution) ?? []),
  ].flat();
  const isAtPoint = (use: Term): boolean =>
    use.parts.length >= Math.max(1, solution.head.parts.length) &&
    variables.some((variable) => !use.parts.some((part) => mentions(part, variable.key)));
  const found = [...subterms(left), ...subterms(right)].filter((part) => part.op === "name" && defines(solution, part));
  return found.length > 0 && found.every((use) => isAtPoint(use) && use.count === solution.head.count);
}

function asSolution(equation: Equation, rewrite: Rewrite, facts: Facts): Argument[] {
  const solution = definitionIn({ left: rewrite(equation.left.term), right: rewrite(equation.right.term) });
  const head = equation.first === equation.left ? solution?.head : undefined;
  if (!solution || !head) return [];
  const near = facts.latest(SOLVED_EQUATIONS).filter((fact) => distanceOf(fact, equation.formula) <= NEAR / 2);
  const conditions = near.filter((fact) => isConditionOn(solution, fact));
  const redefines = ({ definition }: Fact): boolean =>
    definition !== undefined &&
    definition.head.name === head.name &&
    !definition.head.orders &&
    defines(definition, head);
  const isAbout = (fact: Fact): boolean =>
    !conditions.includes(fact) &&
    !redefines(fact) &&
    (uses(fact.left, solution) || (!fact.definition && uses(fact.right, solution)));
  const own = unknownsIn(equation.right.term);
  const implied = movesFor({ left: head, right: solution.body }, near).filter(
    ({ move, left }) => move === "eigenvalue" || (move === "stationary" && left.parts[1]!.key === head.key),
  );
  return [...near.filter(isAbout).slice(0, 2), ...implied.slice(0, 1)].flatMap((solved) => {
    // What was worked out from an earlier formula for the name is no equation for the new one.
    const isWorkedOut = near.some(
      (fact) => redefines(fact) && !conditions.includes(fact) && fact.serial < solved.serial,
    );
    if (solved.equation.first === equation.first || isWorkedOut) return [];
    const theirs = solved.unknowns.flat().filter((unknown) => !unknown.startsWith(head.name));
    const unmatched = [...theirs.filter((one) => !own.includes(one)), ...own.filter((one) => !theirs.includes(one))];
    const premises = [...new Set(unmatched.flatMap((unknown) => facts.definitionsOf(unknown).slice(0, 1)))].filter(
      (fact) => fact !== solved && !conditions.includes(fact) && distanceOf(fact, equation.formula) <= NEAR,
    );
    const known = new Set([
      ...theirs,
      ...[...conditions, ...premises].flatMap(({ unknowns }) => unknowns.flat()),
      ...head.parts.map(({ key }) => key),
      "t",
      "x",
    ]);
    // A solution with constants of its own has not been fitted to the conditions yet.
    const isFitted = own.every((unknown) => known.has(unknown));
    const met = isFitted
      ? conditions.filter((fact) => Math.abs(fact.serial - solved.serial) <= conditions.length + 2)
      : [];
    const loose = theirs.filter(
      (one) => !own.includes(one) && !premises.some(({ unknowns }) => unknowns.flat().includes(one)),
    );
    return [
      new Argument(equation, [], loose, [solved, ...met], rewrite),
      ...(premises.length > 0 ? [new Argument(equation, premises, loose, [solved, ...met], rewrite)] : []),
    ];
  });
}

/** The arguments for an equation, the likeliest first. The first is that it holds for all values. */
export function argumentsFor(equation: Equation, facts: Facts): Argument[] {
  const { formula } = equation;
  const isRecent = (unknown: string): boolean =>
    facts.about(unknown).some((fact) => distanceOf(fact, formula) <= NEAR / 2);
  const unmarked = withoutMarks(
    equalityOf(equation),
    (unknown) =>
      isRecent(unknown) || (unknown === "\\lambda" && facts.latest(3).some(({ right }) => right.op === "matrix")),
  );
  return [asWritten, ...(unmarked ? [unmarked] : [])].flatMap((rewrite) => {
    const goal = { left: rewrite(equation.left.term), right: rewrite(equation.right.term) };
    // Nothing earlier can account for a name that is new.
    const isNew = goal.left.op === "name" && !equation.isLink && !facts.knows(unknownOf(goal.left));
    const sets = premisesFor(goal, equation, facts, isNew && goal.left.name !== "\\lambda").filter(
      (set) =>
        rewrite === asWritten ||
        (set.facts.length > 0 &&
          set.facts.length < 3 &&
          set.loose.length < 2 &&
          !set.facts.some(({ definition }) => definition?.head.name === goal.left.name)),
    );
    return [
      ...sets.map((set) => new Argument(equation, set.facts, set.loose, [], rewrite)),
      ...asSolution(equation, rewrite, facts),
    ];
  });
}
