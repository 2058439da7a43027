// The words between displays. Only emphasis, code, lists and quotations are laid out: a tag stays text, a link keeps
// its words, and no picture is fetched.
import { fromMarkdown } from "mdast-util-from-markdown";
import { type Child, element } from "./dom.js";

interface Tree {
  readonly type: string;
  readonly value?: string;
  readonly alt?: string | null;
  readonly ordered?: boolean | null;
  readonly children?: readonly Tree[];
}

/** Stands where an inline formula goes. */
export const slot = (index: number): string => `\ue000${index}\ue001`;
export const withoutSlots = (text: string): string => text.replace(/[\ue000\ue001]/g, "\ufffd");

const TAGS: Readonly<Record<string, keyof HTMLElementTagNameMap>> = {
  paragraph: "p",
  heading: "p",
  emphasis: "em",
  strong: "strong",
  inlineCode: "code",
  code: "p",
  blockquote: "blockquote",
  list: "ul",
  listItem: "li",
  thematicBreak: "hr",
  break: "br",
};

const ACCENTS: Readonly<Record<string, string>> = {
  "'": "\u0301",
  "`": "\u0300",
  "^": "\u0302",
  '"': "\u0308",
  "~": "\u0303",
};
const PARTS = "theorem|lemma|proposition|corollary|definition|example|exercise|solution|remark|proof";

/** The words of LaTeX prose, in Markdown. */
function fromLatex(text: string): string {
  return text
    .replace(/\\(['`^"~])\{?([A-Za-z])\}?/g, (_, accent: string, letter: string) => letter + ACCENTS[accent])
    .replace(/``|''/g, '"')
    .replace(/^[ \t]+/gm, "")
    .replace(/(?<!\\)[*_`<>#]/g, "\\$&")
    .replace(/\\(?:label|index|documentclass|usepackage|includegraphics|[vh]space)\*?(?:\[[^\]]*\])?\{[^{}]*\}/g, "")
    .replace(/\\(?:cite\w*|\w*ref)(?:\[[^\]]*\])?\{([^{}]*)\}/g, "[$1]")
    .replace(
      new RegExp(String.raw`\\begin\{(${PARTS})\*?\}`, "g"),
      (_, part: string) => `\n\n**${part[0]!.toUpperCase()}${part.slice(1)}.** `,
    )
    .replace(/\\(?:begin|end)\{[^{}]*\}/g, "\n\n")
    .replace(/\\(?:emph|textit)\{([^{}]+)\}/g, "*$1*")
    .replace(/\\textbf\{([^{}]+)\}/g, "**$1**")
    .replace(/\\item\b\s*/g, "\n- ")
    .replace(/\\\\|\\[ ,;]|~/g, " ")
    .replace(/\\[A-Za-z]+\*?|(?<!\\)[{}]/g, "");
}

export function prose(text: string, isLatex: boolean, formulas: readonly Node[]): Child[] {
  const unplaced = new Set(formulas);
  const words = (value: string): Child[] =>
    value.split(/\ue000(\d+)\ue001/).flatMap((part, i): Child[] => {
      if (i % 2 === 0) return [part];
      return unplaced.delete(formulas[Number(part)]!) ? [formulas[Number(part)]!] : [];
    });
  const nodes = ({ type, value, alt, ordered, children }: Tree): Child[] => {
    const inside = children?.flatMap(nodes) ?? words(value ?? alt ?? "");
    const tag = ordered ? "ol" : TAGS[type];
    return tag ? [element(tag, "", ...inside)] : inside;
  };
  const laidOut = nodes(fromMarkdown(isLatex ? fromLatex(text) : text));
  // A formula in the address of a link, say, was checked all the same.
  return [...laidOut, ...unplaced];
}
