// `check` and `audit`.
import type { Document } from "../../document/document.js";
import { FORMATS, type Format } from "../../report/formats.js";
import { type Mode, type Review, succeeds } from "../../report/review.js";
import { unreadableOf } from "../../report/unread.js";
import { applyBaseline, type BaselineOptions, openBaseline, renewBaseline, withKnownFindings } from "../baseline.js";
import { VERSION } from "../build.js";
import { declaredMode, loadConfig } from "../config.js";
import { EarlyFindings } from "../early.js";
import { EXIT } from "../errors.js";
import { type Inputs, readInputs, sourcesOf } from "../inputs.js";
import { emit, toStdout, wantsColor } from "../output.js";
import { checkInputs, type RunOptions } from "../pipeline.js";

export interface CheckCommandOptions extends RunOptions, BaselineOptions {
  readonly as?: Mode;
  readonly changed?: boolean;
  readonly sarif?: string;
  readonly format: Format;
  readonly output?: string;
  readonly strict?: boolean;
  readonly verbose?: boolean;
  readonly watch?: boolean;
  readonly shard?: { readonly index: number; readonly count: number };
}

async function report(all: Inputs, mode: Mode, options: CheckCommandOptions): Promise<number> {
  const { shard, format, output, strict, verbose } = options;
  const documents = all.documents.filter((_, i) => !shard || i % shard.count === shard.index - 1);
  const config = loadConfig(options.config);
  let baseline = openBaseline(options, config);
  const modeOf = ({ path }: Document): Mode => options.as ?? declaredMode(config, path) ?? mode;
  const style = { version: VERSION, strict, verbose, color: toStdout(output) && wantsColor() };
  const early = format === "text" && toStdout(output) && !options.writeBaseline ? new EarlyFindings(style) : undefined;
  const print = (review: Review): void => early?.print(baseline ? withKnownFindings(baseline, review).review : review);
  const {
    reviews: found,
    complete,
    errors,
  } = await checkInputs({ ...all, documents }, modeOf, options, early && print);
  if (baseline && options.writeBaseline && complete) baseline = renewBaseline(baseline, found);
  const reviews = baseline ? applyBaseline(baseline, found) : found;
  const unreadable = errors.map(unreadableOf);
  // On a terminal, the errors themselves are all that there is to say of a run that read nothing.
  if (complete || reviews.length > 0 || !(toStdout(output) && /^(?:text|summary)$/.test(format))) {
    const text = FORMATS[format](reviews, { ...style, complete, unreadable });
    emit(early?.rest(text) ?? text, output, sourcesOf(all));
  }
  if (options.sarif)
    emit(FORMATS.sarif(reviews, { version: VERSION, strict, complete, unreadable }), options.sarif, sourcesOf(all));
  if (!complete) return EXIT.usage;
  return reviews.every((review) => succeeds(review, strict)) ? EXIT.ok : EXIT.findings;
}

export async function check(paths: readonly string[], mode: Mode, options: CheckCommandOptions): Promise<number> {
  if (options.changed) return report((await import("../changed.js")).inputsAffectedBy(paths, options), mode, options);
  if (!options.watch) return report(readInputs(paths, options), mode, options);
  const { watch } = await import("../watch.js");
  return watch(paths, options, (inputs) => report(inputs, mode, options));
}
