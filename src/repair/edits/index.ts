// The small edits of a side: the slips that people make, and so also their corrections.

import type { Context } from "../../context/context.js";
import { attempt } from "../../expr/limits.js";
import { isOperation } from "../../expr/operators.js";
import { contains } from "../../expr/traverse.js";
import { orError, ParseError } from "../../parse/error.js";
import { parseExpression } from "../../parse/index.js";
import { tokenize } from "../../parse/tokens/tokenize.js";
import { holdsArray, holdsComplex, isTyped } from "../../parse/typed.js";
import { bracketEdits } from "./brackets.js";
import { type Edit, filledWith, type Slot } from "./edit.js";
import { nameEdits } from "./names.js";
import { type Marks, objectEdits, scriptsIn } from "./objects.js";
import { type Run, runsIn } from "./sites.js";
import { slotsIn } from "./slots.js";
import { exponentEdits, operatorEdits, removalEdits, signEdits, swapEdits } from "./structure.js";
import { vocabularyOf } from "./vocabulary.js";

export { applyChanges, type Edit, type EditKind } from "./edit.js";

const STRUCTURAL = [signEdits, exponentEdits, swapEdits, operatorEdits, removalEdits, bracketEdits];

/** Saves reading a side again where nothing is declared and nothing in it could be an array. */
const MAY_BE_TYPED = /\^\s*\{?T|'|\\(?!frac|sqrt|left|right|int|sum|cdot|ln|exp|sin|cos|infty)[A-Za-z|]/;

function runsOf(latex: string, context: Context): Run[] {
  const tokens = orError(() => tokenize(latex, context));
  return tokens instanceof ParseError ? [] : runsIn(latex, tokens);
}

function typedEdits(runs: readonly Run[], sides: readonly string[], context: Context): Edit[] {
  const written = sides.join(" ");
  if (context.types.size === 0 && !MAY_BE_TYPED.test(written)) return [];
  const exprs = sides.flatMap((side) => attempt(() => parseExpression(side, context)) ?? []);
  if (!exprs.some((e) => isTyped(e, context))) return [];
  const complex = exprs.some((e) => holdsComplex(e, context)) || /dagger|rangle/.test(written);
  const hasArrays = exprs.some(
    (e) => holdsArray(e, context) || contains(e, (node) => isOperation(node, "trace", "determinant", "norm", "inner")),
  );
  const marks: Marks = {
    scripts: hasArrays ? scriptsIn(written, complex) : [],
    isComplex: (name) => context.types.get(name)?.complex ?? (/^[zw]/.test(name) && !hasArrays),
    unit: [...context.types].find(([, type]) => type.imaginary)?.[0],
  };
  return runs.filter((run) => !run.isSubscript).flatMap((run) => objectEdits(run, marks));
}

/** The edits of `latex`, and its slots. Names and factors are also drawn from the LaTeX of its `neighbours`. */
export function editsAndSlots(
  latex: string,
  context: Context,
  neighbours: readonly string[],
): { edits: Edit[]; slots: Slot[] } {
  const runs = runsOf(latex, context);
  const vocabulary = vocabularyOf([...runs, ...neighbours.flatMap((other) => runsOf(other, context))], context);
  const edits = runs.flatMap((run) => [
    ...nameEdits(run, vocabulary),
    ...(run.isSubscript ? [] : STRUCTURAL.flatMap((generate) => generate(run))),
  ]);
  return { edits: [...edits, ...typedEdits(runs, [latex, ...neighbours], context)], slots: slotsIn(runs, vocabulary) };
}

/** Every edit of `latex`. Some of them give LaTeX that cannot be read, or leave the value as it was. */
export function editsOf(latex: string, context: Context, neighbours: readonly string[] = []): Edit[] {
  const { edits, slots } = editsAndSlots(latex, context, neighbours);
  return [...edits, ...slots.flatMap((slot) => slot.fillers.map((filler) => filledWith(slot, filler)))];
}
