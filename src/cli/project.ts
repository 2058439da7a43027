// The project that a file belongs to: its folder, and the files in which its builder would find macros.
import fs from "node:fs";
import { homedir, tmpdir } from "node:os";
import { basename, dirname, join, relative, resolve } from "node:path";
import { formatOf } from "../document/formats.js";
import { type ReadOptions, readDocument, type SourceFile } from "../document/read.js";
import { DEFINER_PATTERN } from "../document/tex/definitions.js";
import { inputFault } from "./errors.js";
import { includesOf, isInside, readText, realPath, withSlashes } from "./files.js";

interface Builder {
  /** The file that marks the top of a project. */
  readonly marker: RegExp;
  /** Folders whose scripts and templates go into every page. */
  readonly assets?: readonly string[];
}

const BUILDERS: readonly Builder[] = [
  { marker: /^_quarto\.ya?ml$/ },
  { marker: /^_(?:bookdown|output|site)\.ya?ml$/ },
  { marker: /^_config\.ya?ml$/, assets: ["_static", "_includes", "_layouts", "assets/js"] },
  { marker: /^myst\.ya?ml$/ },
  { marker: /^mkdocs\.ya?ml$/, assets: ["overrides"] },
  { marker: /^conf\.py$/, assets: ["_static", "_templates"] },
  { marker: /^book\.toml$/, assets: ["theme"] },
  { marker: /^hugo\.(?:toml|ya?ml)$/, assets: ["layouts/partials", "layouts/_partials"] },
  { marker: /^docusaurus\.config\.[mc]?[jt]s$/ },
  { marker: /^typst\.toml$/ },
];

const MAX_HEIGHT = 8;
/** How far above a chapter its main file is looked for, and how many files are tried in a folder. */
const MAX_MAIN_HEIGHT = 3;
const MAX_CANDIDATES = 100;
/** A larger script is a library, and not its configuration. */
const MAX_SCRIPT = 200_000;

const DEFINES = new RegExp(`${DEFINER_PATTERN}|macros`, "i");
const CLASS = /^[^%\n]*\\documentclass/m;
const INCLUDES = /\\(?:input|include|subfile|(?:sub)?import)/;

/** A file that is typeset by itself. */
export const isMainFile = (text: string): boolean => CLASS.test(text) && !/\\documentclass.*\{subfiles\}/.test(text);

/** The main file that a chapter names, for editors or for the subfiles package. */
function namedMain({ path, text }: SourceFile): string | undefined {
  const named =
    /^%+\s*!\s*TEX\s+root\s*=\s*"?(.*[^\s"])|^[^%\n]*\\documentclass\s*\[([^\]]+)\]\s*\{subfiles\}|^%+ *TeX-master: *"(.+)"/im.exec(
      text,
    );
  const name = named?.slice(1).find(Boolean)?.trim();
  return name && withSlashes(join(dirname(path), /\.\w+$/.test(name) ? name : `${name}.tex`));
}

/** Looks projects up, and remembers what it has read for the other files of one run. */
export class Projects {
  private readonly listings = new Map<string, string[]>();
  private readonly texts = new Map<string, SourceFile | undefined>();
  private readonly parts = new Map<string, ReadonlySet<string | undefined>>();

  /** `bound` is the folder of `--root`, which nothing may leave. `macros` are the files that the user named. */
  constructor(
    private readonly bound: string | undefined,
    private readonly macros: readonly SourceFile[],
  ) {}

  /** `folder` is the least that the project of `file` covers. */
  optionsFor(file: SourceFile, folder: string): ReadOptions {
    const folders = this.foldersAbove(dirname(file.path));
    const top = folders.find((one) => this.list(one).some((name) => BUILDERS.some(({ marker }) => marker.test(name))));
    const repository = folders.find((one) => this.list(one).includes(".git"));
    const widest = (...all: (string | undefined)[]): string =>
      this.bound ??
      all.reduce<string>((wide, one) => (one && isInside(resolve(wide), resolve(one)) ? one : wide), folder);
    const named = this.macros.map(({ path }) => path);
    if (formatOf(file.path, file.text) === "latex") {
      const main = isMainFile(file.text) ? undefined : this.mainOf(file, folders, widest(top, repository));
      const root = widest(top, repository, main && dirname(main.path));
      const include = includesOf(file.path, root, { first: main && dirname(main.path), named });
      return { macros: this.macros, project: main ? [main] : [], include };
    }
    const include = includesOf(file.path, widest(top, repository), { last: top, named });
    const within = folders.slice(0, folders.indexOf(top ?? repository ?? folders[0]!) + 1).reverse();
    const settings = this.filesIn(join(within[0] ?? folder, ".vscode"), /^settings\.json$/);
    const project = [
      ...settings,
      ...(top ? this.configuration(top, file) : []),
      ...within.flatMap((one) => this.filesIn(one, /^_metadata\.ya?ml$/)),
    ];
    const root = realPath(widest(top, repository)) ?? folder;
    const inside = project.filter(({ path }) => isInside(realPath(path) ?? path, root));
    return {
      macros: this.macros,
      project: inside,
      include,
      dialect: top === undefined ? undefined : this.dialect(top),
    };
  }

