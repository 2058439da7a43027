import type { Context } from "../../context/context.js";
import type { Excerpt } from "../../document/document.js";
import { isSign } from "../../parse/display/signs.js";
import { splitDisplay } from "../../parse/display/split.js";
import { orError, ParseError } from "../../parse/error.js";
import { spell, splitAt } from "../../parse/tokens/token.js";
import { tokenize } from "../../parse/tokens/tokenize.js";
import { habitsOf } from "./habits.js";
import { readSkeleton } from "./read.js";
import { OPAQUE } from "./term.js";

/** Whether every side of a formula has a skeleton in which nothing is set aside. */
export function hasWholeSkeleton({ text: source }: Excerpt, context: Context): boolean {
  const tokens = orError(() => tokenize(source, context));
  if (tokens instanceof ParseError) return false;
  const setting = { source, spelling: spell(tokens), habits: habitsOf([tokens]), met: new Set<never>() };
  const { chains } = splitDisplay(tokens);
  const sides = chains
    .filter(({ signs }) => signs.length > 0 || chains.length === 1)
    .flatMap((chain) => chain.sides.flatMap((side) => splitAt(side, isSign)));
  return sides.every((side) => side.length === 0 || !(readSkeleton(side, setting).allTraits & OPAQUE));
}
