import type { Block, Document } from "../../document/document.js";
import { ITEM } from "../words/index.js";
import { liftBareMaths } from "./bare.js";
import { type Formula, glueDisplays } from "./glue.js";

/** Words in which each formula stands as one private-use character, so that patterns can speak of formulas. */
export interface Sentence {
  readonly words: string;
  readonly formulas: readonly Formula[];
  /** The labels and numbers of the equations that it refers to. */
  readonly cites?: readonly string[];
}

export type Passage =
  | { readonly kind: "sentence"; readonly sentence: Sentence }
  // An example, exercise or theorem, whose letters are its own.
  | { readonly kind: "item"; readonly opens: boolean }
  | { readonly kind: "part"; readonly part: "theorem" | "proof" }
  | { readonly kind: "block"; readonly block: Exclude<Block, { kind: "math" | "prose" }> };

const FIRST_MARK = 0xe000;
const MAX_FORMULAS = 60;
const MAX_WORDS = 2000;

export { MARK } from "../words/lexicon.js";

export const markOf = (index: number): string => String.fromCharCode(FIRST_MARK + index);

/** The formulas whose marks stand in a piece of the sentence's words. */
export function formulasIn(piece: string | undefined, { formulas }: Sentence): Formula[] {
  return [...(piece ?? "")].flatMap((character) => formulas[character.charCodeAt(0) - FIRST_MARK] ?? []);
}

export function wordsAround(formula: Formula, { words, formulas }: Sentence): { before: string; after: string } {
  const at = words.indexOf(markOf(formulas.indexOf(formula)));
  return { before: words.slice(0, at), after: words.slice(at + 1) };
}

const CITATION =
  /\\(?:eq|auto|[cC])?ref\{([^}]*)\}|\{eq\}`([^`]*)`|@ref\(([^)]*)\)|@(eq-[\w-]+)|\((\d+(?:\.\d+)*[a-z]?)\)/g;
const ITEM_ENVIRONMENT = String.raw`\w*(?:${ITEM}|[Tt]heorem|[Ll]emma|[Pp]roposition|[Cc]orollary)\w*|eg|exa?|exm?p?l?|exer|prob|thm|lem|prop|cor`;
const SEQUEL_ENVIRONMENT = "[Ss]olution|soln?|[Aa]nswer|hint|[Pp]roof";
/** A row of a table has nothing to do with the row above. */
const TABLE_ROW = String.raw`\|[ \t]*\n(?=[ \t]*\|)`;
const BOUNDARIES = new RegExp(
  [
    String.raw`(?<opens>\\begin\{(?:${ITEM_ENVIRONMENT})\*?\}|\\${ITEM}\b|^[*_> ]*${ITEM}(?: \d|[*_]*[.:(]|\*\*)|\{(?:prf:)?${ITEM}\}|\{#ex[mr]-|${TABLE_ROW})`,
    String.raw`(?<closes>\\end\{(?:${ITEM_ENVIRONMENT}|${SEQUEL_ENVIRONMENT})\*?\}(?!\s*(?:\\begin\{(?:${SEQUEL_ENVIRONMENT})\}|$(?![\s\S]))))`,
    String.raw`^[*_> ]*(?:Theorem|Proposition|Lemma|Corollary|Proof)\b|\\begin\{proof\}`,
    String.raw`(?<!\b(?:[a-z]\.[a-z]|[Ee]qn?|[Ff]ig|resp|cf|vs))[.?!][*_]*(?=\s|\\\\|\})|[。！？]`,
    String.raw`\\item\b|^[ \t]*(?:[-*+▶►•]|\d+[.)]) |\n[ \t]*(?=\n[*_]*[A-Z](?!ere\b))|\\(?:begin|end)\{\w+\}`,
  ].join("|"),
  "gm",
);

/** Whether a heading starts an example or an exercise. */
export const isItemHeading = (title: string): boolean => new RegExp(`^\\W*(?:\\w+ )?${ITEM}\\b`).test(title);

function partIn(boundary: string): "theorem" | "proof" | undefined {
  if (/^\\end/.test(boundary)) return undefined;
  return /theorem|thm|prop|lem|\bcor/i.test(boundary) ? "theorem" : /proof/i.test(boundary) ? "proof" : undefined;
}

function plain(prose: string): string {
  return prose
    .replace(/[\ue000-\ue0ff]/g, " ")
    .replace(/\]\([^)\s]*\)/g, "")
    .replace(/\\(?:label|ref|eqref|cite\w*)\{[^}]*\}|\\[a-zA-Z]+/g, " ")
    .replace(/[*_[\]{}\\]/g, "")
    .replace(/[\s~]+/g, " ");
}

/** Cuts a document into sentences, with the places where scopes open and close. */
export function passagesOf(document: Document): Passage[] {
  const passages: Passage[] = [];
  let words = "";
  let formulas: Formula[] = [];
  let cites: string[] = [];

  function addWords(prose: string): void {
    words += plain(prose);
    for (const found of prose.matchAll(CITATION)) cites.push(...found.slice(1).join("").split(","));
  }

  function endSentence(): void {
    if (/[\p{L}\d]/u.test(words) || formulas.length > 0) {
      passages.push({ kind: "sentence", sentence: { words: words.replace(/ +/g, " ").trim(), formulas, cites } });
    }
    [words, formulas, cites] = ["", [], []];
  }

  function addProse(text: string): void {
    let at = 0;
    for (const found of text.matchAll(BOUNDARIES)) {
      addWords(text.slice(at, found.index).slice(0, MAX_WORDS) + (/^[?？]$/.test(found[0]) ? "?" : ""));
      endSentence();
      const { opens, closes } = found.groups!;
      if (opens || closes) passages.push({ kind: "item", opens: opens !== undefined });
      const part = partIn(found[0]);
      if (part) passages.push({ kind: "part", part });
      at = found.index + found[0].length;
    }
    addWords(text.slice(at, at + MAX_WORDS));
  }

  function addFormula(formula: Formula): void {
    if (formulas.length >= MAX_FORMULAS || words.length > MAX_WORDS) endSentence();
    words += ` ${markOf(formulas.length)} `;
    formulas.push(formula);
    if (/(?<!\\right)\.\s*(?:\\end\{\w+\*?\}\s*)?$/.test(formula.excerpt.text.slice(-40))) endSentence();
  }

  const blocks = document.format === "latex" ? document.blocks : liftBareMaths(glueDisplays(document.blocks));
  for (const block of blocks) {
    if (block.kind === "prose") addProse(block.excerpt.text);
    else if (block.kind === "math") addFormula(block);
    else {
      endSentence();
      passages.push({ kind: "block", block });
    }
  }
  endSentence();
  return passages;
}
