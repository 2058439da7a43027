import fs from "node:fs";
import { dirname, join } from "node:path";
import { replayCertificate } from "../../check/replay.js";
import { readDerivation } from "../../parse/derivation.js";
import { oneLine } from "../../report/escape.js";
import { plural } from "../../report/wording.js";
import { atPath, EXIT, inputFault, UserError } from "../errors.js";
import { CERTIFICATE_EXTENSION } from "../files.js";
import { identity, matches, readInputs, readOne } from "../inputs.js";
import { withoutNotes } from "../mode.js";
import { emit } from "../output.js";
import { guarded, type RunOptions } from "../pipeline.js";

interface Replayed {
  readonly path: string;
  readonly source?: string;
  readonly problems: readonly string[];
}

function replayOne(path: string, options: RunOptions): Replayed {
  const text = atPath(path, () => fs.readFileSync(path, "utf8"));
  let source: string | undefined;
  try {
    const { ok, problems } = guarded(path, options, () =>
      replayCertificate(text, (relative) => {
        source = join(dirname(path), relative);
        return readDerivation(readOne(source, options));
      }),
    );
    return { path, source, problems: ok || problems.length > 0 ? problems : ["it does not replay"] };
  } catch (error) {
    return { path, source, problems: [inputFault(error)] };
  }
}

/** The ways in which the set of certificates differs from one for each source. */
function mismatches(replayed: readonly Replayed[], covers: readonly string[], options: RunOptions): string[] {
  const certified = replayed.flatMap(({ path, source }) => (source ? [{ path, source, key: identity(source) }] : []));
  const repeated = certified.filter(({ key }, i) => certified.findIndex((other) => other.key === key) < i);
  const problems = repeated.map(({ path, source }) => `${path}: a second certificate for ${source}`);
  if (covers.length === 0) return problems;
  const { documents, errors } = withoutNotes(readInputs(covers, options), options);
  if (errors.length > 0) throw new UserError(errors.join("; "));
  const missing = documents.filter(({ path }) => !certified.some(({ key }) => key === identity(path)));
  const extra = certified.filter(({ key }) => !documents.some(({ path }) => key === identity(path)));
  return [
    ...problems,
    ...missing.map(({ path }) => `${path}: it has no certificate`),
    ...extra.map(({ path, source }) => `${path}: its source ${source} is not among the derivations to cover`),
  ];
}

export async function replay(folder: string, options: RunOptions & { covers?: readonly string[] }): Promise<number> {
  const isFolder = atPath(folder, () => fs.statSync(folder)).isDirectory();
  const paths = isFolder ? matches([`**/*${CERTIFICATE_EXTENSION}`], folder) : [folder];
  if (paths.length === 0) throw new UserError(`${folder}: no certificate found; stepcheck prove writes them`);
  const replayed = paths.map((path) => {
    const result = replayOne(path, options);
    const lines = [`${result.problems.length ? "rejected" : "replayed"} ${path}`, ...result.problems];
    emit(`${lines.map(oneLine).join("\n  ")}\n`);
    return result;
  });
  const problems = mismatches(replayed, options.covers ?? [], options);
  const accepted = replayed.filter((result) => result.problems.length === 0).length;
  const ok = accepted === paths.length && problems.length === 0;
  const ending = `${ok ? "ok" : "failed"}: ${accepted} of ${plural(paths.length, "certificate")} replayed`;
  emit(`${[...problems, ending].map(oneLine).join("\n")}\n`);
  return ok ? EXIT.ok : EXIT.findings;
}
