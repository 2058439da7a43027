// Reads one LaTeX file as TeX would, as far as finding its formulas needs.
import type { Collected } from "../collected.js";
import type { Excerpt } from "../document.js";
import { sliceExcerpt } from "../position.js";
import { enclosed, mandatory, readArguments } from "../tex/arguments.js";
import { UnclosedConditional } from "../tex/conditionals.js";
import { isDefiner, readDefinitions } from "../tex/definitions.js";
import { callMacro } from "../tex/expand.js";
import { ExpansionLimit, spellTokens, TexError } from "../tex/input.js";
import { expandedFully } from "../tex/lookahead.js";
import { SourceInput, type SourceToken } from "../tex/source.js";
import { markMathCells } from "./columns.js";
import { CODE_ENVIRONMENTS, countFormulas, layoutArguments, PICTURE_ENVIRONMENTS } from "./environments.js";
import { environmentName, Formulas, nameIn } from "./formulas.js";
import { type Inclusion, inclusionsOf, isIncluder } from "./includes.js";
import type { Structure } from "./structure.js";

/** What the files of one document share. */
export interface Job {
  readonly into: Collected;
  readonly structure: Structure;
  /** How far the main file has got. Without a `\documentclass` it is a fragment, whose preamble is unknown. */
  stage: "fragment" | "preamble" | "body";
  /** Reads another file in place. */
  include(inclusion: Inclusion, source: Excerpt, at: SourceToken): void;
}

export interface Setting {
  /** The folder that `\import` or `\subfile` has made the current one. */
  readonly folder?: string;
  /** For a package or a class, the options that it was given. */
  readonly options?: readonly string[];
  readonly included?: boolean;
}

const HEADINGS: ReadonlyMap<string, number> = new Map([
  ..."title part chapter section subsection subsubsection paragraph"
    .split(" ")
    .map((name, i): [string, number] => [`\\${name}`, i + 1]),
  ["\\addchap", 3],
  ["\\addsec", 4],
]);
const CODE = new RegExp(`^${CODE_ENVIRONMENTS}$`);
const PICTURE = new RegExp(`^${PICTURE_ENVIRONMENTS}$`);
const SPECIAL = /[\\$%{}]/g;

export class LatexReader {
  private readonly input: SourceInput;
  private readonly formulas: Formulas;
  private readonly into: Collected;
  private prose = { from: 0, to: 0 };
  /** The token of the file that whatever is being expanded came from, and the conditionals open there. */
  private origin = { token: undefined as SourceToken | undefined, branches: 0 };
  private global = false;
  private depth = 0;
  /** Whether a brace here may open an argument of a command that is not known. */
  private afterCommand = false;
  /** The depths of the open braces that start no group. */
  private readonly argumentBraces: number[] = [];
  private readonly declaredOptions = new Map<string, SourceToken[]>();
  /** Patterns that the rest of the file is known to lack. */
  private readonly absent = new Set<string>();

  constructor(
    private readonly source: Excerpt,
    private readonly job: Job,
    private readonly setting: Setting = {},
  ) {
    this.into = job.into;
    this.input = new SourceInput(source, job.into.macros, job.into.budget);
    this.formulas = new Formulas(this.input, job.into, job.structure);
  }

  read(): void {
    const { input, source } = this;
    for (;;) {
      const fromFile = input.atFile;
      if (fromFile) {
        SPECIAL.lastIndex = input.at;
        const next = SPECIAL.exec(source.text)?.index ?? source.text.length;
        const isComment = source.text[next] === "%" && !/^%+[ \t]*stepcheck:/.test(source.text.slice(next, next + 200));
        this.addProse(input.at, next);
        input.resume(isComment ? source.text.indexOf("\n", next) : next);
        if (input.at < 0) break;
        if (isComment) continue;
      }
      const token = input.next();
      if (!token) break;
      if (fromFile) this.origin = { token, branches: input.branches.length };
      input.complete = this.job.stage !== "fragment";
      try {
        this.handle(token);
      } catch (error) {
        if (!(error instanceof TexError)) throw error;
        this.recover(error);
      }
    }
    this.endProse();
  }

