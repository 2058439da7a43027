// In: the text of a file, and a way to find the files that it includes.
// Out: its headings, prose, formulas, directives and macros, each with its place in the source.
// No mathematics is read here.
import { boundExpansion } from "./bound.js";
import { Collected } from "./collected.js";
import { readScript } from "./config/script.js";
import { readYaml } from "./config/yaml.js";
import { tooLarge } from "./decode.js";
import { type Document, type Excerpt, UnreadableFile } from "./document.js";
import { formatOf, refusalOf, refusalOfUnknown, syntaxOfMacros } from "./formats.js";
import type { Host, Range, Syntax } from "./host.js";
import type { Inclusion } from "./latex/includes.js";
import { type Job, LatexReader, type Setting } from "./latex/reader.js";
import { Structure } from "./latex/structure.js";
import { dialectOf, frontMatterOf, MarkdownReader } from "./markdown/reader.js";
import { textCells } from "./notebook.js";
import { fileOffset, sliceExcerpt, spanOf } from "./position.js";
import { RstReader } from "./rst/reader.js";
import { TypstReader } from "./typst/reader.js";

export interface SourceFile {
  readonly path: string;
  readonly text: string;
}

export interface ReadOptions {
  /**
   * Finds `target`, which has its extension, for the file at `from`: beside that file first if `beside`, and otherwise
   * beside the main file. One file must always get the same path.
   */
  readonly include?: (target: string, from: string, beside?: boolean) => SourceFile | undefined;
  /** Files whose macros hold from the start: LaTeX, Markdown, or a builder's configuration. */
  readonly macros?: readonly SourceFile[];
  /** The same, but found in the project and not named by the user. A main file is read as far as this one. */
  readonly project?: readonly SourceFile[];
  readonly dialect?: Host["dialect"];
}

const MAX_INCLUDES = 2000;
const MAX_DEPTH = 50;
const MAX_NESTING = 12;

/** Every line ends in `\n`, so that no later stage meets another line end. */
function withPlainLineEnds(excerpt: Excerpt): Excerpt {
  const { text } = excerpt;
  if (!text.includes("\r")) return excerpt;
  const offsets: number[] = [];
  for (let i = 0; i <= text.length; i++) {
    if (text[i] !== "\n" || text[i - 1] !== "\r") offsets.push(fileOffset(excerpt, i));
  }
  return { ...excerpt, text: text.replace(/\r\n?/g, "\n"), offsets };
}

/** Ends the reading of a main file, where it includes the document itself. */
class Reached extends Error {
  constructor(readonly folder: string | undefined) {
    super();
  }
}

class Reading implements Host, Job {
  readonly into: Collected = new Collected();
  readonly structure: Structure = new Structure(this.into.macros, this.into.budget);
  stage: Job["stage"] = "fragment";
  dialect: Host["dialect"];
  /** The files that are being read, outermost first. */
  private chain: string[] = [];
  private readonly packages = new Set<string>();
  private setting: Setting = {};
  private started = false;
  private nesting = 0;
  private included = 0;
  private size = 0;

  constructor(
    private readonly file: SourceFile,
    private readonly options: ReadOptions,
  ) {}

  document(): Document {
    const { file, options, into } = this;
    const format = formatOf(file.path, file.text);
    this.open(file);
    this.dialect = options.dialect ?? (format === "markdown" ? dialectOf(file.text) : undefined);
    for (const found of options.project ?? []) this.readMacroFile(found, false);
    for (const named of options.macros ?? []) this.readMacroFile(named, true);
    this.started = true;
    this.readFile(file, /\.x?html?$/i.test(file.path) ? "mathjax" : format, this.setting);
    const blocks = boundExpansion(into);
    return {
      path: file.path,
      format,
      sources: into.sources,
      blocks,
      notices: into.notices,
      passedOver: into.passedOver,
    };
  }

  private readMacroFile(file: SourceFile, named: boolean): void {
    const { into, stage } = this;
    if (file.path === this.file.path) return;
    const [version, known] = [into.macros.version, new Set(into.sources.keys())];
    const syntax = syntaxOfMacros(file.path);
    try {
      into.macrosOnly(() => {
        if (syntax !== "yaml")
          return this.readFile(file, syntax, /\\documentclass/.test(file.text) ? {} : { options: [] });
        const source = this.open(file);
        const error = readYaml(source, this);
        if (error && named)
          throw new UnreadableFile(
            `${file.path}:${spanOf(into.sources, source, error.at).line}: not valid YAML (${error.message})`,
          );
      });
      this.stage = stage;
    } catch (error) {
      if (error instanceof Reached) this.setting = { folder: error.folder, included: true };
      // A fault elsewhere in the project is reported when that file is checked.
      else if (named || !(error instanceof UnreadableFile)) throw error;
      [this.chain, this.nesting] = [[], 0];
    }
    if (named || into.macros.version > version) return;
    for (const path of into.sources.keys()) if (!known.has(path)) into.sources.delete(path);
  }

