// The signs that an argument, and an edit that completes it, give of a slip. `evidence.ts` weighs them.
import type { Evidence } from "../evidence.js";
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
import type { Edit } from "./edit.js";
import { equalityOf, type Placed } from "./equation.js";
import { distanceOf } from "./premises.js";

import type { Surroundings } from "./slip.js";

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
export function isQuoted(side: Term, { node }: Edit, lines: readonly Term[]): boolean {
  const part = subterms(side).findLast(
    (term) => term.size > 2 && term.size > node.size && hasSubterm(term, (one) => one === node),
  );
  return part !== undefined && lines.some((line) => hasSubterm(line, ({ key }) => key === part.key));
}

export function standingOf(argument: Argument, isNumerical: boolean, around: Surroundings): Evidence {
  const { equation, facts, solves } = argument;
  const { left, right, formula, isLink, arrow } = equation;
  const names = new Set([left, right].flatMap(({ term }) => freeNames(term).map(({ key }) => key)));
  const before = around.equationBefore(equation);
  const usesLast = facts.some((fact) => fact.equation === before);
  const formulas = facts.filter(({ isValue }) => !isValue);
  const distance = Math.max(0, ...facts.map((fact) => distanceOf(fact, formula)));
  const calculus = [left.term, right.term, ...solves.flatMap((fact) => [fact.left, fact.right])].some(isCalculus);
  const shortest = Math.min(...formulas.map((fact) => fact.left.size + fact.right.size));
  const size = left.term.size + right.term.size + (formulas.length > 0 ? shortest / 2 : 0);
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
export function outline({ left, right }: Equality): string {
  const of = (term: Term): string =>
    term.op === "negate" ? of(term.parts[0]!) : term.op === "number" ? "#" : `${term.name}(${term.parts.map(of)})`;
  return `${of(left)}=${of(right)}`;
}

/** How many operations of an equality are in no line that it could have been copied from. */
export function workBetween(goal: Equality, lines: readonly Equality[]): number {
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

export function isRedescribed({ equation, facts }: Argument, edit: Edit, around: Surroundings): boolean {
  const nearest = Math.max(...facts.map((fact) => fact.equation.formula.sentence));
  const touched = subterms(edit.node)
    .filter(isSymbol)
    .map(({ key }) => key);
  return around
    .mentionsBetween(nearest + 1, equation.formula.sentence - 1)
    .some((name) => touched.includes(name) && touched.length < 3);
}
