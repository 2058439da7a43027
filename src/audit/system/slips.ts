// The edits that would make a failed argument go through, each with the evidence that it undoes a slip.

import type { Evidence } from "../evidence.js";
import type { Budget } from "../instance/evaluate.js";
import { freeNames, hasSubterm, type Term } from "../skeleton/term.js";
import type { Argument } from "./argument.js";
import { restates } from "./confirm.js";
import { cancelsTwin, collapses } from "./degenerate.js";
import { applied, type Edit, onlyScales } from "./edit.js";
import type { Side } from "./equation.js";
import { mendsOf, wordsIn } from "./mends.js";

import { isCalculus, isQuoted, isRedescribed, outline, standingOf, workBetween } from "./signs.js";
import type { Slip, Surroundings } from "./slip.js";

const WORK_FOR_SIGNS = 20_000;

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
  let isMendable = facts.length === 1 && loose.length === 0;
  // An earlier line is searched if it alone is used, or if an edit of this one shows that the two are close.
  const editsOf = (side: Side): Edit[] => {
    if (!own.includes(side) && !isMendable) return [];
    const share = allowed.left * (own.includes(side) ? 0.4 : 0.2);
    const { value } = argument.spending(allowed, share, () => mendsOf(side.term, words, argument.testFor(side), loose));
    isMendable ||= value.length > 0;
    return value;
  };
  const slips = sides.flatMap((side) =>
    editsOf(side).flatMap((edit): Slip[] => {
      const mended = applied(side.term, edit);
      const read = (one: Side): Term => (one === side ? mended : one.term);
      const lines = facts.map((fact) =>
        fact.sides ? { left: read(fact.sides[0]), right: read(fact.sides[1]) } : fact,
      );
      if (lines.some((line) => restates(line, [])) || collapses(side.term, edit)) return [];
      if (!equation.isLink && cancelsTwin(side.term, edit)) return [];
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
          [...own, ...facts.flatMap((fact) => fact.sides ?? [])].filter((one) => one !== side).map(({ term }) => term),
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
