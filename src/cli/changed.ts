// `--changed`: a hook names the files of a commit, which may be chapters, macro files or none of the project's.
import fs from "node:fs";
import { loadConfig } from "./config.js";
import { atPath } from "./errors.js";
import { type InputOptions, type Inputs, identity, macroPaths, readInputs } from "./inputs.js";

/** Those inputs of the project, or with no paths in its config file of the working directory, that read one of `paths`. */
export function inputsAffectedBy(paths: readonly string[], options: InputOptions): Inputs {
  const config = loadConfig(options.config);
  const changed = new Set(paths.map((path) => atPath(path, () => fs.realpathSync.native(path))));
  const isListed = config && config.paths.length + config.derivations.length + config.notes.length > 0;
  const all = readInputs(isListed ? [] : ["."], options);
  const shared = [...(config ? [config.path] : []), ...macroPaths(options, config)];
  if (shared.some((path) => changed.has(identity(path)))) return all;
  return {
    documents: all.documents.filter(({ sources }) => [...sources.keys()].some((path) => changed.has(identity(path)))),
    // A path in the config file that leads nowhere is always an error; an unreadable file only if it changed.
    errors: all.errors.filter((error) => {
      const path = error.split(":")[0]!;
      return fs.existsSync(path) ? changed.has(identity(path)) : isListed;
    }),
  };
}