  /** What could not be expanded is read as it is written, so that no formula in its arguments is lost. */
  private recover(error: TexError): void {
    const { input, into, source } = this;
    const token = this.origin.token!;
    // A loop whose test only TeX could decide is no fault of the document.
    const isGuess = input.branches.splice(this.origin.branches).some(({ decided }) => !decided);
    if (error instanceof UnclosedConditional && /^\\(?:if|else)/.test(token.text)) {
      into.notice(source, token, "unclosed-block", `this ${token.text} has no \\fi, so nothing after it was read`);
      input.resume(source.text.length);
      return;
    }
    const repeats = into.budget.spent && into.notices.at(-1)?.rule === "macro-limit";
    if (error instanceof ExpansionLimit && !repeats && (!isGuess || into.budget.spent)) {
      const message = `\`${token.text}\` was not expanded: it is ${error.message}; see whether a macro calls itself`;
      into.notice(source, token, "macro-limit", message);
    }
    input.resume(token.to);
  }

  private addProse(from: number, to: number): void {
    if (from === to) return;
    if (from !== this.prose.to) this.endProse();
    this.prose = { from: this.prose.from === this.prose.to ? from : this.prose.from, to };
  }

  private endProse(): void {
    const { from, to } = this.prose;
    if (from < to) this.into.blocks.push({ kind: "prose", excerpt: sliceExcerpt(this.source, from, to) });
    this.prose = { from: 0, to: 0 };
  }

  /** Adds the white space before a token, without its comments. */
  private addGap({ gap, from, expanded }: SourceToken): void {
    if (expanded || gap === from) return;
    const comment = this.source.text.slice(gap, from).indexOf("%");
    this.addProse(gap, comment < 0 ? from : gap + comment);
    if (comment >= 0) this.addProse(this.source.text.lastIndexOf("\n", from), from);
  }

  private addWords(token: SourceToken): void {
    if (!token.expanded) this.addProse(token.from, token.to);
  }

  private handle(token: SourceToken): void {
    const { text } = token;
    const { input, into } = this;
    this.addGap(token);
    if (text === "$" || text === "\\[" || text === "\\(") {
      const isDouble = text === "$" && !input.peek()?.space && input.takeIf("$");
      const closer = isDouble ? "$$" : text.replace("[", "]").replace("(", ")");
      this.formula(isDouble ? { ...token, to: input.last!.to } : token, closer);
    } else if (text[0] === "%") {
      this.endProse();
      this.formulas.directive(token);
    } else if (text === "{" || text === "\\bgroup" || text === "\\begingroup") {
      this.addWords(token);
      if (this.bracesGroup(token)) into.macros.open("{");
      else this.argumentBraces.push(this.depth);
      this.depth++;
    } else if (text === "}" || text === "\\egroup" || text === "\\endgroup") {
      this.addWords(token);
      this.afterCommand = this.argumentBraces.at(-1) === --this.depth;
      if (this.afterCommand) this.argumentBraces.pop();
      else this.changingMacros(() => into.macros.close("{"));
    } else {
      const isWords = text[0] !== "\\" || !this.command(token);
      if (isWords) this.addWords(token);
      if (text[0] === "\\") this.afterCommand = isWords;
    }
  }

  /** In a preamble, braces after a command that is not known most often hold code that runs outside them. */
  private bracesGroup({ text, from }: SourceToken): boolean {
    if (text !== "{" || (this.job.stage !== "preamble" && !this.setting.options)) return true;
    return !this.afterCommand || /\n[ \t]*\n\s*$/.test(this.source.text.slice(Math.max(0, from - 40), from));
  }

  /** Keeps the blocks in order, without cutting the prose where no macro changes. */
  private changingMacros(change: () => void): void {
    const { blocks } = this.into;
    const count = blocks.length;
    change();
    if (blocks.length === count) return;
    const changes = blocks.splice(count);
    this.endProse();
    for (const block of changes) blocks.push(block);
  }

  private formula(open: SourceToken, closer: string): void {
    this.endProse();
    this.formulas.read(open, closer);
  }

