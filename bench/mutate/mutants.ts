// Plants one typo at a time in steps that pass, and records what the checker makes of it.
import { checkTask, claimOf } from "../../src/check/index.js";
import { type CheckOptions, fails, type Outcome, passes } from "../../src/check/outcome.js";
import { attempt } from "../../src/expr/limits.js";
import { pick, type Random, seededRandom } from "../../src/numeric/points/draw.js";
import { parseSide } from "../../src/parse/index.js";
import type { ClaimTask } from "../../src/parse/step.js";
import { COSTS } from "../../src/repair/edits/edit.js";
import { applyChanges, type EditKind, editsOf } from "../../src/repair/edits/index.js";
import { referee } from "./referee.js";
import { passingOutcome, type Subject } from "./steps.js";

/** An accent edit also changes a measure: a hat for a tilde on an expectation, or Q for P. */
export const KINDS: readonly EditKind[] = ["sign", "accent", "symbol", "index", "numeral", "exponent", "limit", "swap"];

/**
 * `caught`: refuted. `unchecked`: it fails the run, but with no counterexample. `kept`, `unknown` and `changed`: it
 * passed, and that is the referee's ruling on its value. `malformed`: it has no value to refute, and was refused.
 */
export const FATES = ["caught", "unchecked", "kept", "unknown", "changed", "malformed"] as const;
export type Fate = (typeof FATES)[number];

export interface Mutant {
  readonly place: string;
  readonly kind: EditKind;
  readonly before: string;
  readonly after: string;
  readonly fate: Fate;
  readonly detail?: string;
}

interface Typo {
  readonly which: "lhs" | "rhs";
  readonly kind: EditKind;
  readonly latex: string;
}

/** Leaves out the far-fetched edits that only a search for a fix wants, such as `(-x)` for `y`, or a symbol for a numeral. */
const MAX_EXTRA_COST = 0.3;

/** Draws a kind first, since some kinds have a hundred times the edits of others. */
function drawTypo(task: ClaimTask, random: Random): Typo | undefined {
  const which = random() * (task.lhs.latex.length + task.rhs.latex.length) < task.lhs.latex.length ? "lhs" : "rhs";
  const { latex } = task[which];
  const kind = pick(KINDS, random);
  const others = [task[which === "lhs" ? "rhs" : "lhs"].latex];
  const edits = editsOf(latex, task.context, others).filter(
    (edit) => edit.kind === kind && edit.cost <= COSTS[kind] + MAX_EXTRA_COST,
  );
  return edits.length > 0 ? { which, kind, latex: applyChanges(latex, pick(edits, random).changes) } : undefined;
}

/** Refusals of formulas that can be read and mean nothing, such as W(-1), the root of a vector, S/dS or E[X | 1 < 1]. */
const MEANINGLESS =
  /negative time|matrix|takes \d+ arguments|needs one argument for each|differentials can only be|can be the time|never happens|have no density/;

function fateOf(
  task: ClaimTask,
  passed: Outcome,
  { which, latex }: Typo,
  options: CheckOptions,
): Pick<Mutant, "fate" | "detail"> {
  const side = attempt(() => parseSide(latex, task.context, [task[which === "lhs" ? "rhs" : "lhs"]]));
  if (!side || side.doubt) return { fate: "malformed", detail: side?.doubt };
  const mutant = { ...task, [which]: side };
  const outcome = checkTask(mutant, options);
  if (fails(outcome)) return { fate: "caught" };
  if (!passes(outcome))
    return { fate: MEANINGLESS.test(outcome.reason ?? "") ? "malformed" : "unchecked", detail: outcome.reason };
  const fate = referee(claimOf(task, passed)!, claimOf(mutant, outcome)!, task.context, options.seed + 1);
  return { fate, detail: outcome.verdict };
}

/** A typo in a step that passed as it was written. Plain data, so that a worker can judge it. */
export interface Planted extends Subject, CheckOptions {
  readonly passed: Outcome;
  readonly typo: Typo;
}

/** Gives `count` different mutants, or fewer if the steps have no more. */
export function plantTypos(subjects: readonly Subject[], count: number, { seed }: CheckOptions): Planted[] {
  const random = seededRandom(seed);
  const planted = new Map<string, Planted>();
  for (let draws = 0; planted.size < count && draws < 50 * count; draws++) {
    const subject = pick(subjects, random);
    const typo = drawTypo(subject.task, random);
    const passed = typo && passingOutcome(subject, { seed });
    if (passed) planted.set(JSON.stringify([subject.place, typo]), { ...subject, passed, typo, seed });
  }
  // The mutants of one step share most of their work, so they are kept together.
  return [...planted.values()].sort((a, b) => a.place.localeCompare(b.place, "en", { numeric: true }));
}

export const withFate = ({ place, task, typo }: Planted, fate: Pick<Mutant, "fate" | "detail">): Mutant => ({
  place,
  kind: typo.kind,
  before: task[typo.which].latex,
  after: typo.latex,
  ...fate,
});

export const checkMutant = (planted: Planted): Mutant =>
  withFate(planted, fateOf(planted.task, planted.passed, planted.typo, { seed: planted.seed }));
