// Searches the small edits of a failed step, the likeliest first, for those that the checker accepts.
import { checkTask } from "../check/index.js";
import type { CheckOptions, Fix, Outcome } from "../check/outcome.js";
import { isNum } from "../expr/build.js";
import { same } from "../expr/serialize.js";
import { withOwnAllowance } from "../numeric/search/allowance.js";
import { likeliest } from "../parse/sides.js";
import type { ClaimTask } from "../parse/step.js";
import { applyChanges, COSTS, type Edit, type Slot } from "./edits/edit.js";
import { editsAndSlots } from "./edits/index.js";
import { type Pricing, unlikeness } from "./likeness.js";
import { forcesInequality, isCircular, isTautology, plausibleChanges } from "./plausible.js";
import { Trials, type Which } from "./trials.js";

const MAX_WORK = 1500;
/** A step that holds under a condition seldom has a typo as well. */
const MAX_WORK_IF_CONDITIONAL = 200;
const MAX_CHECKS = 8;
const MAX_FIXES = 3;
const MAX_LENGTH = 4000;
/** The right side is the new line, so the slip is more often there. */
const LEFT_SIDE_COST = 0.4;
/** What a fix gains by mending the neighbouring step too. */
const FIT_BONUS = 1;
/** How far past the best fix the search looks for rivals. */
const MARGIN = 0.25;

type Candidate = { readonly which: Which; readonly cost: number } & ({ readonly edit: Edit } | { readonly slot: Slot });

const neighboursOf = ({ lhs, rhs, earlier, later }: ClaimTask, which: Which): string[] =>
  [which === "lhs" ? rhs : lhs, earlier, later].flatMap((side) => side?.latex ?? []);

class Search {
  private readonly trials: Trials;
  private readonly seen = new Set<string>();
  private readonly fixes: Fix[] = [];
  /** What each side adds to the cost of its edits, and whether its other step fails too. */
  private readonly sides: Record<Which, { cost: number; suspect: boolean; unlike: Pricing }>;
  /** The dearest first. */
  private queue: Candidate[] = [];
  private checks = 0;

  constructor(
    private readonly task: ClaimTask,
    outcome: Outcome,
    private readonly options: CheckOptions,
  ) {
    this.trials = new Trials(task, outcome, options.seed);
    const [left, right] = [this.fitsNeighbour("lhs", task), this.fitsNeighbour("rhs", task)];
    const unlike = (which: Which): Pricing => unlikeness(task[which].latex, neighboursOf(task, which));
    this.sides = {
      lhs: { cost: LEFT_SIDE_COST + (left ? FIT_BONUS : 0), suspect: left === false, unlike: unlike("lhs") },
      rhs: { cost: 0, suspect: right === false, unlike: unlike("rhs") },
    };
  }

  /** Whether a side agrees with the line on its other side, if there is one. */
  private fitsNeighbour(which: Which, task: ClaimTask): boolean | undefined {
    const neighbour = which === "lhs" ? this.task.earlier : this.task.later;
    return neighbour && this.trials.mayHold({ lhs: neighbour, rhs: task[which] });
  }

  private enqueue(candidates: readonly Candidate[]): void {
    this.queue = [...this.queue, ...candidates.toReversed()].sort((a, b) => b.cost - a.cost);
  }

  private priced(which: Which, edits: readonly Edit[]): Candidate[] {
    const { cost, unlike } = this.sides[which];
    return edits.map((edit) => ({ which, edit, cost: edit.cost + cost + unlike(edit.changes) }));
  }

  private candidatesOf(which: Which): Candidate[] {
    const { edits, slots } = editsAndSlots(this.task[which].latex, this.task.context, neighboursOf(this.task, which));
    const extra = this.sides[which].cost;
    return [...this.priced(which, edits), ...slots.map((slot) => ({ which, slot, cost: COSTS[slot.kind] + extra }))];
  }

