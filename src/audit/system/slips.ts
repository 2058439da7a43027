// The edits that would make a failed argument go through, each with the evidence that it undoes a slip.

import type { Evidence } from "../evidence.js";
import type { Budget } from "../instance/evaluate.js";
import type { Equality } from "../instance/model.js";
import {
  freeNames,
  hasSubterm,
  isNumeral,
  isSymbol,
  MATRIX,
  OMISSION,
  OPAQUE,
  ROUGH,
  subterms,
  type Term,
} from "../skeleton/term.js";
import type { Argument } from "./argument.js";
import { restates } from "./confirm.js";
import { collapses } from "./degenerate.js";
import { applied, type Edit, onlyScales } from "./edits.js";
import { type Equation, equalityOf, type Placed, type Side } from "./equation.js";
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
  /** Whether an integral or a derivative stands just before it, so that a letter such as C may be an arbitrary constant. */
  speaksOfCalculus(equation: Equation): boolean;
  /** How many equations just before it share an unknown with it. */
  rivalsOf(equation: Equation): number;
  isStray(name: Term, side: Side): boolean;
  /** The facts that the equation before, in the same formula, was found to follow from. */
  siblingFacts(equation: Equation): readonly Fact[];
  equationBefore(equation: Equation): Equation | undefined;
}

const WORK_FOR_SIGNS = 20_000;

export const isCalculus = (term: Term): boolean =>
  hasSubterm(
    term,
    ({ op, orders, name }) =>
      /^(?:derivative|differential|integral|between)$/.test(op) || orders !== undefined || name.endsWith("'"),
  );

const roughParts = (side: Term): string[] =>
  [
    ...new Set(
      subterms(side).flatMap(({ traits, op, name }) =>
        traits & (ROUGH | OPAQUE) &&
        op !== "derivative" &&
        !/^(?:conjugate|Re|Im)$/.test(name) &&
        !(traits & MATRIX && op !== "call")
          ? op + name
          : [],
      ),
    ),
  ].sort();

/** One side has the inverse of a matrix and the other its transpose, as if it were orthogonal. */
function invertsByTransposing(one: Term, other: Term): boolean {
  const inverted = subterms(one).flatMap(({ op, parts }) =>
    op === "power" && parts[1]!.key === "negate:(1)" ? parts[0]!.key : [],
  );
  return (
    hasSubterm(other, ({ name, parts }) => /^(?:transpose|adjoint)$/.test(name) && inverted.includes(parts[0]!.key)) &&
    !hasSubterm(other, ({ op }) => op === "power")
  );
}

function isLinear(term: Term): boolean {
  if (term.op === "name") return term.args.length === 0;
  if (term.op === "multiply")
    return term.parts.filter((part) => freeNames(part).length > 0).length < 2 && term.parts.every(isLinear);
  return freeNames(term).length === 0 || (/^(?:add|negate|bracket)$/.test(term.op) && term.parts.every(isLinear));
}

export function wordEvidence({ cues }: Placed, isLink: boolean): Evidence {
  const { rewrites, defines, supposes, varies, denies } = cues;
  return isLink ? { denies: denies && 0.7 } : { rewrites, defines, supposes, varies, denies };
}

/** A formula with the values just given put in, or the solution of the small system just stated. */
function isWorkedExample({ equation, facts }: Argument, distance: number, around: Surroundings): boolean {
  const { left, right, isLink, formula } = equation;
  if (facts.length < 2 || distance > 3 || facts.some(({ move }) => move !== "as stated")) return false;
  if (facts.every(({ definition }) => definition))
    return isNumeral(right.term) && (left.term.op !== "name" || facts.some(({ isValue }) => !isValue))
      ? left.term.op === "name" || (left.term.size > 4 && !isLinear(left.term))
      : isLink && left.term.size > 6;
  const isSystem = facts.every(
    (fact) => !fact.isValue && fact.equation.formula !== formula && isLinear(fact.left) && isLinear(fact.right),
  );
  return isSystem && isNumeral(right.term) && around.rivalsOf(equation) === facts.length;
}

