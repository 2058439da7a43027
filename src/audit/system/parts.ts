// Authors copy a line and rewrite one part of it. A long part that came through with one small change was miscopied.
import { subterms, type Term, unbracketed } from "../skeleton/term.js";
import { applied, type Edit, editsAt, editsWith, type Site, sitesIn } from "./edits.js";
import type { Equation, Side } from "./equation.js";
import { wordsIn } from "./mends.js";
import { type Slip, type Surroundings, wordEvidence } from "./slips.js";

const SMALLEST = 5;
const LARGEST_CHANGE = 4;

const keysOf = (term: Term): Set<string> => new Set(subterms(term).map(({ key }) => key));

/** The nodes of `own` from the top down to where it parts from `other`, if they part in one place only. */
function pathToDifference(own: Term, other: Term): Term[] {
  const [a, b] = [unbracketed(own), unbracketed(other)];
  if (a.op !== b.op || a.name !== b.name || a.parts.length !== b.parts.length) return [a];
  const commutes = a.op === "add" || a.op === "multiply";
  const unmatched = [...b.parts];
  const changed = a.parts.filter((part, i) => {
    const at = commutes
      ? unmatched.findIndex(({ key }) => key === part.key)
      : part.key === b.parts[i]!.key
        ? unmatched.indexOf(b.parts[i]!)
        : -1;
    if (at >= 0) unmatched.splice(at, 1);
    return at < 0;
  });
  return changed.length === 1 ? [a, ...pathToDifference(changed[0]!, unmatched[0]!)] : [a];
}

/** The edits of `side` that make a part of it, which `like` lacks, into a part of `like`, which it lacks. */
function miscopied(side: Side, like: Side): { edit: Edit; part: Term }[] {
  const [ownKeys, otherKeys] = [keysOf(side.term), keysOf(like.term)];
  const isCandidate = (term: Term, keys: ReadonlySet<string>): boolean =>
    term.size >= SMALLEST - 2 && term.op !== "bracket" && term.op !== "negate" && !keys.has(term.key);
  const own = subterms(side.term).filter((term) => isCandidate(term, otherKeys));
  const others = subterms(like.term).filter((term) => isCandidate(term, ownKeys) && term.size >= SMALLEST);
  const sites = new Map<Term, Site>(sitesIn(side.term).map((site) => [site.node, site]));
  const found = new Map<Term, { edit: Edit; part: Term }>();
  const words = wordsIn([like]);
  for (const part of own) {
    for (const other of others) {
      if (part.op !== other.op || Math.abs(part.size - other.size) > LARGEST_CHANGE) continue;
      const path = pathToDifference(part, other);
      // A change at the very top, such as a sign or a factor, may have gone to the other parts of the line.
      const site = path.length > 1 ? sites.get(path.at(-1)!) : undefined;
      if (!site || found.has(site.node)) continue;
      const near = [site, ...(site.parent?.op === "bracket" ? [sites.get(site.parent)!] : [])];
      const edit = near
        .flatMap((one) => [...editsAt(one), ...editsWith(one, words)])
        .find((one) => applied(part, one).key === other.key);
      if (edit) found.set(site.node, { edit, part });
    }
  }
  return [...found.values()];
}

/** Whether the edit only scales the part, so that the rest of the line may make up for it. */
export function onlyScales(part: Term, node: Term): boolean {
  if (part === node) return true;
  const passes = /^(?:multiply|divide|negate|bracket|sum|integral|average|power)$/.test(part.op);
  return passes && part.parts.some((one) => onlyScales(one, node));
}

export function miscopiedParts(
  equation: Equation,
  pairs: readonly (readonly [Side, Side])[],
  around: Surroundings,
): Slip[] {
  return pairs.flatMap(([side, like]) =>
    side.formula.isSettled
      ? []
      : miscopied(side, like).map(({ edit, part }) => ({
          equation,
          side,
          edit,
          mended: applied(side.term, edit),
          argument: undefined,
          like,
          evidence: {
            [edit.kind]: true,
            link: equation.isLink,
            onlyPart: onlyScales(part, edit.node) ? 1.4 : 1,
            size: Math.log2(Math.min(part.size, 64)),
            stray: edit.removes !== undefined && around.isStray(edit.removes, side),
            ...wordEvidence(equation.formula, equation.isLink),
          },
        })),
  );
}
