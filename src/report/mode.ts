// Whether a file is a derivation or a note, where neither the command nor the config file says.

import { fails } from "../check/outcome.js";
import type { Document } from "../document/document.js";
import { splitDirective } from "../parse/directives/directive.js";
import type { Step } from "../parse/step.js";
import type { Mode } from "../rules/rule.js";
import { allNotices } from "./levels.js";
import { type Finding, overlaps, type Review } from "./review.js";

export interface Guess {
  readonly mode: Mode;
  /** Goes after the file's name: "has no directives". None if the user has said what the file is. */
  readonly why?: string;
  /** Read as a derivation, though it may be a short note with a hint. */
  readonly doubtful?: boolean;
}

/** These record a derivation. The others may just as well be hints in a note. */
const RECORDING = new Set(["by", "erratum", "result", "source", "misprint"]);
const ENOUGH_RECORDING = 3;
/** More prose than this for each directive, and the context is in the prose. */
const WORDS_A_DIRECTIVE = 80;

export function guessMode({ blocks }: Document): Guess {
  const directives = blocks
    .flatMap((block) => (block.kind === "directive" ? splitDirective(block.excerpt.text)[0].value : []))
    .filter((word) => word !== "" && word !== "ignore");
  if (directives.length === 0) return { mode: "audit", why: "has no directives" };
  const recording = directives.filter((word) => RECORDING.has(word)).length;
  const words = blocks.flatMap(
    (block) => (block.kind === "prose" && block.excerpt.text.match(/(?<![\\\p{L}])\p{L}{2,}/gu)) || [],
  );
  const inline = blocks.filter((block) => block.kind === "math" && !block.display && block.excerpt.text.includes("="));
  if (recording === 0 && (words.length > WORDS_A_DIRECTIVE * directives.length || inline.length > directives.length))
    return { mode: "audit", why: "is mostly text, with a few hints" };
  const isEvident = recording >= ENOUGH_RECORDING && directives.some((word) => word !== "result");
  return { mode: "check", why: "has directives", doubtful: !isEvident && words.length > 0 };
}

/** Read as a derivation, a file that names no result and records no erratum would have an empty sheet. */
export function guessSheetMode(document: Document): Guess {
  const guess = guessMode(document);
  const names = document.blocks.some(
    (block) => block.kind === "directive" && /^\s*(?:result|erratum|misprint)\b/.test(block.excerpt.text),
  );
  if (names) return { mode: "check" };
  return guess.mode === "audit" ? guess : { mode: "audit", why: "names no result" };
}

const refutedDisplays = ({ findings }: Review): Finding[] =>
  findings.filter(
    ({ step, outcome, erratum }) => step.display !== undefined && outcome.verdict === "refuted" && !erratum,
  );

export const hasRefutedDisplay = (review: Review): boolean => refutedDisplays(review).length > 0;

/** A step that is false as a claim, but may be a definition or an equation to solve: an audit accepts it, or would not change it. */
export function statementIn(asDerivation: Review, asNote: Review): Step | undefined {
  return refutedDisplays(asDerivation).find(({ step, outcome }) => {
    const twins = asNote.findings.filter((one) => overlaps(one.step.span, step.span)).map((one) => one.outcome);
    if (twins.some(fails) || allNotices(asNote).some(({ span }) => overlaps(span, step.span))) return false;
    return outcome.fixes !== undefined || twins.some(({ verdict }) => verdict !== "unchecked");
  })?.step;
}
