import { basename, dirname, extname, join, relative, resolve } from "node:path";
import { writeCertificate } from "../../check/certificate.js";
import { printable } from "../../report/escape.js";
import { succeeds } from "../../report/review.js";
import { summary } from "../../report/text.js";
import { EXIT, UserError } from "../errors.js";
import { CERTIFICATE_EXTENSION, isInside, STDIN, withSlashes } from "../files.js";
import { readInputs, sourcesOf } from "../inputs.js";
import { withoutNotes } from "../mode.js";
import { emit } from "../output.js";
import { checkInputs, type RunOptions } from "../pipeline.js";

function commonFolder(paths: readonly string[]): string {
  let folder = dirname(resolve(paths[0] ?? "."));
  while (!paths.every((path) => isInside(resolve(path), folder)) && dirname(folder) !== folder)
    folder = dirname(folder);
  return folder;
}

/** The certificates mirror the folders of their sources. A source keeps its extension only to tell it from a namesake. */
function certificateNames(paths: readonly string[]): string[] {
  const folder = commonFolder(paths);
  const stems = paths.map((path) => relative(folder, join(dirname(path), basename(path, extname(path)))));
  const isShared = (stem: string): boolean => stems.indexOf(stem) !== stems.lastIndexOf(stem);
  return stems.map((stem, i) => stem + (isShared(stem) ? extname(paths[i]!) : "") + CERTIFICATE_EXTENSION);
}

export async function prove(paths: readonly string[], options: RunOptions & { output: string }): Promise<number> {
  if (paths.includes(STDIN)) throw new UserError("a certificate names its source, so that must be a file");
  const inputs = withoutNotes(readInputs(paths, options), options);
  const { reviews, complete } = await checkInputs(inputs, () => "check", options);
  if (!complete) return EXIT.usage;
  const names = certificateNames(reviews.map(({ derivation }) => derivation.document.path));
  reviews.forEach((review, i) => {
    const { derivation, outcomes } = review;
    const path = join(options.output, names[i]!);
    const source = withSlashes(relative(dirname(path), derivation.document.path));
    emit(writeCertificate(derivation, outcomes, { seed: options.seed, source }), path, sourcesOf(inputs));
    emit(`wrote ${printable(path)}\n`);
  });
  const ok = reviews.every((review) => succeeds(review));
  emit(`${ok ? "ok" : "failed"}: ${summary(reviews)}\n`);
  return ok ? EXIT.ok : EXIT.findings;
}
