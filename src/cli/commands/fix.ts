import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import { encode } from "../../document/decode.js";
import { printable } from "../../report/escape.js";
import { applyReplacements, planPatch, type Replacement } from "../../report/patch.js";
import type { Review } from "../../report/review.js";
import { place, plural } from "../../report/wording.js";
import { atPath, complain, EXIT, inputFault, tell, UserError } from "../errors.js";
import { readText, STDIN, writeAtomically } from "../files.js";
import { readInputs } from "../inputs.js";
import { checkEither, type EitherModeOptions } from "../mode.js";
import { emit } from "../output.js";

interface Change {
  readonly path: string;
  readonly before: string;
  readonly after: string;
}

function changesOf({ derivation }: Review, replacements: readonly Replacement[]): Change[] {
  return [...derivation.document.sources]
    .map(([path, before]) => ({ path, before, after: applyReplacements(path, before, replacements) }))
    .filter(({ before, after }) => before !== after);
}

/** Byte for byte when piped to `patch` or `git apply`, and harmless on a terminal. */
function diffOf({ path, before, after }: Change): string {
  const diff = createTwoFilesPatch(`a/${path}`, `b/${path}`, before, after, undefined, undefined, {
    context: 3,
    headerOptions: FILE_HEADERS_ONLY,
  });
  return process.stdout.isTTY ? diff.split(/\r?\n/).map(printable).join("\n") : diff;
}

export function write({ path, before, after }: Change): void {
  const { text, encoding } = readText(path);
  if (text === after) return;
  if (text !== before) throw new UserError(`${path}: it changed while it was being checked, so it was left alone`);
  writeAtomically(
    path,
    atPath(path, () => encode(after, encoding)),
  );
}

export async function fix(paths: readonly string[], options: EitherModeOptions & { write?: boolean }): Promise<number> {
  if (options.write && paths.includes(STDIN)) throw new UserError("--write needs a file; standard input is none");
  const inputs = readInputs(paths, options);
  const { reviews, complete } = await checkEither(inputs, options);
  let [fixed, left] = [0, 0];
  const [changed, failed] = [new Set<string>(), new Set<string>()];
  for (const review of reviews) {
    const patch = planPatch(review);
    for (const change of changesOf(review, patch.replacements)) {
      try {
        if (options.write) write(change);
        changed.add(change.path);
        emit(diffOf(change));
      } catch (error) {
        complain(`${inputFault(error)}; its fixes were not written`);
        failed.add(change.path);
      }
    }
    for (const { span, why } of patch.left) tell(`${place(span)}: left to you: ${why}`);
    fixed += patch.fixed.filter(({ path }) => !failed.has(path)).length;
    left += patch.left.length;
  }
  for (const path of options.write ? changed : []) tell(`changed ${path}`);
  const done = options.write ? `fixed ${plural(fixed, "step")}` : `--write would fix ${plural(fixed, "step")}`;
  if (reviews.length > 0)
    tell(fixed + left + failed.size === 0 ? "nothing to fix" : `${done}${left ? `; ${left} left to you` : ""}`);
  if (!complete || failed.size > 0) return EXIT.usage;
  return left > 0 ? EXIT.findings : EXIT.ok;
}
