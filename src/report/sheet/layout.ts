// The order and the words of a sheet. A format supplies only its markup.
import type { Verdict } from "../../check/outcome.js";
import { plural } from "../wording.js";
import type { Formula } from "./formula.js";
import type { Chapter, Erratum, Result } from "./model.js";
import type { Prose } from "./prose.js";

export interface Badge {
  readonly label: string;
  readonly tone: "verified" | "neutral" | "failed";
}

/** Apart from `text`, every method takes strings that are already marked up. */
export interface Markup {
  text(plain: string): string;
  /** With the punctuation after it, which must not drop to the next line. */
  inline(formula: Formula, punctuation: string): string;
  display(formula: Formula): string;
  heading(level: 2 | 3, content: string, id: string): string;
  paragraph(content: string): string;
  aside(content: string): string;
  list(lead: string, items: readonly string[]): string;
  card(title: string, badge: Badge | undefined, blocks: readonly string[]): string;
  sideBySide(columns: readonly (readonly [caption: string, formula: Formula])[]): string;
}

const BADGES: Readonly<Record<Verdict, Badge>> = {
  proved: { label: "proved", tone: "verified" },
  tested: { label: "tested", tone: "verified" },
  given: { label: "given, not checked", tone: "neutral" },
  conditional: { label: "NOT VERIFIED: conditional", tone: "failed" },
  refuted: { label: "NOT VERIFIED: refuted", tone: "failed" },
  unchecked: { label: "NOT VERIFIED: unchecked", tone: "failed" },
};

const LEGEND =
  "Proved means established exactly; tested means that both sides agreed, within a computed error bound, at points " +
  "that span the conditions. A formula carries the weakest verdict of the steps that lead to it.";

export function written(prose: Prose, markup: Markup): string {
  const punctuationAt = (i: number): string => {
    const part = prose[i];
    return (typeof part === "string" && typeof prose[i - 1] === "object" && /^[.,;:](?= |$)/.exec(part)?.[0]) || "";
  };
  const write = (part: Prose[number], i: number): string =>
    typeof part === "string"
      ? markup.text(part.slice(punctuationAt(i).length))
      : markup.inline(part, punctuationAt(i + 1));
  return prose.map(write).join("");
}

function result({ name, formula, verdict, caveats, definitions, conditions, source }: Result, markup: Markup): string {
  const write = (prose: Prose): string => written(prose, markup);
  return markup.card(write(name), BADGES[verdict], [
    markup.display(formula),
    ...(definitions.length > 0 ? [markup.list("where", definitions.map(write))] : []),
    ...(conditions.length > 0 ? [markup.paragraph(write(["for ", ...conditions]))] : []),
    ...caveats.map((caveat) => markup.paragraph(write(caveat))),
    markup.aside(write(source)),
  ]);
}

function erratum({ place, note, printed, corrected, evidence }: Erratum, number: number, markup: Markup): string {
  const write = (prose: Prose): string => written(prose, markup);
  const columns = Object.entries({ "As printed": printed, Corrected: corrected }).flatMap(([caption, formula]) =>
    formula ? [[caption, formula] as const] : [],
  );
  return markup.card(write([`Erratum ${number}: `, ...place]), undefined, [
    markup.paragraph(write(note)),
    ...(columns.length > 0 ? [markup.sideBySide(columns)] : []),
    ...(evidence.length > 0 ? [markup.aside(evidence.map(write).join(" "))] : []),
  ]);
}

function formulas({ title, credit, notation, results, review }: Chapter, index: number, markup: Markup): string[] {
  const write = (prose: Prose): string => written(prose, markup);
  return [
    markup.heading(2, write(title), `formulas-${index + 1}`),
    markup.aside(write(credit)),
    ...(notation.length > 0 ? [markup.list("Notation", notation.map(write))] : []),
    ...results.map((one) => result(one, markup)),
    ...(results.length === 0
      ? [
          markup.paragraph(
            review.mode === "check" ? "This derivation names no result." : "This note has no formula to show.",
          ),
        ]
      : []),
  ];
}

function errata(chapters: readonly Chapter[], markup: Markup): string[] {
  let number = 0;
  const blocks = chapters.flatMap(({ title, errata }, index) => [
    ...(errata.length && chapters.length > 1 ? [markup.heading(3, written(title, markup), `errata-${index + 1}`)] : []),
    ...errata.map((one) => erratum(one, ++number, markup)),
  ]);
  return blocks.length > 0 ? [markup.heading(2, "Errata", "errata"), ...blocks] : [];
}

/** The paragraphs under the title. */
export function opening(chapters: readonly Chapter[], markup: Markup): string[] {
  const results = chapters.flatMap((chapter) => chapter.results);
  const doubtful = results.filter(({ verdict }) => BADGES[verdict].tone === "failed").length;
  const slips = chapters.flatMap((chapter) => chapter.errata).length;
  const counts = `${plural(results.length, "formula")} and ${plural(slips, "erratum", "errata")}`;
  const warning = doubtful > 0 ? ` ${plural(doubtful, "formula is", "formulas are")} NOT VERIFIED.` : "";
  const from = `from ${plural(chapters.length, chapters.some(({ review }) => review.mode === "audit") ? "note" : "derivation")} run through stepcheck`;
  return [markup.paragraph(`${counts}, ${from}.${warning}`), markup.aside(LEGEND)];
}

export function body(chapters: readonly Chapter[], markup: Markup): string[] {
  return [...chapters.flatMap((chapter, index) => formulas(chapter, index, markup)), ...errata(chapters, markup)];
}