  /** A fix that leaves nothing to say: one side copied to the other or into it, or both made 0. */
  private isDegenerate(which: Which, edited: ClaimTask): boolean {
    const { lhs, rhs, context } = edited;
    if (isTautology(lhs.latex, rhs.latex, context)) return true;
    if (isCircular((which === "lhs" ? rhs : lhs).latex, this.task[which].latex, edited[which].latex, context))
      return true;
    const statedZero = [this.task.lhs, this.task.rhs, edited[which]].some((side) => isNum(likeliest(side), 0));
    const lone =
      likeliest(edited.lhs).kind === "sym" ||
      likeliest(edited.lhs).kind === "num" ||
      likeliest(edited.lhs).kind === "apply";
    return (
      (lone && same(likeliest(edited.lhs), likeliest(edited.rhs))) || (!statedZero && this.trials.vanishes(edited.rhs))
    );
  }

  private isNew(which: Which, latex: string): boolean {
    const { size } = this.seen;
    return this.seen.add(which + latex.replace(/\s/g, "")).size > size;
  }

  private attempt(which: Which, edit: Edit, cost: number): void {
    if (/^[<>!]=?$/.test(this.task.relation) && forcesInequality(edit)) return;
    const { latex: written } = this.task[which];
    const tried = applyChanges(written, edit.changes);
    const found = this.isNew(which, tried) && this.trials.edited(which, tried);
    if (!found || !this.trials.mayHold(found)) return;
    const changes = plausibleChanges(written, edit.changes, this.task.context);
    if (!changes) return;
    const latex = applyChanges(written, changes);
    const edited = latex === tried ? found : this.isNew(which, latex) && this.trials.edited(which, latex);
    if (!edited || this.isDegenerate(which, edited)) return;
    const signature = `${which} ${edit.kind === "factor" ? "factor" : latex}`;
    if (this.seen.has(signature)) return;
    this.checks++;
    const { verdict } = checkTask({ ...edited, lemmas: this.task.lemmas }, this.options);
    if (verdict !== "proved" && verdict !== "tested") return;
    // The same missing factor can be written in several places; one is enough.
    this.seen.add(signature);
    const bonus = this.sides[which].suspect && this.fitsNeighbour(which, edited) ? FIT_BONUS : 0;
    const edits = changes.map((change) => ({ side: which, ...change }));
    this.fixes.push({
      lhs: edited.lhs.latex,
      rhs: edited.rhs.latex,
      verdict,
      edits,
      cost: Math.round(100 * (cost - bonus)) / 100,
    });
  }

  private isWorthTrying({ which, cost }: Candidate): boolean {
    const best = Math.min(...this.fixes.map((fix) => fix.cost));
    return cost - (this.sides[which].suspect ? FIT_BONUS : 0) <= best + MARGIN;
  }

  run(budget: number): Fix[] {
    this.enqueue([...this.candidatesOf("rhs"), ...this.candidatesOf("lhs")]);
    for (
      let next = this.queue.pop();
      next && this.trials.work < budget && this.checks < MAX_CHECKS;
      next = this.queue.pop()
    ) {
      const { which } = next;
      if (!this.isWorthTrying(next)) continue;
      if ("edit" in next) this.attempt(which, next.edit, next.cost);
      else this.enqueue(this.priced(which, this.trials.sift(which, next.slot)));
    }
    return this.fixes.sort((a, b) => a.cost - b.cost).slice(0, MAX_FIXES);
  }
}

export function findFixes(task: ClaimTask, outcome: Outcome, options: CheckOptions): Fix[] {
  if (outcome.statistical || task.lhs.latex.length + task.rhs.latex.length > MAX_LENGTH) return [];
  const budget = outcome.holdsIf ? MAX_WORK_IF_CONDITIONAL : MAX_WORK;
  return withOwnAllowance(() => new Search(task, outcome, options).run(budget));
}
