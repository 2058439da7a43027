// The block structure of Markdown, from micromark: what is code, what is a heading, and what only marks a container.
import type { Event } from "micromark-util-types";
import { micromark } from "../lazy.js";

type Stretch = readonly [from: number, to: number];

export interface Fence {
  readonly kind: "fence";
  readonly from: number;
  readonly to: number;
  /** What follows the marks on the opening line. */
  readonly info: Stretch;
  /** The content with its line ends, and without the marks of the containers around it. */
  readonly lines: readonly Stretch[];
  readonly closed: boolean;
}

export type Region =
  | Fence
  | { readonly kind: "code"; readonly from: number; readonly to: number }
  | {
      readonly kind: "heading";
      readonly from: number;
      readonly to: number;
      readonly level: number;
      readonly words: Stretch;
    };

/** micromark keeps several objects for each line, so a long file goes to it in pieces of about this size. */
const PIECE = 4000;
const MAX_CONTAINER = 100_000;
/** Containers cost it time by the square of their depth. */
const DEEP = /^(?:[ \t]{0,8}(?:>|[-+*][ \t]|\d{1,9}[.)][ \t])){30}/gm;

/** Containers of other dialects, whose indented lines are text. To CommonMark each is shown as a list item. */
const CONTAINERS = new RegExp(
  String.raw`^([ \t]*)(?:${[
    String.raw`(?:!!!|\?\?\?\+?|===[!+]?) +\S`, // MkDocs: admonitions and tabs
    String.raw`[:~] {1,3}\S|[:~]\t`, // Pandoc and kramdown: definitions
    String.raw`\[\^[^\]\n]+\]:`, // footnotes
    String.raw`\((?:@[\w-]*|\w{1,4})\)[ \t]|(?:[A-Za-z#]|[ivx]{2,4})[.)][ \t]`, // Pandoc: lists
    String.raw`<(?:div|details|summary|center|p|table|tr|td|ul|ol|li|blockquote|section|figure|aside)(?=[\s>])`,
  ].join("|")}).{0,3}`,
  "gm",
);

/** The same text at the same places, with what other dialects add put in CommonMark's terms. */
function asCommonMark(text: string): string {
  return text
    .replace(DEEP, (marks) => "x".repeat(marks.length))
    .replace(CONTAINERS, (line, indent: string) => {
      const length = line.length - indent.length;
      return indent + (length > 4 ? "-   " : "- ").padEnd(length, "x");
    })
    .replace(/^([ \t>]*)<(?!!--|pre\b|script\b|style\b)/gm, "$1x") // Markdown goes on within other tags.
    .replace(/^([ \t]*)~(?=~~.*[$\\])/gm, "$1x") // Spaces in a formula.
    .replace(/^([ \t]*```+\{[^`\n]*\}.*`.*)$/gm, (line) => line.replace(/(?<=\}.*)`/g, "'"));
}

/** The events of containers and blocks. Inline markup is not parsed: formulas bind tighter than it does. */
function eventsOf(text: string): Event[] {
  const { parse, preprocess } = micromark();
  const outer = parse()
    .document()
    .write(preprocess()(text, undefined, true));
  const flows = new Set(outer.flatMap(([, token]) => token._tokenizer ?? []));
  return [
    ...[...flows].flatMap(({ events }) => events),
    ...outer.filter(([, { type }]) => type === "blockQuotePrefix"),
  ];
}

class Piece {
  readonly regions: Region[] = [];
  readonly quotes: Stretch[] = [];
  /** Whether a block that blank lines do not end is still open at the end. */
  isCut = false;
  private fence = { info: [0, 0] as Stretch, lines: [] as Stretch[], fences: 0 };
  private heading = { level: 0, words: undefined as Stretch | undefined };

  constructor(text: string, start: number) {
    for (const [kind, { type, start: first, end }] of eventsOf(asCommonMark(text))) {
      const [from, to] = [start + first.offset, start + end.offset];
      if (kind === "enter") this.enter(type, from, to, text[first.offset]!);
      if (kind === "enter" && type === "htmlFlow") this.isCut ||= text.slice(end.offset).trim() === "";
      if (kind !== "exit") continue;
      if (type === "codeFenced") {
        const { info, lines, fences } = this.fence;
        this.regions.push({ kind: "fence", from, to, info, lines, closed: fences > 1 });
        this.isCut ||= fences === 1 && text.slice(end.offset).trim() === "";
        this.fence = { info, lines: [], fences: 0 };
      } else if (type === "codeIndented") this.regions.push({ kind: "code", from, to });
      else if (/^(?:atx|setext)Heading$/.test(type)) {
        const { level, words = [to, to] } = this.heading;
        this.regions.push({
          kind: "heading",
          from: type === "atxHeading" ? from : Math.min(from, words[0]),
          to,
          level,
          words,
        });
        this.heading = { level: 0, words: undefined };
      }
    }
  }

  private enter(type: string, from: number, to: number, first: string): void {
    const { fence, heading } = this;
    if (type === "blockQuotePrefix") this.quotes.push([from, to]);
    else if (type === "codeFencedFence" && fence.fences++ === 0) fence.info = [to, to];
    else if (type === "codeFencedFenceInfo") fence.info = [from, fence.info[1]];
    else if (type === "codeFlowValue" && fence.fences === 1) fence.lines.push([from, to]);
    else if (type === "lineEnding" && fence.fences === 1) fence.lines.push([from, from + 1]);
    else if (type === "atxHeadingSequence") heading.level ||= to - from;
    else if (type === "setextHeadingLineSequence") heading.level = to - from < 3 ? 0 : first === "=" ? 1 : 2;
    else if (type === "atxHeadingText" || type === "setextHeadingText") heading.words = [from, to];
  }
}

/** Some slide tools pause at a line of tildes. Taken as fences, two such lines would enclose the start of a slide. */
function pausesWithTildes(text: string): boolean {
  if (!text.includes("~~~") || /^~~~+[ {]*\w/m.test(text)) return false;
  return text.split(/^~~~+$/m).filter((part, i) => i % 2 === 1 && /\n\n---\n(?:\w+:.*\n)*# /.test(part)).length > 1;
}

/** The regions of a text in order, parsed as far as they are asked for. */
export class Blocks {
  private regions: Region[] = [];
  private readonly quotes: Stretch[] = [];
  private parsed = 0;

  constructor(private readonly text: string) {
    if (pausesWithTildes(text)) this.text = text.replace(/^~~~+$/gm, (marks) => "x".repeat(marks.length));
  }

  /** A piece ends before a line that is not indented, since that ends every container; best after a blank one. */
  private parseMore(): void {
    const { text, parsed } = this;
    const before = (boundary: RegExp, from: number, to: number): number | undefined => {
      const at = text.slice(parsed + from, parsed + to).search(boundary);
      return at < 0 ? undefined : parsed + from + at;
    };
    for (let size = PIECE; ; size *= 2) {
      const longest = size + MAX_CONTAINER;
      const end =
        before(/\n\n\S/, size, 2 * size) ??
        before(/\n\S/, 2 * size, 2 * longest) ??
        before(/\n/, 2 * longest, text.length) ??
        text.length;
      const piece = new Piece(text.slice(parsed, end), parsed);
      if (piece.isCut && end < text.length) continue;
      this.regions = piece.regions.reverse();
      for (const quote of piece.quotes) this.quotes.push(quote);
      this.parsed = end;
      return;
    }
  }

  /** Takes the region that `next` gave. */
  take(): void {
    this.regions.pop();
  }

  /** The first region that starts at or after `at`. */
  next(at: number): Region | undefined {
    for (;;) {
      const region = this.regions.at(-1);
      if (region && region.from >= at) return region;
      if (region?.kind === "fence" && region.to > at + 1) {
        // What looked like a fence was a line of a formula or a comment, so the parse after it is wrong.
        const line = this.text.indexOf("\n", at);
        [this.regions, this.parsed] = [[], line < 0 ? this.text.length : line];
        while ((this.quotes.at(-1)?.[0] ?? -1) >= this.parsed) this.quotes.pop();
      } else if (region) this.regions.pop();
      else if (this.parsed < this.text.length) this.parseMore();
      else return undefined;
    }
  }

  /** The `>` marks of block quotes between two places. */
  quotesIn(from: number, to: number): Stretch[] {
    let [low, high] = [0, this.quotes.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.quotes[middle]![0] < from) low = middle + 1;
      else high = middle;
    }
    while (this.quotes[high] && this.quotes[high]![0] < to) high++;
    return this.quotes.slice(low, high);
  }
}
