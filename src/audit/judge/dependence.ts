// Letters that the checker varies freely, though the notation ties them to others. A counterexample that uses them is none.
import { sym } from "../../expr/build.js";
import { freeSymbols } from "../../expr/traverse.js";
import type { ClaimTask } from "../../parse/step.js";
import { expanded } from "../infer/selection.js";
import type { Features } from "./features.js";

const DEPENDENT_VARIABLE = /^[uvwyz]$/;
const MOMENT_OF_A_LETTER = /^\\(?:mu|sigma)_\{?([A-Za-z])\}?$/;

/** With z = y/x, the z' of a differential equation holds y' too. */
function behindPrime({ lhs, rhs, context }: ClaimTask, { defined }: Features): string | undefined {
  for (const name of defined.filter((name) => [lhs, rhs].some(({ latex }) => latex.includes(`${name}'`)))) {
    const letters = [...freeSymbols(expanded(sym(name), context))];
    const dependent = letters.length > 1 && letters.find((letter) => DEPENDENT_VARIABLE.test(letter));
    if (dependent) return `${name}' depends on how ${dependent} varies, which the text does not say`;
  }
  return undefined;
}

/** Beside Cov(x, y), σ_x belongs to the law of x. */
function namedMoment({ lhs, rhs }: ClaimTask, { onlyLeft, onlyRight }: Features): string | undefined {
  const isArgument = (letter: string): boolean =>
    [lhs, rhs].some(({ latex }) => new RegExp(`[([,]\\s*${letter}\\s*[)\\],]`).test(latex));
  for (const name of [...onlyLeft, ...onlyRight]) {
    const letter = MOMENT_OF_A_LETTER.exec(name)?.[1];
    if (letter && isArgument(letter)) return `${name} may be a moment of ${letter}, and the text does not define it`;
  }
  return undefined;
}

/** Why the failure of this step shows nothing, if so. */
export const hiddenDependence = (task: ClaimTask, features: Features): string | undefined =>
  behindPrime(task, features) ?? namedMoment(task, features);
