// One finding in full: its verdict, the counterexample, a plot, and the fixes.
import type { Context } from "../../context/context.js";
import { account } from "../../report/explain.js";
import { likeliestFixes } from "../../report/patch.js";
import type { Plot } from "../../report/sheet/plot.js";
import { delimited } from "../../report/sheet/prose.js";
import { plotFigure } from "../../report/sheet/svg.js";
import { evidence } from "../../report/wording.js";
import { button, type Child, element } from "./dom.js";
import { typeset } from "./math.js";
import type { Item } from "./outline.js";

export interface CardActions {
  fix(index: number): void;
  ignore(): void;
  locate(): void;
}

const inline = (latex: string, context: Context): HTMLElement => typeset({ latex, display: false, signs: [] }, context);

/** Typesets what stands between `\(` and `\)`. */
const phrase = (text: string, context: Context): Child[] =>
  text.split(/\\\((.+?)\\\)/).map((part, i) => (i % 2 ? inline(part, context) : part));

const capitalised = (text: string): string => text.replace(/^[a-z](?=[a-z]+ )/, (letter) => letter.toUpperCase());

function fixRows({ finding, diagnostic }: Item, context: Context, actions: CardActions): HTMLElement[] {
  const verified = finding ? likeliestFixes(finding) : [];
  return diagnostic.fixes.map(({ description }, i) => {
    const fix = verified[i];
    const side = fix?.edits.some((edit) => edit.side === "rhs") ? "rhs" : "lhs";
    const what = fix
      ? [inline(fix[side].replace(/&|\\\\/g, " "), context), ` (${side === "lhs" ? "left side, " : ""}${fix.verdict})`]
      : [element("code", "", description.replace(/^fix: /, ""))];
    const apply = button("apply", ["Apply fix"], () => actions.fix(i));
    apply.title = description;
    return element("div", "fix", apply, element("span", "", ...what));
  });
}

function figure(plot: Plot): HTMLElement {
  const host = element("div", "");
  // The sheet's own figure: numbers, and names that it has typeset or escaped.
  host.innerHTML = plotFigure(plot);
  return host;
}

export function card(item: Item, context: Context, plot: Plot | undefined, actions: CardActions): HTMLElement {
  const { finding, diagnostic, verdict } = item;
  const { rule, title, span, severity, related } = diagnostic;
  const lines = [
    ...(finding ? evidence(finding.outcome, delimited) : []),
    ...related.map(({ label, span }) => `line ${span.line}: ${label}`),
  ];
  const heading = element(
    "div",
    "heading",
    element("span", "badge", finding ? verdict : rule),
    element("strong", "", capitalised(title)),
    button("link", [`line ${span.line}`], actions.locate),
  );
  const explanation = finding && element("pre", "", account(finding).join("\n\n"));
  const canIgnore = severity !== "note" && rule !== "unused-ignore" && rule !== "bad-directive";
  const footer = [
    ...(explanation ? [element("details", "", element("summary", "", "How it was read"), explanation)] : []),
    ...(canIgnore ? [button("link", ["Ignore this"], actions.ignore)] : []),
  ];
  const words = [
    ...lines.map((line) => element("p", "", ...phrase(capitalised(line), context))),
    ...fixRows(item, context, actions),
  ];
  const body = element("div", "body", element("div", "", ...words), ...(plot ? [figure(plot)] : []));
  const made = element("aside", "card", heading, body, element("div", "footer", ...footer));
  made.dataset.verdict = verdict;
  made.dataset.severity = severity;
  made.tabIndex = -1;
  made.setAttribute("aria-label", `Line ${span.line}: ${title}`);
  return made;
}
