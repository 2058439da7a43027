// A review in the order of the page: headings, runs of words and displays, each with the findings in it.
import { type Context, EMPTY_CONTEXT } from "../../context/context.js";
import type { Block, Excerpt } from "../../document/document.js";
import { fileOffset } from "../../document/position.js";
import type { Snapshot } from "../../live/index.js";
import { type Diagnostic, noticeDiagnostic, stepDiagnostic } from "../../report/diagnostic.js";
import type { Finding } from "../../report/review.js";
import { standing } from "../../report/wording.js";
import type { Formula } from "./math.js";
import { slot, withoutSlots } from "./prose.js";

/** A step, or a notice. */
export interface Item {
  readonly diagnostic: Diagnostic;
  readonly finding?: Finding;
  /** A verdict, `erratum`, `skipped`, `ignored` or `notice`. */
  readonly verdict: string;
}

export interface Part {
  readonly kind: "heading" | "words" | "display" | "directive";
  readonly level?: number;
  /** With a slot for each formula. */
  text: string;
  readonly formulas: (Formula & { readonly items: readonly Item[] })[];
  /** Those of its formulas too. */
  readonly items: Item[];
  /** For its macros. */
  readonly context: Context;
}

const endOf = (excerpt: Excerpt): number => fileOffset(excerpt, excerpt.text.length);
const indexIn = (excerpt: Excerpt, offset: number): number =>
  excerpt.offsets?.indexOf(offset) ?? offset - excerpt.start;

function itemsOf({ review }: Snapshot): Item[] {
  return [
    ...review.findings.map((finding) => ({
      finding,
      diagnostic: stepDiagnostic(finding, review),
      verdict: finding.suppressed ? "ignored" : standing(finding),
    })),
    ...review.notices.map((notice) => ({
      diagnostic: noticeDiagnostic(notice, review),
      verdict: notice.erratum ? "erratum" : "notice",
    })),
  ].sort((a, b) => a.diagnostic.span.start - b.diagnostic.span.start);
}

function headingPart({ excerpt, level }: Block & { kind: "heading" }, context: Context): Part {
  const pieces = withoutSlots(excerpt.text).split(/\$([^$]+)\$/);
  const formulas = pieces.filter((_, i) => i % 2).map((latex) => ({ latex, display: false, signs: [], items: [] }));
  const text = pieces.map((piece, i) => (i % 2 ? slot(i >> 1) : piece)).join("");
  return { kind: "heading", level, text: text.replace(/^(\s*\d+)([.)])/, "$1\\$2"), formulas, items: [], context };
}

export function outline(snapshot: Snapshot): Part[] {
  const waiting = itemsOf(snapshot).reverse();
  const upTo = (offset: number): Item[] => {
    const taken: Item[] = [];
    while (waiting.length > 0 && waiting.at(-1)!.diagnostic.span.start <= offset) taken.push(waiting.pop()!);
    return taken;
  };
  const parts: Part[] = [];
  let context = EMPTY_CONTEXT;
  let headingEnd = -1;
  let cell: number | undefined;
  const current = (kind: Part["kind"]): Part => {
    if (kind === "display" || parts.at(-1)?.kind !== kind)
      parts.push({ kind, text: "", formulas: [], items: [], context });
    return parts.at(-1)!;
  };
  for (const block of snapshot.review.derivation.document.blocks) {
    if (block.kind === "macro") {
      context = { ...context, notation: new Map(context.notation).set(block.name, block) };
      continue;
    }
    const { excerpt } = block;
    if (block.kind !== "heading" && endOf(excerpt) <= headingEnd) continue;
    const items = upTo(endOf(excerpt) - Number(block.kind === "prose"));
    if (excerpt.cell !== cell && parts.at(-1)?.kind === "words") parts.at(-1)!.text += "\n\n";
    cell = excerpt.cell;
    if (block.kind === "heading") {
      parts.push(headingPart(block, context));
      headingEnd = endOf(excerpt);
    } else if (block.kind === "directive") {
      current("directive").text += `${excerpt.text.trim()}\n`;
    } else if (block.kind === "prose") {
      const text = excerpt.text.slice(excerpt.start < headingEnd ? indexIn(excerpt, headingEnd) : 0);
      current("words").text += withoutSlots(text);
    } else {
      const part = current(block.display ? "display" : "words");
      const signs = items
        .filter(({ finding }) => finding && finding.step.span.start < finding.step.rhs.start)
        .map(({ diagnostic, verdict }) => ({ at: indexIn(excerpt, diagnostic.span.start), verdict }))
        .filter(({ at }, i, all) => at >= 0 && at !== all[i - 1]?.at);
      part.text += slot(part.formulas.length);
      part.formulas.push({ latex: excerpt.text, display: block.display, environment: block.environment, signs, items });
    }
    parts.at(-1)!.items.push(...items);
  }
  current("words").items.push(...waiting.reverse());
  return parts;
}