  /** False if the command is only words. */
  private command(token: SourceToken): boolean {
    const { input, into } = this;
    const { text } = token;
    if (text === "\\begin" || text === "\\end") return this.environment(token);
    if (into.budget.spent) {
      if (isDefiner(text) || input.definitionOf(token))
        throw new ExpansionLimit("over the limit on all the expansion in one document");
    } else if (isDefiner(text)) return this.define(token);
    if (HEADINGS.has(text)) return this.heading(token);
    if (text === "\\documentclass" && this.setting.included && this.job.stage === "body") {
      this.skipPast(/\\begin\s*\{document\}/);
      return true;
    }
    const meaning = input.definitionOf(token);
    if (isIncluder(text) && (!meaning || /^\\(?:input|include)$/.test(text))) return this.includes(token);
    if (!meaning) return this.primitive(token);
    if (meaning.problem || !(meaning.builtin || this.job.structure.mattersInText(text))) return false;
    if (!text.startsWith("\\if")) this.addWords(token);
    callMacro(input, token, meaning);
    return true;
  }

  private primitive(token: SourceToken): boolean {
    const { input, into } = this;
    const name = token.text.slice(1);
    switch (name) {
      case "global":
        this.global = true;
        return true;
      case "ensuremath": {
        const tokens = mandatory(input, token);
        this.endProse();
        this.formulas.add(tokens, tokens[0]?.from ?? token.to, tokens.at(-1)?.to ?? token.to, false);
        return true;
      }
      case "verb":
      case "lstinline":
      case "mintinline":
      case "url":
      case "href":
        return this.verbatim(token);
      case "comment":
      case "verbatim":
        if (token.expanded && into.macros.environment) this.skipEnvironment(token, into.macros.environment);
        return token.expanded === true;
      case "ExplSyntaxOn":
        return this.skipPast(/\\ExplSyntaxOff/);
      case "endinput":
        return this.stop();
      case "@close":
        into.macros.close(spellTokens(mandatory(input, token)));
        return true;
      case "AtBeginDocument":
      case "AtEndOfPackage":
      case "AtEndOfClass":
      case "AtEndPreamble":
        input.unread(mandatory(input, token));
        return true;
      case "DeclareOption":
      case "ExecuteOptions":
      case "ProcessOptions":
        return this.option(token);
    }
    if (token.expanded && (layoutArguments(name) !== undefined || name === "math")) {
      this.formula(token, name);
      return true;
    }
    const start = input.at;
    const [skips, branches] = [input.atFile && /^(?:if|else)/.test(name), input.branches.length];
    if (!input.expand(token)) return false;
    if (skips || input.branches.length < branches)
      into.passOver("switched off", countFormulas(this.source.text.slice(start, input.at)));
    return true;
  }

  private define(token: SourceToken): boolean {
    const { input, into, global } = this;
    this.global = false;
    this.endProse();
    const branch = input.branches.findLast(({ decided }) => !decided);
    for (const definition of readDefinitions(input, token))
      into.macros.define({ ...definition, global: global || definition.global }, branch);
    return true;
  }

  /** A package's options run code, which most often sets a switch. */
  private option(token: SourceToken): boolean {
    const { input, declaredOptions } = this;
    const starred = input.takeIf("*");
    const names =
      token.text === "\\ProcessOptions" ? this.setting.options : spellTokens(mandatory(input, token)).split(",");
    if (token.text !== "\\DeclareOption")
      input.unread((names ?? []).flatMap((name) => declaredOptions.get(name.trim()) ?? []));
    else if (!starred) declaredOptions.set(names![0]!, mandatory(input, token));
    return true;
  }

  /** The end of the file, unless it stands in a branch that may not be taken. */
  private stop(): boolean {
    if (this.input.branches.every(({ decided }) => decided)) this.input.resume(this.source.text.length);
    return true;
  }

  /** The heading's words are read again as prose, since they may hold maths. */
  private heading(token: SourceToken): boolean {
    const { input } = this;
    input.takeIf("*");
    enclosed(input, token);
    const open = input.peek();
    if (open?.text !== "{" || this.into.budget.spent) return false;
    const words = mandatory(input, token);
    const close = input.last!;
    this.endProse();
    const excerpt = input.excerptOf(words, open.to, close.from);
    this.into.blocks.push({ kind: "heading", level: HEADINGS.get(token.text)!, excerpt });
    input.unread([...words, close]);
    this.depth++;
    this.into.macros.open("{");
    return true;
  }

