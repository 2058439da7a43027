// The edits that would make a failed argument go through, each with the evidence that it undoes a slip.
import type { Budget } from "../instance/evaluate.js";
import { freeNames, hasSubterm, isNumeral, isSymbol, ROUGH, subterms, type Term } from "../skeleton/term.js";
import type { Argument } from "./argument.js";
import { restates } from "./confirm.js";
import { applied, type Edit } from "./edits.js";
import type { Equation, Placed, Side } from "./equation.js";
import type { Evidence } from "./evidence.js";
import type { Fact } from "./facts.js";
import { mendsOf, wordsIn } from "./mends.js";
import { distanceOf } from "./premises.js";

export interface Slip {
  /** The equation that does not follow, and the side to edit, which may be one of a premise. */
  readonly equation: Equation;
  readonly side: Side;
  /** There is none if a solution meets its equation and misses a condition by more than one edit. */
  readonly edit?: Edit;
  readonly mended: Term;
  /** The argument that the edit completes. With none, the edit only makes a part match `like`. */
  readonly argument: Argument | undefined;
  readonly like?: Side;
  readonly evidence: Evidence;
}

/** What the rest of the note shows. */
export interface Surroundings {
  /** The formulas that are one name, from one sentence to another. */
  mentionsBetween(from: number, to: number): readonly string[];
  isStray(name: Term, side: Side): boolean;
  /** The facts that the equation before, in the same formula, was found to follow from. */
  siblingFacts(equation: Equation): readonly Fact[];
  equationBefore(equation: Equation): Equation | undefined;
}

const isCalculus = (term: Term): boolean =>
  hasSubterm(term, ({ op, orders, name }) => /^(?:derivative|differential|integral|between)$/.test(op) || orders !== undefined || name.endsWith("'"));

export function wordEvidence({ cues }: Placed, isLink: boolean): Evidence {
  const { concludes, rewrites, defines, supposes, varies, denies } = cues;
  return isLink ? { denies: denies && 0.5 } : { concludes, rewrites, defines, supposes, varies, denies };
}

function standingOf(argument: Argument, isNumerical: boolean, around: Surroundings): Evidence {
  const { equation, facts, solves } = argument;
  const { left, right, formula, isLink, arrow } = equation;
  const names = new Set([left, right].flatMap(({ term }) => freeNames(term).map(({ key }) => key)));
  const before = around.equationBefore(equation);
  const usesLast = facts.some((fact) => fact.equation === before);
  const formulas = facts.filter(({ isValue }) => !isValue);
  const distance = Math.max(0, ...facts.map((fact) => distanceOf(fact, formula)));
  const calculus = [left.term, right.term, ...solves.flatMap((fact) => [fact.left, fact.right])].some(isCalculus);
  const size = left.term.size + right.term.size + Math.min(...[99, ...formulas.map((fact) => fact.left.size + fact.right.size)].slice(Number(formulas.length > 0))) * Number(formulas.length > 0) / 2;
  const isPlainOpening = !isLink && facts.length === 0;
  const isSolved = !isLink && facts.length > 0 && left.term.op === "name" && formulas.length > 0 && formulas.every(({ definition }) => definition?.head.key !== left.term.key);
  return {
    link: isLink,
    identity: isPlainOpening,
    nextRow: !isLink && usesLast && (arrow !== undefined || before!.formula === formula),
    cited: facts.some((fact) => fact.equation.labels.some((label) => formula.cites.includes(label))),
    calculus,
    solution: isSolved || solves.length > 0,
    sibling: !isLink && facts.length > 0 && around.siblingFacts(equation).some((fact) => facts.some((own) => own.equation === fact.equation && !own.isValue)),
    size: Math.log2(Math.min(size, 64)),
    distance: Math.log2(1 + distance),
    premises: Math.max(0, formulas.length - 1) + (facts.length - formulas.length) / 8,
    numerical: isNumerical && solves.length < 2,
    workedExample: isNumerical && facts.length > 1 && distance <= 4 && (isNumeral(right.term) || isLink),
    oneUnknown: isPlainOpening && !calculus && names.size === 1 && ![left, right].some(({ term }) => hasSubterm(term, ({ op }) => op === "call" || op === "sum")),
    rough: ((left.term.allTraits | right.term.allTraits) & ROUGH) !== 0,
    ...wordEvidence(formula, isLink),
  };
}

