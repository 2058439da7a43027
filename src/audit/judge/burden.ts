// How much it takes to call a failed step a mistake. Precision comes first: doubt goes to the author.
import type { InferredTask } from "../task.js";
import type { Features } from "./features.js";

/** The failure is a finding as it stands, is one only with a verified small fix or if the opposite always holds, or is none. `reason` says why not. */
export type Burden =
  | { readonly needs: "nothing" }
  | { readonly needs: "fix" | "opposite" | "more"; readonly verdict: "given" | "unchecked"; readonly reason: string };

/** Sides with this many nodes are one small edit apart only if one was copied from the other. */
const SUBSTANTIAL = 7;
const LARGE = 18;

const STANDS: Burden = { needs: "nothing" };
const EQUATION = "it does not hold for all values, and reads as an equation or a condition";
const NO_TOLERANCE = "an approximation between formulas states no tolerance";
const UNDEFINED_FUNCTION = "it does not hold for every function, and the text gives no formula for this one";
const REDEFINITION = "it differs from the earlier formula for this name, and reads as a new definition";

const excused = (verdict: "given" | "unchecked", reason: string, unlessFixed = false): Burden => ({
  needs: unlessFixed ? "fix" : "more",
  verdict,
  reason,
});

function ofRestatement(
  { evidence: { cues, shaky } }: InferredTask,
  { size, rightSize, onlyRight, onlyLeft, shared, evaluates }: Features,
): Burden {
  const isRestated = cues.concludes || cues.rewrites || rightSize >= 4 * LARGE;
  if (cues.defines || cues.solving || !isRestated) return excused("given", REDEFINITION);
  // Nobody redefines a name by working out, at length and in the same symbols, the integral that it already stood for.
  if (evaluates && !shaky && onlyRight.length === 0 && size >= 2 * LARGE && rightSize >= 4 * LARGE) return STANDS;
  const substitutes = onlyLeft.length > 0 && onlyRight.length > 0;
  return excused(
    "given",
    shaky ?? REDEFINITION,
    rightSize >= (cues.rewrites ? SUBSTANTIAL : LARGE) && !substitutes && shared.length > 0,
  );
}

/** Both sides come to plain numbers. */
function ofNumbers(
  { evidence, later, relation, lhs, rhs }: InferredTask,
  { defined, size, evaluates }: Features,
): Burden {
  const { role, cues, shaky } = evidence;
  const verdict = role === "opening" ? "given" : "unchecked";
  const [isLeftNumeral, isRightNumeral] = [lhs, rhs].map(
    ({ latex }) => /^[\s\d.,+-]+$/.test(latex) && !/\d\s*[-+]/.test(latex),
  );
  if (isLeftNumeral && isRightNumeral && role === "opening")
    return excused(verdict, "it equates two numerals, which a text does only to make a point");
  if (relation === "approx" && (evaluates || !isRightNumeral)) return excused("unchecked", NO_TOLERANCE);
  if (shaky) return excused(verdict, shaky, size >= SUBSTANTIAL);
  if (defined.length === 0) return cues.solving && role === "opening" && size < 3 ? excused(verdict, EQUATION) : STANDS;
  const isWorked = role === "link" || later !== undefined || new Set(defined).size > 1;
  return isWorked && !cues.solving ? STANDS : excused(verdict, EQUATION);
}

/** With several unknowns, another equation may have been used on the way. */
function ofImpliedEquation(
  { evidence }: InferredTask,
  { onlyLeft, onlyRight, shared, size, arbitrary }: Features,
): Burden {
  const reason = "the second equation does not follow from the first alone";
  if (onlyLeft.length + onlyRight.length > 0 || arbitrary || evidence.shaky) return excused("unchecked", reason);
  return shared.length === 1
    ? { needs: "opposite", verdict: "unchecked", reason }
    : excused("unchecked", reason, size >= 2 * SUBSTANTIAL);
}

function ofInequality({ evidence: { role, cues }, relation }: InferredTask, { onlyLeft, onlyRight }: Features): Burden {
  if (relation === "approx") return excused("unchecked", NO_TOLERANCE);
  if (role === "opening") return excused("given", EQUATION);
  const reason = "it does not hold for all values, and may rest on bounds that were not found";
  const isComparable = relation.endsWith("=>") || onlyLeft.length + onlyRight.length === 0;
  return { needs: isComparable && !cues.solving ? "opposite" : "more", verdict: "unchecked", reason };
}

function ofUnbalanced({ evidence }: InferredTask, features: Features, isMeant: boolean): Burden {
  const { onlyLeft, onlyRight, shared, size, evaluates } = features;
  const loose = [...onlyLeft, ...onlyRight];
  if (loose.every((name) => evidence.strays.includes(name)) && size >= SUBSTANTIAL && !evidence.shaky) return STANDS;
  // An author who has said that S_0^{(B)} is S_0 goes on without the label.
  const dropsLabel = loose.some((name) => name.includes("^") && shared.includes(name.replace(/\^.*/, "")));
  const substitutes = dropsLabel || (onlyLeft.length > 0 && onlyRight.length > 0);
  const isTelling =
    size >= LARGE ||
    (onlyRight.length === 0 && evaluates && isMeant) ||
    (features.accounted && (evaluates || features.largerSize >= SUBSTANTIAL));
  const unlessFixed = !substitutes && shared.length > 0 && isTelling;
  if (!isMeant) return excused("given", EQUATION, unlessFixed && !evidence.cues.solving && !evidence.cues.defines);
  return excused(
    "unchecked",
    `${loose.join(", ")} ${loose.length > 1 ? "stand" : "stands"} on one side only, and the text gives no value or definition`,
    unlessFixed,
  );
}

export function burdenOf(task: InferredTask, features: Features): Burden {
  const { role, cues, display, shaky } = task.evidence;
  const { onlyLeft, onlyRight, shared, size, evaluates, arbitrary } = features;
  const isClosed = onlyLeft.length + onlyRight.length + shared.length === 0;
  if (cues.denies && (isClosed || !display || role !== "link"))
    return excused(role === "opening" ? "given" : "unchecked", "it does not hold, and the text may be saying so");
  if (features.losesExpectation && !cues.solving && (role === "link" || task.later)) return STANDS;
  if (role === "restatement") return ofRestatement(task, features);
  if (isClosed && !task.relation.endsWith("=>")) return ofNumbers(task, features);
  if (task.relation.endsWith("=>") && task.lhs.latex.includes("=")) return ofImpliedEquation(task, features);
  if (task.relation !== "=") return ofInequality(task, features);

  const isMeant = role === "link" || ((evaluates || cues.rewrites) && !cues.solving);
  if (onlyLeft.length + onlyRight.length > 0) return ofUnbalanced(task, features, isMeant);
  if (!isMeant || (arbitrary && role === "opening")) {
    const isLong = arbitrary
      ? size >= 1.5 * SUBSTANTIAL
      : size >= 3 && (task.later !== undefined || size + features.largerSize >= 2 * SUBSTANTIAL);
    return excused(isMeant ? "unchecked" : "given", isMeant ? UNDEFINED_FUNCTION : EQUATION, isLong && !cues.solving);
  }
  const doubt = shaky ?? (arbitrary ? UNDEFINED_FUNCTION : undefined);
  if (doubt) return excused("unchecked", doubt, size >= SUBSTANTIAL || evaluates);
  const isSolving = cues.solving && !evaluates && size < LARGE;
  const isClear = evaluates || cues.rewrites || (display && size >= SUBSTANTIAL);
  return isClear && !isSolving ? STANDS : excused("unchecked", EQUATION, !isSolving || size >= SUBSTANTIAL);
}