  private includes(token: SourceToken): boolean {
    const { input, job } = this;
    this.endProse();
    const text = (tokens: readonly SourceToken[]): string => spellTokens(expandedFully(input, token, tokens));
    if (token.text === "\\documentclass") job.stage = "preamble";
    for (const inclusion of inclusionsOf(input, token, text, this.setting)) {
      if (inclusion.package) this.into.macros.load(inclusion.package);
      job.include(inclusion, this.source, { ...token, to: Math.max(token.to, input.at) });
    }
    return true;
  }

  private environment(token: SourceToken): boolean {
    const { input, into } = this;
    const tokens = environmentName(input);
    if (tokens.length === 0) return false;
    const [name, opens] = [nameIn(tokens), token.text === "\\begin"];
    const call = { ...token, text: `${token.text}{${name}}`, to: Math.max(token.to, tokens.at(-1)!.to) };
    const meaning = input.definitionOf(call);
    if (opens && (layoutArguments(name) !== undefined || name === "math")) this.formula(call, name);
    else if (opens && ((CODE.test(name) && !meaning) || PICTURE.test(name))) this.skipEnvironment(call, name);
    else if (name === "document" && !opens) this.stop();
    else {
      this.addWords(call);
      if (name === "document") this.job.stage = this.job.stage === "fragment" ? "fragment" : "body";
      else if (opens) into.macros.open(name);
      if (opens && !meaning) markMathCells(input, call, name);
      const expands = meaning && !meaning.problem && this.job.structure.mattersInText(call.text);
      if (!opens && !expands) this.changingMacros(() => into.macros.close(name));
      if (!expands) return true;
      if (!opens) input.replace(call, `\\@close{${name}}`);
      callMacro(input, call, meaning);
    }
    return true;
  }

  /** Goes on after the next match in the file, if there is one. */
  private skipPast(pattern: RegExp): boolean {
    if (this.absent.has(pattern.source)) return false;
    const search = new RegExp(pattern, "g");
    search.lastIndex = this.input.at;
    if (search.test(this.source.text)) this.input.resume(search.lastIndex);
    else this.absent.add(pattern.source);
    return !this.absent.has(pattern.source);
  }

  private skipEnvironment(open: SourceToken, name: string): void {
    const { input, into, source } = this;
    const start = input.at;
    const ending = (environment: string): RegExp =>
      new RegExp(String.raw`\\end\s*\{${environment.replace(/\W/g, "\\$&")}\}`);
    const wrapper = open.expanded && !input.atFile ? into.macros.environment : undefined;
    if (!input.atFile && this.skipTokens(name)) return;
    if (wrapper && this.origin.token?.text === "\\begin" && this.skipPast(ending(wrapper))) into.macros.close(wrapper);
    else if (this.skipPast(ending(name))) into.macros.close(name);
    else if (!open.expanded) into.notice(source, open, "unclosed-block", `this ${open.text} is never closed`);
    if (PICTURE.test(name))
      into.passOver("in pictures and algorithms", countFormulas(source.text.slice(start, input.at)));
  }

  /** Passes over an environment that ends within the expansion that is being read. */
  private skipTokens(name: string): boolean {
    const { input } = this;
    while (!input.atFile) {
      if (input.next()!.text === "\\end" && nameIn(environmentName(input)) === name) return true;
    }
    return false;
  }

  private verbatim(token: SourceToken): boolean {
    const { input, source } = this;
    input.takeIf("*");
    if (token.text.endsWith("inline")) readArguments(input, token, token.text === "\\mintinline" ? "o m" : "o");
    if (!input.atFile) {
      const open = input.next()!.text;
      for (const close = open.replace("{", "}"); !input.atFile && input.next()!.text !== close; );
      return true;
    }
    const open = source.text[input.at] ?? "";
    const rest = source.text.slice(input.at + 1, input.at + 2000);
    const end = /[A-Za-z\s]/.test(open) ? -1 : rest.indexOf(token.text === "\\verb" ? open : open.replace("{", "}"));
    if (end >= 0) input.resume(input.at + end + 2);
    return true;
  }
}