  private open({ path, text }: SourceFile): Excerpt {
    const refusal = tooLarge(text.length, "characters");
    if (refusal) throw new UnreadableFile(`${path}: ${refusal}`);
    if (!this.into.sources.has(path)) this.into.budget.allowFor(text);
    this.into.sources.set(path, text);
    const start = text.startsWith("\ufeff") ? 1 : 0;
    return withPlainLineEnds({ path, text: text.slice(start), start });
  }

  private readFile(
    file: SourceFile,
    syntax: Syntax | "notebook",
    setting: Setting,
    part?: (text: string) => Range,
  ): void {
    const whole = this.open(file);
    const { from, to } = part?.(whole.text) ?? { from: 0, to: whole.text.length };
    const source = part ? sliceExcerpt(whole, from, to) : whole;
    const { nesting } = this;
    this.chain.push(file.path);
    this.nesting = 0;
    if (syntax === "latex") new LatexReader(source, this, setting).read();
    else if (syntax === "notebook") {
      for (const [kind, cell] of textCells(file.path, file.text)) this.read(kind, withPlainLineEnds(cell));
    } else {
      const { length } = syntax === "markdown" ? frontMatterOf(source.text) : "";
      if (length > 0) this.read(source.text[0] === "+" ? "script" : "yaml", sliceExcerpt(source, 0, length));
      this.read(syntax, length > 0 ? sliceExcerpt(source, length) : source);
    }
    this.chain.pop();
    this.nesting = nesting;
  }

  read(syntax: Syntax, source: Excerpt): void {
    if (++this.nesting > MAX_NESTING)
      throw this.fault(source, 0, `blocks are nested over the limit of ${MAX_NESTING} deep`);
    if (syntax === "latex") new LatexReader(source, this, { options: [] }).read();
    else if (syntax === "rst") new RstReader(source, this).read();
    else if (syntax === "typst") new TypstReader(source, this).read();
    else if (syntax === "yaml") this.into.macrosOnly(() => readYaml(source, this));
    else if (syntax === "script") this.into.macrosOnly(() => readScript(source, this));
    else {
      const setting = { dialect: this.dialect, hasBlocks: syntax === "markdown", nested: this.nesting > 1 };
      new MarkdownReader(source, this, setting).read();
    }
    this.nesting--;
  }

  include(request: Inclusion, source: Excerpt, at: Range): void {
    const { targets, required, macrosOnly, beside, folder, options, part } = request;
    let found: SourceFile | undefined;
    for (const target of targets) found ??= this.options.include?.(target, source.path, beside);
    if (!found) {
      const message = `${targets[0]} was not read: the project's folder has no such file`;
      if (required) this.into.notice(source, at, "missing-include", message);
      return;
    }
    const file = found;
    if (!this.started && file.path === this.file.path) throw new Reached(folder);
    if (macrosOnly && (this.packages.has(file.path) || this.chain.includes(file.path))) return;
    const refusal = this.refusal(file);
    if (refusal) throw this.fault(source, at.from, refusal);
    const syntax = syntaxOfMacros(file.path);
    if (!macrosOnly) {
      // Text with an extension that says nothing is in the syntax of the file that includes it.
      const isPlain = syntax === "latex" && !/\.(?:tex|sty|cls|ltx)$/i.test(file.path);
      this.readFile(file, isPlain ? syntaxOfMacros(source.path) : syntax, { folder, included: true }, part);
      return;
    }
    this.packages.add(file.path);
    this.into.macrosOnly(() => this.readFile(file, syntax, { options: options ?? [] }));
  }

  private fault(source: Excerpt, at: number, cause: string): UnreadableFile {
    return new UnreadableFile(`${source.path}:${spanOf(this.into.sources, source, at).line}: ${cause}`);
  }

  private refusal({ path, text }: SourceFile): string | undefined {
    const { chain } = this;
    if (chain.includes(path)) return `the includes form a cycle: ${[...chain, path].join(" -> ")}`;
    if (chain.length > MAX_DEPTH) return `includes are nested over the limit of ${MAX_DEPTH} deep`;
    if (++this.included > MAX_INCLUDES) return `over the limit of ${MAX_INCLUDES} includes`;
    this.size += text.length;
    return tooLarge(this.size, "included characters");
  }
}

/** Splits a file into headings, prose, formulas, directives and macros. Throws `UnreadableFile`. */
export function readDocument(path: string, text: string, options: ReadOptions = {}): Document {
  const refuse = (cause: string | undefined): void => {
    if (cause) throw new UnreadableFile(`${path}: ${cause}`);
  };
  refuse(refusalOf(path, text));
  const document = new Reading({ path, text }, options).document();
  refuse(
    refusalOfUnknown(
      path,
      text,
      document.blocks.some(({ kind }) => kind === "math"),
    ),
  );
  return document;
}
