// Carries out the transforms that `by` names, and nothing else.
import type { Expr } from "../expr/expr.js";
import { Undecided } from "../expr/limits.js";
import { contains, dependsOn } from "../expr/traverse.js";
import type { Proof } from "../kernel/proof.js";
import { BOTH_SIDES } from "../kernel/replay.js";
import type { Hint } from "../parse/step.js";
import type { Draft, Established, Path } from "./draft.js";
import { evaluate } from "./evaluate.js";
import { TRANSFORMS, type Transform } from "./named.js";

export type Lemmas = (label: string) => Established;

/** What the normal form does by itself. */
const IMPLICIT = ["simplify", "simplification", "algebra", "definitions", "definition", "substitute definitions"];
/** So do these, and the names only tell the reader which way a step goes. */
export const ALGEBRA = ["expand", "factor", "collect", "cancel", "rearrange", "linearity", "cases", "split into cases"];
const MAX_SITES = 6;

export const isSubstitution = ({ name }: Hint): boolean => /^substitut(?:e|ion|ing)$/.test(name);

/** Whether a substitution names a variable of integration. Any other puts values in the place of names. */
export function changesVariable({ bindings: [binding] }: Hint, sides: readonly Expr[]): boolean {
  const isNamed = (variable: string): boolean => binding?.[0] === variable || dependsOn(binding![1], variable);
  const isSite = (node: Expr): boolean =>
    (node.kind === "integral" || node.kind === "antiderivative") && isNamed(node.variable);
  return binding !== undefined && sides.some((side) => contains(side, isSite));
}

export const isImplicit = (hint: Hint): boolean =>
  IMPLICIT.includes(hint.name) || ALGEBRA.includes(hint.name) || (isSubstitution(hint) && hint.bindings.length === 0);
export const transformNamed = (name: string): Transform | undefined =>
  TRANSFORMS.find((entry) => entry.name === name || entry.aliases.includes(name));

export function transformOf(hint: Hint): Transform {
  const transform = transformNamed(hint.name);
  if (transform) return transform;
  const known = [
    "substitute",
    "simplify",
    ...ALGEBRA.slice(0, -1),
    ...TRANSFORMS.map(({ name }) => name),
    "expectation",
    "change of measure",
    "reflection",
    "Itô's rule",
    "series",
  ];
  throw new Undecided(`no transform is named "${hint.name}"; the names are: ${known.join(", ")}`);
}

const encloses = (outer: Path, inner: Path): boolean => outer.every((index, i) => inner[i] === index);

/** The draft after the transform has acted everywhere on a side, and then at each single place. */
export function* transformed(
  draft: Draft,
  side: 0 | 1,
  hint: Hint,
  lemmas: Lemmas,
  refusals: string[] = [],
): Generator<Draft> {
  const transform = transformOf(hint);
  const lemma = transform.name === "apply" ? lemmas(hint.label ?? "") : undefined;
  const sites = draft.find([side], transform.isSite);
  const [everywhere, done] = [draft.fork(), [] as Path[]];
  for (const site of sites) {
    const isSpent =
      transform.name !== "differentiate" &&
      transform.name !== "antiderivative" &&
      done.some((path) => encloses(site, path));
    if (!isSpent && transform.apply(everywhere, site, hint, lemma)) done.push(site);
  }
  if (done.length === 0) refusals.push(everywhere.refusal ?? `it finds no ${transform.target} to act on`);
  else yield everywhere;
  for (const site of sites.length > 1 && done.length > 0
    ? [...new Set([...done, ...sites.toReversed()])].slice(0, MAX_SITES)
    : []) {
    const trial = draft.fork();
    if (transform.apply(trial, site, hint, lemma)) yield trial;
  }
}

function* results(
  draft: Draft,
  side: 0 | 1,
  [hint, ...others]: readonly Hint[],
  lemmas: Lemmas,
  refusals: string[],
): Generator<Draft> {
  if (!hint) yield draft;
  else
    for (const next of transformed(draft, side, hint, lemmas, refusals))
      yield* results(next, side, others, lemmas, refusals);
}

const isIndefinite = (e: Expr): boolean => contains(e, (node) => node.kind === "antiderivative");

/** A proof by just these transforms, on the left side or else backwards on the right. Throws Undecided with the cause. */
export function proveAsHinted(draft: Draft, hints: readonly Hint[], lemmas: Lemmas): Proof {
  const active = hints.filter((hint) => !isImplicit(hint));
  const isByIntegrating = active.some((hint) =>
    ["antiderivative", "parts", "change variable", "differentiate"].includes(transformOf(hint).name),
  );
  const indefinite =
    isByIntegrating && [draft.goal.lhs, draft.goal.rhs].some(isIndefinite) && draft.apply(BOTH_SIDES, []);
  const refusals: string[] = [];
  let applied = false;
  for (const side of active.length > 0 ? ([0, 1] as const) : ([0] as const)) {
    for (const result of results(draft, side, indefinite ? [] : active, lemmas, refusals)) {
      applied = true;
      const direct = result.close();
      if (direct) return direct;
      // Putting in the limits of a bar, and cutting a range at a kink, are part of reading a side.
      const before = result.moves.length;
      for (const root of [0, 1]) evaluate(result, [root], {});
      const proof = result.moves.length > before ? result.close() : undefined;
      if (proof) return proof;
    }
  }
  throw new Undecided(applied ? "what it gives is not the other side" : (refusals[0] ?? "it does not apply"));
}
