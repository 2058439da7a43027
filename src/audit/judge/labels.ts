// A definition that has δ where δ_B was meant breaks the first step that uses it, though neither symbol shows there.
import { checkTask } from "../../check/index.js";
import { type CheckOptions, type Outcome, passes } from "../../check/outcome.js";
import { sym } from "../../expr/build.js";
import { dependsOn, freeSymbols } from "../../expr/traverse.js";
import type { InferredTask } from "../task.js";
import type { Features } from "./features.js";

interface Suspect {
  readonly bare: string;
  readonly labelled: string;
  /** The one definition that has the bare symbol. */
  readonly user: string;
}

function suspectsIn({ context, lhs, rhs }: InferredTask, { onlyLeft, onlyRight }: Features): Suspect[] {
  const formulas = [
    ...[...context.definitions].map(([name, { body }]) => [name, body] as const),
    ...[...context.dynamics].map(([name, { differential }]) => [name, differential] as const),
  ];
  const isWritten = (name: string): boolean => [lhs, rhs].some(({ readings }) => dependsOn(readings[0]!.expr, name));
  const hidden = [...new Set(formulas.flatMap(([, e]) => [...freeSymbols(e)]))].filter((name) => !isWritten(name));
  return [...onlyLeft, ...onlyRight].flatMap((bare) => {
    const [user, ...others] = formulas.filter(([, e]) => dependsOn(e, bare));
    // A subscript 0 marks a starting value, which authors do drop on purpose.
    const [labelled, ...rivals] = hidden.filter((name) => name.startsWith(`${bare}_`) && name !== `${bare}_0`);
    return user && labelled && others.length + rivals.length === 0 && !isWritten(bare)
      ? [{ bare, labelled, user: user[0] }]
      : [];
  });
}

/** The refutation, if restoring a subscript in one definition is all that it takes to make the step hold. */
export function lostSubscript(task: InferredTask, features: Features, options: CheckOptions): Outcome | undefined {
  const { context, evidence } = task;
  if (evidence.doubt || evidence.cues.solving) return undefined;
  const culprit = suspectsIn(task, features).find(({ bare, labelled }) => {
    const definitions = new Map(context.definitions).set(bare, { params: [], body: sym(labelled) });
    return passes(checkTask({ ...task, context: { ...context, definitions } }, options));
  });
  const outcome = culprit && checkTask(task, options);
  if (!culprit || outcome?.verdict !== "refuted") return undefined;
  return {
    ...outcome,
    advice: `this holds if ${culprit.bare}, in the definition of ${culprit.user}, is ${culprit.labelled}`,
  };
}