/** Whether the part that an edit changes was copied as it stands from a line that the argument uses. */
function isQuoted(side: Term, { node }: Edit, lines: readonly Term[]): boolean {
  const part = subterms(side).findLast(
    (term) => term.size > 2 && term.size > node.size && hasSubterm(term, (one) => one === node),
  );
  return part !== undefined && lines.some((line) => hasSubterm(line, ({ key }) => key === part.key));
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
  const size =
    left.term.size +
    right.term.size +
    (Math.min(...[99, ...formulas.map((fact) => fact.left.size + fact.right.size)].slice(Number(formulas.length > 0))) *
      Number(formulas.length > 0)) /
      2;
  const isPlainOpening = !isLink && facts.length === 0;
  const isSolved =
    !isLink &&
    facts.length > 0 &&
    left.term.op === "name" &&
    formulas.length > 0 &&
    formulas.every(({ definition }) => definition?.head.key !== left.term.key);
  return {
    link: isLink,
    identity: isPlainOpening,
    nextRow: !isLink && usesLast && (arrow !== undefined || before!.formula === formula),
    cited: facts.some((fact) => fact.equation.labels.some((label) => formula.cites.includes(label))),
    calculus,
    display: formula.display,
    unbalanced: argument.loose.length > 0,
    restatement: !isLink && formulas.some(({ definition }) => definition?.head.key === left.term.key),
    unannouncedOptimum:
      facts.some(({ move }) => move === "stationary") && !argument.isRenamed && !formula.cues.optimises,
    linearSystem:
      !isLink &&
      !arrow &&
      names.size > 1 &&
      facts.length > 0 &&
      left.term.op !== "name" &&
      [equalityOf(equation), ...facts].every(({ left, right }) => isLinear(left) && isLinear(right)),
    typedConstraint: facts.some(
      (fact) =>
        !fact.definition &&
        [fact.left, fact.right].some((side) =>
          hasSubterm(side, ({ name }) => name === "transpose" || name === "adjoint"),
        ),
    ),
    unmodelled: String(roughParts(left.term)) !== String(roughParts(right.term)) && facts.length === 0,
    structured: invertsByTransposing(left.term, right.term) || invertsByTransposing(right.term, left.term),
    omission: ((left.term.allTraits | right.term.allTraits) & OMISSION) !== 0,
    constraints: facts.filter((fact) => !fact.definition && !solves.includes(fact)).length * Number(isLink),
    solution: isSolved || solves.length > 0,
    sibling:
      !isLink &&
      facts.length > 0 &&
      around.siblingFacts(equation).some((fact) => facts.some((own) => own.equation === fact.equation && !own.isValue)),
    size: Math.log2(Math.min(size, 64)),
    distance: Math.log2(1 + distance),
    premises: Math.max(0, formulas.length - 1) + (facts.length - formulas.length) / 8,
    arithmetic: isNumerical && facts.length === 0 && names.size === 0,
    numerical: isNumerical && solves.length < 2 && (facts.length > 0 || names.size > 0),
    workedExample: isNumerical && isWorkedExample(argument, distance, around),
    crowding: facts.length > 0 && Math.log2(Math.max(1, around.rivalsOf(equation) - facts.length + 1)),
    premised: facts.length > 0,
    oneUnknown:
      isPlainOpening &&
      !formula.cues.concludes &&
      !calculus &&
      names.size === 1 &&
      ![left, right].some(({ term }) => hasSubterm(term, ({ op }) => op === "call" || op === "sum")),
    opaque: ((left.term.allTraits | right.term.allTraits) & OPAQUE) !== 0,
    solving: isPlainOpening && formula.cues.solving,
    rough: ((left.term.allTraits | right.term.allTraits) & ROUGH) !== 0,
    ...wordEvidence(formula, isLink),
  };
}

/** Its shape, whatever the signs and the numerals. */
function outline({ left, right }: Equality): string {
  const of = (term: Term): string =>
    term.op === "negate" ? of(term.parts[0]!) : term.op === "number" ? "#" : `${term.name}(${term.parts.map(of)})`;
  return `${of(left)}=${of(right)}`;
}

/** How many operations of an equality are in no line that it could have been copied from. */
function workBetween(goal: Equality, lines: readonly Equality[]): number {
  const keysOf = (terms: readonly Term[]): Set<string> =>
    new Set(terms.flatMap((term) => subterms(term)).map(({ key }) => key));
  const newIn = (own: readonly Term[], others: readonly Term[]): number => {
    const known = keysOf(others);
    const isChanged = (term: Term): boolean =>
      term.parts.length > 0 && !known.has(term.key) && term.op !== "bracket" && term.op !== "negate";
    // What changes only because a part of it did is no work of its own.
    return own
      .flatMap((term) => subterms(term))
      .filter((term) => isChanged(term) && term.parts.filter((part) => !known.has(part.key)).length !== 1).length;
  };
  const theirs = lines.flatMap(({ left, right }) => [left, right]);
  if (lines.length === 0) return newIn([goal.left], [goal.right]) + newIn([goal.right], [goal.left]);
  return newIn([goal.left, goal.right], theirs) + newIn(theirs, [goal.left, goal.right]);
}

function isRedescribed({ equation, facts }: Argument, edit: Edit, around: Surroundings): boolean {
  const nearest = Math.max(...facts.map((fact) => fact.equation.formula.sentence));
  const touched = subterms(edit.node)
    .filter(isSymbol)
    .map(({ key }) => key);
  return around
    .mentionsBetween(nearest + 1, equation.formula.sentence - 1)
    .some((name) => touched.includes(name) && touched.length < 3);
}