  /** From `start` upwards, to the top of its repository. A folder that many projects share is none's own. */
  private foldersAbove(start: string): string[] {
    const shared = [homedir(), tmpdir()].map((folder) => resolve(folder));
    const folders = [start];
    for (let folder = start; folders.length < MAX_HEIGHT && !this.list(folder).includes(".git"); ) {
      const above = resolve(folder, "..");
      if (shared.includes(resolve(folder)) || shared.includes(above) || above === dirname(above)) break;
      if (this.bound && !isInside(above, resolve(this.bound))) break;
      folder = join(folder, "..");
      folders.push(folder);
    }
    return folders;
  }

  private list(folder: string): string[] {
    if (!this.listings.has(folder)) {
      try {
        this.listings.set(folder, fs.readdirSync(folder).sort());
      } catch {
        this.listings.set(folder, []);
      }
    }
    return this.listings.get(folder)!;
  }

  /** A file that cannot be read is reported if it is an input, and here it only has nothing to give. */
  private text(path: string): SourceFile | undefined {
    if (!this.texts.has(path)) {
      try {
        this.texts.set(path, fs.statSync(path).isFile() ? readText(path) : undefined);
      } catch {
        this.texts.set(path, undefined);
      }
    }
    return this.texts.get(path);
  }

  private filesIn(folder: string, names: RegExp): SourceFile[] {
    const found = this.list(folder).filter((name) => names.test(name));
    return found.slice(0, MAX_CANDIDATES).flatMap((name) => this.text(withSlashes(join(folder, name))) ?? []);
  }

  private configuration(top: string, file: SourceFile): SourceFile[] {
    const builders = BUILDERS.filter(({ marker }) => this.list(top).some((name) => marker.test(name)));
    const assets = builders
      .flatMap(({ assets = [] }) => assets)
      .flatMap((folder) => this.filesIn(join(top, folder), /(?<!\.min)\.(?:m?js|html|hbs|liquid)$/))
      .filter(({ text }) => text.length < MAX_SCRIPT && DEFINES.test(text));
    return [
      ...builders.flatMap(({ marker }) => this.filesIn(top, marker)),
      ...assets,
      ...this.earlierChapters(top, file),
    ];
  }

  /** bookdown joins its chapters into one page, so that each has the macros of those before it. */
  private earlierChapters(top: string, { path }: SourceFile): SourceFile[] {
    if (!/\.rmd$/i.test(path) || !this.list(top).some((name) => /^_(?:bookdown|output)\./.test(name))) return [];
    const isIndex = (one: string): boolean => /^index\./.test(basename(one));
    const chapters = this.filesIn(top, /^[^_].*\.rmd$/i).filter(
      (one) => basename(one.path) < basename(path) && !isIndex(one.path),
    );
    return isIndex(path)
      ? []
      : [...this.filesIn(top, /^index\.rmd$/i), ...chapters.filter(({ text }) => DEFINES.test(text))];
  }

  private dialect(top: string): ReadOptions["dialect"] {
    const names = this.list(top);
    if (names.some((name) => /^(?:_toc\.ya?ml|myst\.ya?ml|conf\.py)$/.test(name))) return "myst";
    return names.some((name) => /^_(?:posts|layouts)$/.test(name)) ? "kramdown" : undefined;
  }

  /** The one that the chapter names, or else the nearest that includes it. */
  private mainOf(file: SourceFile, folders: readonly string[], root: string): SourceFile | undefined {
    const path = namedMain(file);
    const real = path && realPath(path);
    const isNear =
      real &&
      [root, ...folders].some((one, i) =>
        i === 0 ? isInside(real, realPath(one) ?? one) : dirname(real) === realPath(one),
      );
    const named =
      isNear && (!this.bound || isInside(real, realPath(this.bound) ?? this.bound)) ? this.text(path) : undefined;
    if (named && isMainFile(named.text)) return named;
    for (const folder of folders.slice(0, MAX_MAIN_HEIGHT + 1)) {
      const candidates = this.filesIn(folder, /\.tex$/).filter(
        ({ text }) => INCLUDES.test(text) && /\\(?:documentclass|begin\{document\})/.test(text),
      );
      const name = `{${withSlashes(relative(folder, file.path)).replace(/\.tex$/, "")}}`;
      const main =
        candidates.find(({ text }) => isMainFile(text) && text.replace(/%.*/g, "").includes(name)) ??
        candidates.find(
          (one) =>
            !namedMain(one) &&
            realPath(one.path) !== realPath(file.path) &&
            this.partsOf(one, root).has(realPath(file.path)),
        );
      if (main) return main;
    }
    return undefined;
  }

  private partsOf({ path, text }: SourceFile, root: string): ReadonlySet<string | undefined> {
    if (!this.parts.has(path)) {
      const found = new Set<string | undefined>();
      const find = includesOf(path, this.bound ?? (isInside(resolve(path), resolve(root)) ? root : dirname(path)));
      const include: typeof find = (...request) => {
        const part = find(...request);
        if (part) found.add(realPath(part.path));
        return part;
      };
      try {
        readDocument(path, text, { include });
      } catch (error) {
        inputFault(error);
      }
      this.parts.set(path, found);
    }
    return this.parts.get(path)!;
  }
}
