import { extname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { guessSheetMode } from "../../report/mode.js";
import { type Finding, type Review, succeeds } from "../../report/review.js";
import { type SheetFormat, sheetOf } from "../../report/sheet/index.js";
import { type Plot, plottable } from "../../report/sheet/plot.js";
import { withResults } from "../../report/sheet/selection.js";
import { countsOf } from "../../report/text.js";
import { plural } from "../../report/wording.js";
import { EXIT, tell } from "../errors.js";
import { readInputs, sourcesOf } from "../inputs.js";
import { mathStyle } from "../math-style.js";
import { checkEither, type EitherModeOptions } from "../mode.js";
import { emit, toStdout } from "../output.js";
import type { RunOptions } from "../pipeline.js";
import { runJobs } from "../schedule.js";

interface SheetOptions extends EitherModeOptions {
  readonly to?: SheetFormat;
  readonly output?: string;
  readonly title?: string;
}

const BY_EXTENSION: Readonly<Record<string, SheetFormat>> = { ".tex": "latex", ".md": "markdown" };

async function plotsOf(reviews: readonly Review[], options: RunOptions): Promise<Map<Finding, Plot>> {
  const failed = plottable(reviews);
  const jobs = failed.map(({ finding, task }) => ({ kind: "plot" as const, task, outcome: finding.outcome }));
  const answers = await runJobs(jobs, options);
  return new Map(
    answers.flatMap((answer, i) =>
      "value" in answer && answer.value ? [[failed[i]!.finding, answer.value as Plot]] : [],
    ),
  );
}

export async function sheet(paths: readonly string[], options: SheetOptions): Promise<number> {
  const { output, title, to = BY_EXTENSION[extname(output ?? "")] ?? "html" } = options;
  const inputs = readInputs(paths, options);
  const { reviews, complete } = await checkEither(inputs, options, guessSheetMode);
  if (!complete) return EXIT.usage;
  const plots = to === "html" ? await plotsOf(reviews, options) : new Map();
  emit(sheetOf(reviews, { to, title, plots, mathStyle }), output, sourcesOf(inputs));
  if (!reviews.every((review) => succeeds(review))) {
    const command = reviews.some((review) => review.mode === "check" && !succeeds(review)) ? "check" : "audit";
    tell(
      `warning: ${command} fails (${countsOf(reviews)} in ${plural(reviews.length, "file")}); the sheet marks each result that this affects`,
    );
  }
  if (
    !reviews.some((review) =>
      (review.mode === "audit" ? withResults(review) : review.derivation.displays).some(
        ({ result }) => result !== undefined,
      ),
    )
  ) {
    tell("warning: no formula is on the sheet; put the directive `result NAME` before each display that belongs there");
  }
  if (!toStdout(output)) emit(`wrote the sheet: ${to === "html" ? pathToFileURL(output) : resolve(output)}\n`);
  return EXIT.ok;
}