export function slipsIn(argument: Argument, around: Surroundings, allowed: Budget): Slip[] {
  const { equation, facts } = argument;
  const own = [equation.right, equation.left];
  if (
    facts.length === 0 &&
    own.every(({ term }) => freeNames(term).length === 0) &&
    own.some(({ term }) => isCalculus(term))
  )
    return [];
  if (own.some(({ term }) => term.op === "number") && own.some(({ term }) => term.op === "matrix")) return [];
  // The link before is no premise from which this one fails to follow.
  if (facts.some(({ sides }) => sides?.some((side) => own.includes(side)))) return [];
  const theirs = facts.flatMap((fact) =>
    fact.isValue || !fact.sides ? [] : fact.sides.filter(({ term }) => term !== fact.definition?.head),
  );
  const words = wordsIn([...own, ...facts.flatMap(({ sides }) => sides ?? [])]);
  let shared: Evidence | undefined;
  const isNumerical = argument.within(allowed, () => argument.trials[0]!.isNumerical) ?? false;
  const missesCondition =
    argument.solves.length > 1 && argument.within(allowed, () => argument.trials[0]!.test()) === "holds";
  const evidenceOf = (): Evidence => ({ ...standingOf(argument, isNumerical, around), conditions: missesCondition });
  const isName = (side: Side): boolean => side === equation.left && side.term.op === "name";
  const sides = [...new Set([...own, ...(isNumerical || facts.length > 2 ? [] : theirs)])].filter(
    (side) => !side.formula.isSettled && !isName(side),
  );
  // An integral, a sum or a derivative may use up an unknown, and a solution may bring one in.
  const loose =
    argument.solves.length > 0 || (facts.length === 0 && equation.isLink && argument.loose.length < 2)
      ? []
      : argument.loose;
  const slips = sides.flatMap((side) =>
    argument
      .spending(allowed, allowed.left * (own.includes(side) ? 0.4 : 0.2), () =>
        mendsOf(side.term, words, argument.testFor(side), loose),
      )
      .value.flatMap((edit): Slip[] => {
        const mended = applied(side.term, edit);
        const read = (one: Side): Term => (one === side ? mended : one.term);
        const lines = facts.map((fact) =>
          fact.sides ? { left: read(fact.sides[0]), right: read(fact.sides[1]) } : fact,
        );
        if (lines.some((line) => restates(line, [])) || collapses(side.term, edit)) return [];
        const goal = { left: read(equation.left), right: read(equation.right) };
        shared ??= evidenceOf();
        const isDropped = edit.kind === "term" || edit.kind === "factor";
        const evidence: Evidence = {
          ...shared,
          [edit.kind]: true,
          copy:
            restates(goal, lines) ||
            (facts.length === 0 &&
              hasSubterm(side.term, ({ name }) => name === "transpose") &&
              workBetween(goal, lines) === 0) ||
            lines.some((line) => outline(line) === outline(goal)),
          work: Math.log2(1 + Math.min(workBetween(goal, lines), 31)),
          wholeSide:
            onlyScales(side.term, edit.node) &&
            (edit.kind === "sign" || edit.kind === "coefficient" || edit.kind === "factor"),
          constant:
            !equation.isLink &&
            /^(?:sign|coefficient|exponent|factor)$/.test(edit.kind) &&
            /^(?:negate:\()?[CcDK](?:\[\d\])?\)?$/.test(edit.node.key) &&
            around.speaksOfCalculus(equation),
          quoted: isQuoted(
            side.term,
            edit,
            [...own, ...facts.flatMap((fact) => fact.sides ?? [])]
              .filter((one) => one !== side)
              .map(({ term }) => term),
          ),
          absorbed:
            edit.kind === "sign" &&
            hasSubterm(edit.node, ({ name, args }) => /^\\(?:var)?epsilon$/.test(name) && args.length > 0),
          earlierLine: !own.includes(side),
          stray: edit.removes !== undefined && around.isStray(edit.removes, side),
          redescribed:
            facts.length > 0 &&
            !equation.isLink &&
            !shared.calculus &&
            !shared.cited &&
            !isNumerical &&
            isRedescribed(argument, edit, around),
          approximates:
            equation.formula.cues.approximates &&
            ((edit.kind === "term" && !shared.calculus) || (isDropped && equation.isLink) || isNumerical),
        };
        return [{ equation, side, edit, mended, argument, evidence }];
      }),
  );
  const hasKink = [...own, ...theirs].some(({ term }) =>
    hasSubterm(term, ({ op, name }) => op === "call" && /^(?:abs|sqrt|plusMinus)$/.test(name)),
  );
  if (
    slips.length > 0 &&
    hasKink &&
    argument.spending({ left: WORK_FOR_SIGNS }, WORK_FOR_SIGNS, () => argument.trials[0]!.holdsForOtherSigns).value &&
    !missesCondition
  )
    return [];
  // Nobody varies a model in the middle of a chain.
  const isInChain = equation.isLink && facts.length > 0;
  // If one edit makes it a mere copy, then so do the others, in effect.
  if (slips.some(({ evidence }) => evidence.copy))
    return slips.map((slip) => ({ ...slip, evidence: { ...slip.evidence, copy: !isInChain, copyInChain: isInChain } }));
  if (slips.length > 0 || !missesCondition) return slips;
  return [{ equation, side: equation.right, mended: equation.right.term, argument, evidence: evidenceOf() }];
}
