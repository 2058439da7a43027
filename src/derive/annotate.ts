// Writes a derivation back with a `by` for each step whose transform can be named.
import type { Outcome } from "../check/outcome.js";
import { withDirectives } from "../document/insert.js";
import type { Derivation } from "../parse/step.js";
import { RESTATED, transformOf } from "./naming.js";

export interface Annotated {
  readonly text: string;
  /** How many steps got a transform. */
  readonly named: number;
}

/** A step that restates a definition gets a line only to keep the place of those after it. */
const isWork = (name: string | undefined): boolean => name !== undefined && name !== RESTATED;

/** `outcomes` are by step. A display that has a `by` already, or is an erratum, is left alone. */
export function annotateTransforms(
  derivation: Derivation,
  outcomes: readonly (Outcome | undefined)[],
  seed: number,
): Annotated {
  const { document, displays, steps } = derivation;
  const written = document.blocks.flatMap((block) =>
    block.kind === "directive" && block.excerpt.path === document.path && /^\s*by\s/.test(block.excerpt.text)
      ? [block.excerpt.start]
      : [],
  );
  const own = displays.filter(({ excerpt }) => excerpt.path === document.path);
  let named = 0;
  const insertions = own.flatMap((display, i) => {
    const [from, to] = [own[i - 1]?.excerpt.start ?? -1, display.excerpt.start];
    if (display.erratum !== undefined || written.some((at) => at > from && at < to)) return [];
    const names = steps.flatMap(({ work, display: index }, at) => {
      if (index === undefined || displays[index] !== display || work.kind === "given" || work.kind === "obligation")
        return [];
      const outcome = outcomes[at];
      return [
        work.kind === "claim" && "lhs" in work.task && outcome ? transformOf(work.task, outcome, seed) : undefined,
      ];
    });
    named += names.filter(isWork).length;
    const lines = names.slice(0, names.findLastIndex(isWork) + 1).map((name) => `by ${name ?? "search"}`);
    return lines.length > 0 ? [{ before: display.excerpt, lines }] : [];
  });
  return { text: withDirectives(document, insertions), named };
}
