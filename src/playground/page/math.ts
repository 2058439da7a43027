// A formula as the author laid it out, with each relation sign marked by its verdict.
import type { Context } from "../../context/context.js";
import { attempt } from "../../expr/limits.js";
import { expanded } from "../../report/sheet/formula.js";
import { katex } from "../../report/sheet/vocabulary.js";
import { element } from "./dom.js";

export interface Formula {
  readonly latex: string;
  readonly display: boolean;
  readonly environment?: string;
  /** Offsets into `latex`, in order. */
  readonly signs: readonly { readonly at: number; readonly verdict: string }[];
}

/** KaTeX trusts only classes that start with this, which a note cannot know. */
const SECRET = `v${String.fromCharCode(...crypto.getRandomValues(new Uint8Array(12)).map((byte) => 97 + (byte % 26)))}`;
/** Until macros are expanded, a sign stands between two commands that mean nothing, and so are left alone. */
const MARKED = new RegExp(String.raw`\\${SECRET}([a-z]+)([^]*?)\\${SECRET}(?![a-z])`, "g");

const SIGN = /^(?:\\not\s*(?:\\[A-Za-z]+|[=<>])|:?=:?|[<>]=?|\\[A-Za-z]+(?![A-Za-z]|\s*[{[])|[≤≥≠≈≡⇒⇔∼])/;

function marked({ latex, signs }: Formula): string {
  return signs.reduceRight((text, { at, verdict }) => {
    const sign = SIGN.exec(text.slice(at))?.[0];
    if (!sign) return text;
    return `${text.slice(0, at)}\\${SECRET}${verdict} ${sign}\\${SECRET} ${text.slice(at + sign.length)}`;
  }, latex);
}

/** KaTeX knows few of LaTeX's display environments, and none of its references. */
function laidOut(latex: string, { display, environment = "" }: Formula): string {
  const plain = latex
    .replace(MARKED, `\\mathrel{\\htmlClass{${SECRET}$1}{$2}}`)
    .replace(/\\(?:label|tag\*?|vspace\*?)\s*\{[^{}]*\}|\\(?:nonumber|notag|qedhere)\b/g, "")
    .replace(/\\(?:eq)?ref\s*\{[^{}]*\}/g, "(\\cdot)")
    .replace(/\\(?:mbox|hbox|intertext|shortintertext)\b/g, "\\text")
    .replace(/\\(begin|end)\s*\{(?:align|eqnarray|flalign|split)\*?\}/g, "\\$1{aligned}")
    .replace(/\\(?:begin|end)\s*\{(?:equation|displaymath)\*?\}/g, "");
  if (!display || !/&|\\\\/.test(plain)) return plain;
  const rows = environment.startsWith("alignat") ? plain.replace(/^\s*\{\d+\}/, "") : plain;
  const name = rows.includes("&") ? "aligned" : "gathered";
  const columns = environment.startsWith("eqnarray") ? rows.replace(/&([^&\n]*)&/g, "&$1") : rows;
  return `\\begin{${name}}{}${columns}\n\\end{${name}}`;
}

function rendered(latex: string, displayMode: boolean, throwOnError = true): HTMLElement | undefined {
  const host = element("span", "math");
  try {
    katex().render(latex, host, {
      displayMode,
      throwOnError,
      errorColor: "#59616b",
      strict: "ignore",
      maxSize: 20,
      trust: (use) => use.command === "\\htmlClass" && use.class.startsWith(SECRET),
    });
  } catch {
    return undefined;
  }
  if (host.querySelector(".katex-error")) return undefined;
  for (const sign of host.querySelectorAll<HTMLElement>(`[class*="${SECRET}"]`)) {
    sign.dataset.verdict = sign.className.split(SECRET)[1];
    sign.className = "sign";
  }
  for (const source of host.querySelectorAll("annotation")) source.remove();
  return host;
}

/** What cannot be typeset is shown as it was written. */
export function typeset(formula: Formula, context: Context): HTMLElement {
  for (const latex of new Set([marked(formula), formula.latex])) {
    const withMacros = (): string | undefined => attempt(() => expanded(latex, context));
    const spellings = [() => latex, withMacros];
    for (const spelling of context.notation.size > 0 ? spellings.reverse() : spellings) {
      const text = spelling();
      const made = text === undefined ? undefined : rendered(laidOut(text, formula), formula.display);
      if (made) return made;
    }
  }
  // A command that nobody defines is spelled out, and the rest is typeset around it.
  const latex = attempt(() => expanded(marked(formula), context)) ?? formula.latex;
  return rendered(laidOut(latex, formula), formula.display, false) ?? element("code", "math", formula.latex.trim());
}