function isRedescribed({ equation, facts }: Argument, edit: Edit, around: Surroundings): boolean {
  const nearest = Math.max(...facts.map((fact) => fact.equation.formula.sentence));
  const touched = subterms(edit.node).filter(isSymbol).map(({ key }) => key);
  return around.mentionsBetween(nearest + 1, equation.formula.sentence - 1).some((name) => touched.includes(name) && touched.length < 3);
}

export function slipsIn(argument: Argument, around: Surroundings, allowed: Budget): Slip[] {
  const { equation, facts } = argument;
  const own = [equation.right, equation.left];
  const theirs = facts.flatMap((fact) => (fact.isValue || !fact.sides ? [] : fact.sides.filter(({ term }) => term !== fact.definition?.head)));
  const words = wordsIn([...own, ...facts.flatMap(({ sides }) => sides ?? [])]);
  let shared: Evidence | undefined;
  const isNumerical = argument.within(allowed, () => argument.trials[0]!.isNumerical) ?? false;
  const missesCondition = argument.solves.length > 1 && argument.within(allowed, () => argument.trials[0]!.test()) === "holds";
  const evidenceOf = (): Evidence => ({ ...standingOf(argument, isNumerical, around), conditions: missesCondition });
  const isName = (side: Side): boolean => side === equation.left && side.term.op === "name";
  const sides = [...new Set([...own, ...(isNumerical || facts.length > 2 ? [] : theirs)])].filter((side) => !side.formula.isSettled && !isName(side));
  // An integral, a sum or a derivative may use up an unknown, and a solution may bring one in.
  const loose = argument.solves.length > 0 || (facts.length === 0 && equation.isLink && argument.loose.length < 2) ? [] : argument.loose;
  const slips = sides.flatMap((side) =>
    argument.spending(allowed, allowed.left * (own.includes(side) ? 0.4 : 0.2), () => mendsOf(side.term, words, argument.testFor(side), loose)).value.flatMap((edit): Slip[] => {
      const mended = applied(side.term, edit);
      const read = (one: Side): Term => (one === side ? mended : one.term);
      const lines = facts.map((fact) => (fact.sides ? { left: read(fact.sides[0]), right: read(fact.sides[1]) } : fact));
      if (lines.some((line) => restates(line, []))) return [];
      shared ??= evidenceOf();
      const isDropped = edit.kind === "term" || edit.kind === "factor";
      const evidence: Evidence = {
        ...shared,
        [edit.kind]: true,
        copy: restates({ left: read(equation.left), right: read(equation.right) }, lines),
        earlierLine: !own.includes(side),
        stray: edit.removes !== undefined && around.isStray(edit.removes, side),
        redescribed: facts.length > 0 && !equation.isLink && !shared.calculus && !shared.cited && !isNumerical && isRedescribed(argument, edit, around),
        approximates: equation.formula.cues.approximates && ((edit.kind === "term" && !shared.calculus) || (isDropped && equation.isLink) || isNumerical),
      };
      return [{ equation, side, edit, mended, argument, evidence }];
    }),
  );
  // If one edit makes it a mere copy, then so do the others, in effect.
  if (slips.some(({ evidence }) => evidence.copy)) return slips.map((slip) => ({ ...slip, evidence: { ...slip.evidence, copy: true } }));
  if (slips.length > 0 || !missesCondition) return slips;
  return [{ equation, side: equation.right, mended: equation.right.term, argument, evidence: evidenceOf() }];
}
