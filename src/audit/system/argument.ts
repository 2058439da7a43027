// One way in which an equation could be right: it follows from some facts, or it solves one of them.
import { type Definition, defines, definitionIn, uses } from "../instance/definitions.js";
import type { Equality } from "../instance/model.js";
import { type Result, Trial } from "../instance/trial.js";
import type { Ambiguity } from "../skeleton/cursor.js";
import { isSymbol, type Term } from "../skeleton/term.js";
import { type Equation, equalityOf, type Side } from "./equation.js";
import { type Fact, type Facts, unknownsIn } from "./facts.js";
import type { Test } from "./mends.js";
import { withoutMarks } from "./moves.js";
import { distanceOf, NEAR, premisesFor } from "./premises.js";

/** The nodes that the search for an edit may evaluate, for one side. */
const WORK_FOR_A_SIDE = 150_000;
const WORK_FOR_A_TRIAL = 250;
const SOLVED_EQUATIONS = 8;

type Rewrite = (side: Term) => Term;
const asWritten: Rewrite = (side) => side;

export class Argument {
  private built: Trial[] | undefined;
  private outcome: Result | undefined;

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
    const facts = this.facts.map((fact) => (fact.sides ? { left: read(fact.sides[0]), right: read(fact.sides[1]) } : fact));
    return [{ left: this.rewrite(read(left)), right: this.rewrite(read(right)) }, ...facts];
  }

  private trialsOf([own, ...facts]: readonly Equality[], commutes = true, like?: readonly Trial[]): Trial[] {
    const premises = facts.slice(this.solves.length);
    if (this.solves.length === 0) return [new Trial(premises, own!, commutes, like?.[0]!.model)];
    return facts.slice(0, this.solves.length).map((goal, i) => new Trial([own!, ...premises], goal, commutes, like?.[i]!.model));
  }

  get trials(): readonly Trial[] {
    this.built ??= this.trialsOf(this.lines(({ term }) => term));
    return this.built;
  }

  get result(): Result {
    this.outcome ??= overall(this.trials);
    return this.outcome;
  }

  get ambiguities(): Set<Ambiguity> {
    const sides = [this.equation.left, this.equation.right, ...this.facts.flatMap(({ sides }) => sides ?? [])];
    return new Set(sides.flatMap(({ ambiguities }) => [...ambiguities]));
  }

  inReading(ambiguity: Ambiguity | undefined, commutes = true): Trial[] {
    return this.trialsOf(this.lines((side) => (ambiguity ? side.flipped(ambiguity) : side.term)), commutes);
  }

  /** Whether the argument goes through with another term in place of one side. */
  testFor(edited: Side): Test {
    const linesWith = (term: Term): Equality[] => this.lines((side) => (side === edited ? term : side.term));
    const [first] = this.trials as [Trial];
    const fact = this.facts.findIndex(({ sides }) => sides?.includes(edited));
    const isOwn = edited === this.equation.left || edited === this.equation.right;
    // The line that is edited is made the goal where it can be, so that the instances are found once.
    const goal = isOwn && fact >= 0 ? undefined : isOwn ? (this.solves.length > 0 ? undefined : 0) : first.constraints.length > 0 || this.solves.length === 1 && fact === 0 ? fact + 1 : undefined;
    if (goal !== undefined) {
      const lines = linesWith(edited.term);
      const trial = goal === 0 ? first : new Trial(lines.toSpliced(goal, 1), lines[goal]!);
      const start = trial.evaluator.work;
      return {
        passes: (term) => trial.mends(linesWith(term)[goal]!),
        residual: (term) => trial.residual(linesWith(term)[goal]!),
        isSpent: () => trial.evaluator.work - start > WORK_FOR_A_SIDE,
      };
    }
    const failing = Math.max(0, this.trials.findIndex((trial) => trial.test() !== "holds"));
    let work = 0;
    const spending = <T>(term: Term, use: (trials: Trial[]) => T): T => {
      const trials = this.trialsOf(linesWith(term), true, this.trials);
      const value = use(trials);
      for (const trial of trials) work += trial.evaluator.work + WORK_FOR_A_TRIAL;
      return value;
    };
    return {
      passes: (term) => spending(term, (trials) => trials[failing]!.mayHoldLike(this.trials[failing]!) && overall(trials) === "holds"),
      residual: (term) => spending(term, (trials) => trials[failing]!.residual(trials[failing]!.goal, this.trials[failing]!)),
      isSpent: () => work > WORK_FOR_A_SIDE,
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

/** A value of the same function or sequence at one point, such as `y'(0) = 8`. */
function isConditionOn(solution: Definition, { definition }: Fact): boolean {
  const head = definition?.head;
  if (!head || head.parts.length === 0 || definition.open.every(Boolean) || !defines(solution, head)) return false;
  return head.parts.some((part, i) => !definition.open[i] && !solution.head.parts.some(({ key }) => key === part.key) && (i >= head.count || solution.head.count > 0) && (!isSymbol(part) || !/^[txn]$/.test(part.name)));
}

function asSolution(equation: Equation, rewrite: Rewrite, facts: Facts): Argument[] {
  const solution = definitionIn({ left: rewrite(equation.left.term), right: rewrite(equation.right.term) });
  const head = equation.first === equation.left ? solution?.head : undefined;
  if (!solution || !head) return [];
  const near = facts.latest(SOLVED_EQUATIONS).filter((fact) => distanceOf(fact, equation.formula) <= NEAR / 2);
  const conditions = near.filter((fact) => isConditionOn(solution, fact));
  const isAbout = (fact: Fact): boolean =>
    !conditions.includes(fact) && (uses(fact.left, solution) || uses(fact.right, solution)) && !(fact.definition && (defines(solution, fact.definition.head) || !uses(fact.left, solution)));
  const own = unknownsIn(equation.right.term);
  return near
    .filter(isAbout)
    .slice(0, 2)
    .flatMap((solved) => {
      const theirs = solved.unknowns.flat().filter((unknown) => !unknown.startsWith(head.name));
      const unmatched = [...theirs.filter((one) => !own.includes(one)), ...own.filter((one) => !theirs.includes(one))];
      const premises = [...new Set(unmatched.flatMap((unknown) => facts.definitionsOf(unknown).slice(0, 1)))].filter(
        (fact) => fact !== solved && !conditions.includes(fact) && distanceOf(fact, equation.formula) <= NEAR,
      );
      const known = new Set([...theirs, ...[...conditions, ...premises].flatMap(({ unknowns }) => unknowns.flat()), ...head.parts.map(({ key }) => key), "t", "x"]);
      // A solution with constants of its own has not been fitted to the conditions yet.
      const isFitted = own.every((unknown) => known.has(unknown));
      const met = isFitted ? conditions.filter((fact) => Math.abs(fact.serial - solved.serial) <= conditions.length + 2) : [];
      const loose = theirs.filter((one) => !own.includes(one) && !premises.some(({ unknowns }) => unknowns.flat().includes(one)));
      return [new Argument(equation, [], loose, [solved, ...met], rewrite), ...(premises.length > 0 ? [new Argument(equation, premises, loose, [solved, ...met], rewrite)] : [])];
    });
}

/** The arguments for an equation, the likeliest first. The first is that it holds for all values. */
export function argumentsFor(equation: Equation, facts: Facts): Argument[] {
  const { formula } = equation;
  const isRecent = (unknown: string): boolean => facts.about(unknown).some((fact) => distanceOf(fact, formula) <= NEAR / 2);
  const unmarked = withoutMarks(equalityOf(equation), (unknown) => isRecent(unknown) || (unknown === "\\lambda" && facts.latest(3).some(({ right }) => right.op === "matrix")));
  return [asWritten, ...(unmarked ? [unmarked] : [])].flatMap((rewrite) => {
    const goal = { left: rewrite(equation.left.term), right: rewrite(equation.right.term) };
    const sets = premisesFor(goal, formula, facts).filter((set) => rewrite === asWritten || (set.facts.length > 0 && set.facts.length < 3 && set.loose.length < 2));
    return [...sets.map((set) => new Argument(equation, set.facts, set.loose, [], rewrite)), ...asSolution(equation, rewrite, facts)];
  });
}
