// `audit --annotate` and `check --annotate`.
import { annotate as withDirectives } from "../../audit/index.js";
import { annotateTransforms } from "../../derive/annotate.js";
import type { Document } from "../../document/document.js";
import { succeeds } from "../../report/review.js";
import { plural } from "../../report/wording.js";
import { EXIT, tell, UserError } from "../errors.js";
import { STDIN } from "../files.js";
import { readOne } from "../inputs.js";
import { emit } from "../output.js";
import { decide, guarded, type RunOptions, readAs } from "../pipeline.js";
import { write } from "./fix.js";

interface AnnotateOptions extends RunOptions {
  readonly annotate?: boolean;
  readonly output?: string;
  readonly write?: boolean;
}

function onlyDocument([path, ...others]: readonly string[], options: RunOptions): Document {
  if (path === undefined || others.length > 0) throw new UserError("--annotate takes one file");
  return readOne(path, options);
}

export async function annotate(paths: readonly string[], options: AnnotateOptions): Promise<number> {
  const document = onlyDocument(paths, options);
  emit(
    guarded(document.path, options, () => withDirectives(document)),
    options.output,
    document.sources.keys(),
  );
  return EXIT.ok;
}

export async function annotateDerivation(paths: readonly string[], options: AnnotateOptions): Promise<number> {
  if (!options.annotate)
    throw new UserError("--write goes with --annotate; `stepcheck fix --write` applies corrections");
  if (options.write && paths.includes(STDIN)) throw new UserError("--write needs a file; standard input is none");
  const document = onlyDocument(paths, options);
  const { path, sources } = document;
  const [review] = await decide([await readAs(document, "check", options)], options);
  const { text, named } = guarded(path, options, () =>
    annotateTransforms(review!.derivation, review!.outcomes, options.seed),
  );
  if (options.write) write({ path, before: sources.get(path)!, after: text });
  else emit(text, options.output, sources.keys());
  const ok = succeeds(review!);
  tell(
    `named the transform of ${plural(named, "step")}${ok ? "" : "; the file does not pass, and a step that fails gets none"}`,
  );
  return ok ? EXIT.ok : EXIT.findings;
}
