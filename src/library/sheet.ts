import { mathStyle } from "../cli/math-style.js";
import { guessSheetMode } from "../report/mode.js";
import { type SheetFormat, sheetOf } from "../report/sheet/index.js";
import { plotOf, plottable } from "../report/sheet/plot.js";
import { Meter } from "./budget.js";
import { documentOf, reviewOf, sizeOf, type TextOptions, UNNAMED } from "./run.js";

export interface SheetOptions extends Omit<TextOptions, "path"> {
  readonly to?: SheetFormat;
  readonly title?: string;
  /** Read every source as this command does. Default: `audit` for a source that names no `result`. */
  readonly as?: "check" | "audit";
}

export type SheetSource = string | { readonly path: string; readonly text: string };

/** Checks one derivation or note, or several, and returns their formula sheet; as HTML unless `to` says otherwise. */
export function renderSheet(sources: SheetSource | readonly SheetSource[], options: SheetOptions = {}): string {
  const { to = "html", title, macros, seed } = options;
  if (!["html", "latex", "markdown"].includes(to)) throw new RangeError(`to is html, latex or markdown, not ${to}`);
  const files = [sources]
    .flat()
    .map((source) => (typeof source === "string" ? { path: UNNAMED, text: source } : source));
  const meter = new Meter(
    files.reduce((size, { text }) => size + sizeOf(text, options), 0),
    options,
  );
  const reviews = files.map(({ path, text }) => {
    const document = meter.read(path, () => documentOf(text, { path, macros }));
    return reviewOf(document, options.as ?? guessSheetMode(document).mode, seed, meter);
  });
  const plots = plottable(to === "html" ? reviews : []).flatMap(({ finding, task }) => {
    const plot = meter.run(() => plotOf(task, finding.outcome));
    return plot ? [[finding, plot] as const] : [];
  });
  return meter.read("the sheet", () => sheetOf(reviews, { to, title, plots: new Map(plots), mathStyle }));
}
