// Checks what changed: the two sides of a link are matched, and each pair of parts that differ is a step of its own.
import { Trial } from "../instance/trial.js";
import { freeNames, type Term, unbracketed } from "../skeleton/term.js";
import { collapses, worksOutLimit } from "./degenerate.js";
import { applied, onlyScales } from "./edit.js";
import type { Equation } from "./equation.js";
import { unknownsIn } from "./facts.js";
import { mendsOf, wordsIn } from "./mends.js";
import { wordEvidence } from "./signs.js";
import type { Slip, Surroundings } from "./slip.js";

interface Change {
  readonly before: Term;
  readonly after: Term;
  /** Another changed part multiplies it, and could have taken a factor or a sign from it. */
  readonly isFactor: boolean;
}

const WORK = 20_000;
const SMALLEST = 8;

/** The parts of two like terms in pairs, in written order, without those that they share. */
function paired(a: Term, b: Term): (readonly [Term, Term])[] | undefined {
  if (a.op !== b.op || a.name !== b.name) return undefined;
  const commutes = a.op === "add" || a.op === "multiply";
  const only = (own: Term, other: Term): Term[] =>
    own.parts.filter((part, i) => !(commutes ? other.parts : [other.parts[i]]).some((one) => one?.key === part.key));
  const [before, after] = [only(a, b), only(b, a)];
  return before.length === after.length && (commutes || a.parts.length === b.parts.length)
    ? before.map((part, i) => [part, after[i]!])
    : undefined;
}

function changesIn(left: Term, right: Term, isFactor: boolean): Change[] {
  const [before, after] = [unbracketed(left), unbracketed(right)];
  const pairs = paired(before, after) ?? [];
  const shares = pairs.length > 1 && before.op !== "add" && before.op !== "matrix";
  return [{ before, after, isFactor }, ...pairs.flatMap(([a, b]) => changesIn(a, b, isFactor || shares))];
}

export function slipsInChangedParts(equation: Equation, around: Surroundings): Slip[] {
  const { left, right } = equation;
  const budget = { left: WORK };
  const words = wordsIn([left, right]);
  for (const { before, after, isFactor } of changesIn(left.term, right.term, false).slice(1).reverse()) {
    const [own, other] = [unknownsIn(before), unknownsIn(after)];
    const loose = [...own.filter((one) => !other.includes(one)), ...other.filter((one) => !own.includes(one))];
    if (
      before.size + after.size < SMALLEST ||
      loose.length > 2 ||
      freeNames(before).length === 0 ||
      worksOutLimit(before, after)
    )
      continue;
    const trial = new Trial([], { left: before, right: after }, budget);
    if (trial.test() !== "fails" || trial.holdsForOtherSigns) continue;
    const slips = (
      [
        [right, after, "right"],
        [left, before, "left"],
      ] as const
    ).flatMap(([side, part, place]) => {
      const test = {
        passes: (term: Term) => trial.mends({ ...trial.goal, [place]: term }),
        residual: (term: Term) => trial.residual({ ...trial.goal, [place]: term }),
        isSpent: () => budget.left <= 0,
      };
      const edits = side.formula.isSettled ? [] : mendsOf(part, words, test, loose);
      return edits
        .filter((edit) => !(isFactor && onlyScales(part, edit.node)) && !collapses(side.term, edit))
        .map(
          (edit): Slip => ({
            equation,
            side,
            edit,
            mended: applied(side.term, edit),
            argument: undefined,
            like: side === left ? right : left,
            evidence: {
              [edit.kind]: true,
              link: true,
              changedPart: true,
              size: Math.log2(Math.min(before.size + after.size, 64)),
              copy: applied(part, edit).key === (part === before ? after : before).key,
              stray: edit.removes !== undefined && around.isStray(edit.removes, side),
              ...wordEvidence(equation.formula, true),
            },
          }),
        );
    });
    if (slips.length > 0)
      return slips.map((slip) => ({
        ...slip,
        evidence: { ...slip.evidence, copy: slips.some(({ evidence }) => evidence.copy) },
      }));
  }
  return [];
}
