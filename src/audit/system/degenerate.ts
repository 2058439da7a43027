// Failures that are the model's own, and edits that succeed for no good reason.
import { Trial } from "../instance/trial.js";
import { hasSubterm, subterms, type Term, ZERO } from "../skeleton/term.js";
import { applied, type Edit } from "./edit.js";

const WORK = 6000;

const isEndless = ({ op, parts }: Term): boolean =>
  op === "limit" ||
  ((op === "integral" || op === "between") &&
    parts.slice(2).some((end) => hasSubterm(end, ({ name }) => name === "infinity")));

/** Limits and endless integrals are modelled by their algebra alone, so a step that works one out fails in the model. */
export function worksOutLimit(left: Term, right: Term): boolean {
  const [before, after] = [left, right].map((side) => subterms(side).filter(isEndless)) as [Term[], Term[]];
  const kinds = (terms: readonly Term[]): string => String([...new Set(terms.map(({ op }) => op))].sort());
  return kinds(before) !== kinds(after) || before.some(({ op }) => op === "between");
}

function isConstant(term: Term): boolean {
  return new Trial([], { left: term, right: ZERO }, { left: WORK }).isNumerical;
}

const vanishes = (term: Term): boolean => new Trial([], { left: term, right: ZERO }, { left: WORK }).test() === "holds";

/** Whether the edit turns the sign of a term that its sum has twice, so that the two drop out. */
export function cancelsTwin(side: Term, { kind, node }: Edit): boolean {
  const hasTwin = ({ op, parts }: Term): boolean =>
    op === "add" && parts.includes(node) && parts.some((part) => part !== node && part.key === node.key);
  return kind === "sign" && hasSubterm(side, hasTwin);
}

/** An edit that makes a part cancel, or an integral vanish, hides whatever stood there instead of mending it. */
export function collapses(side: Term, edit: Edit): boolean {
  const enclosing = subterms(side).filter(
    (term) => term.op !== "bracket" && term.op !== "negate" && hasSubterm(term, (part) => part === edit.node),
  );
  return enclosing.some((term) => {
    const after = applied(term, edit);
    if (term === edit.node && after.size < 3) return false;
    if (/^(?:integral|between|sum)$/.test(term.op)) return vanishes(after);
    return term !== side && (isConstant(term) ? vanishes(after) : isConstant(after));
  });
}
