// From the opening of a formula in running text to its block.
import type { Collected } from "../collected.js";
import { sliceExcerpt } from "../position.js";
import { mandatory, readArguments } from "../tex/arguments.js";
import { isDefiner, readDefinitions } from "../tex/definitions.js";
import { callMacro } from "../tex/expand.js";
import { ExpansionLimit, spellTokens, TexError } from "../tex/input.js";
import { DIRECTIVE, type SourceInput, type SourceToken } from "../tex/source.js";
import { layoutArguments } from "./environments.js";
import type { Structure } from "./structure.js";

/** TeX itself stops a formula at the end of a paragraph. Other renderers let a blank line pass, so words must follow. */
const FORMULA_LIMIT = /\n[ \t]*\n[A-Za-z]{2,}(?:[,:]? [a-z]+){2}|\\(?:sub)*section\b|\\end\{document\}/g;

/** The `{name}` after `\begin` or `\end`, braces included, or nothing. */
export function environmentName(input: SourceInput): SourceToken[] {
  const taken: SourceToken[] = [];
  if (input.peek()?.text !== "{") return taken;
  for (let token = input.next(); token && taken.push(token) < 60; token = input.next()) {
    if (token.text === "}") return taken;
  }
  input.unread(taken);
  return [];
}

export const nameIn = (tokens: readonly SourceToken[]): string => spellTokens(tokens.slice(1, -1));

export class Formulas {
  private limit = -1;
  /** Up to where each closer is known to be absent. */
  private readonly absentUntil = new Map<string, number>();
  /** A macro may set its argument twice, and it is still one formula. */
  private readonly seen = new Set<string>();

  constructor(
    private readonly input: SourceInput,
    private readonly into: Collected,
    private readonly structure: Structure,
  ) {}

  directive({ text, from }: SourceToken): void {
    const [opening] = new RegExp(`${DIRECTIVE}\\s*`).exec(text)!;
    const excerpt = sliceExcerpt(this.input.source, from + opening.length, from + text.trimEnd().length);
    if (excerpt.text !== "") this.into.blocks.push({ kind: "directive", excerpt });
  }

  /** Reads up to `closer`, which is `$`, `$$`, `\)`, `\]` or the name of an environment. */
  read(open: SourceToken, closer: string): void {
    const { input, into } = this;
    const layout = layoutArguments(closer);
    const display = layout !== undefined || closer === "$$" || closer === "\\]";
    // Without a preamble the text may be meant for MathJax, where a formula's definitions outlive it.
    if (input.complete) into.macros.open("$");
    input.inFormula = true;
    try {
      if (layout) readArguments(input, open, layout);
      const start = layout ? input.last!.to : open.to;
      const found = this.collect(open, closer);
      if (found) {
        const tokens = /numcases/.test(closer) ? this.asCases(open, found.tokens) : found.tokens;
        const around = open.expanded ? [tokens[0]?.from, tokens.at(-1)?.to] : [start, found.end];
        this.add(tokens, around[0] ?? start, around[1] ?? start, display, /^\w/.test(closer) ? closer : undefined);
      } else if (display) {
        const opening = layout === undefined ? closer.replace("]", "[") : `\\begin{${closer}}`;
        into.notice(
          input.source,
          open,
          "unclosed-display",
          `this ${opening} is never closed, so its formula was not read`,
        );
      }
    } catch (error) {
      if (error instanceof TexError && !(error instanceof ExpansionLimit))
        into.notice(input.source, open, "unclosed-display", `this formula was not read: ${error.message}`);
      throw error;
    } finally {
      input.inFormula = false;
      if (input.complete) into.macros.close("$");
    }
  }

  add(all: readonly SourceToken[], from: number, to: number, display: boolean, environment?: string): void {
    const isDirective = ({ text }: SourceToken): boolean => text[0] === "%";
    const tokens = all.filter((token) => !isDirective(token));
    const excerpt = this.input.excerptOf(tokens, from, to);
    const key = `${excerpt.start} ${excerpt.text}`;
    if (this.seen.has(key)) return;
    this.seen.add(key);
    for (const token of all.filter(isDirective)) this.directive(token);
    if (tokens.length > 0)
      this.into.blocks.push({ kind: "math", display, excerpt, ...(environment && { environment }) });
  }

  /** `\begin{numcases}{f(x) =}` takes what stands before the brace as an argument. */
  private asCases(open: SourceToken, tokens: readonly SourceToken[]): SourceToken[] {
    const { input } = this;
    input.unread([...tokens, { ...open, text: "}", expanded: true }]);
    const left = mandatory(input, open);
    input.unread([{ ...open, text: "{", expanded: true }]);
    const rows = mandatory(input, open).filter(({ text }) => text !== "$");
    return input.instantiate(open, "#1\\begin{cases}#2\\end{cases}", [left, rows]);
  }

  private limitAfter(at: number): number {
    if (this.limit < at) {
      FORMULA_LIMIT.lastIndex = at;
      this.limit = FORMULA_LIMIT.exec(this.input.source.text)?.index ?? Infinity;
    }
    return this.limit;
  }

  /** A dollar sign within braces belongs to a `\text`, unless the braces never close. */
  private collect(open: SourceToken, closer: string): { tokens: SourceToken[]; end: number } | undefined {
    const { input } = this;
    const [isOwn, limit] = [input.atFile, this.limitAfter(input.at)];
    if (isOwn && open.from < (this.absentUntil.get(closer) ?? 0)) return undefined;
    const tokens: SourceToken[] = [];
    let [depth, firstDollar] = [0, -1];
    for (let token = input.next(); token; token = input.next()) {
      if (this.closes(token, closer, depth))
        return { tokens, end: token.expanded ? (tokens.at(-1)?.to ?? open.to) : token.from };
      if (token.from <= limit && token.text[0] === "\\" && this.carriedOut(token, tokens)) continue;
      tokens.push(token);
      depth += Number(token.text === "{") - Number(token.text === "}");
      if (token.text === closer && firstDollar < 0) firstDollar = tokens.length - 1;
      if (token.from > limit || (firstDollar >= 0 && tokens.length > firstDollar + 300)) break;
    }
    input.unread(tokens.slice(firstDollar + 1));
    if (firstDollar >= 0) return { tokens: tokens.slice(0, firstDollar), end: tokens[firstDollar]!.from };
    if (isOwn) this.absentUntil.set(closer, limit);
    return undefined;
  }

  private closes({ text }: SourceToken, closer: string, depth: number): boolean {
    if (text === "$") return closer === "$" ? depth <= 0 : closer === "$$" && this.input.takeIf("$");
    if (text !== "\\end") return text === closer ? text[0] === "\\" : text === `\\end${closer}`;
    const name = environmentName(this.input);
    if (nameIn(name) !== closer) this.input.unread(name);
    return nameIn(name) === closer;
  }

  /** Makes a definition, or expands a macro that may hold the closer. Other macros are left to the parser. */
  private carriedOut(token: SourceToken, before: SourceToken[]): boolean {
    const { input, into } = this;
    if (isDefiner(token.text) && !into.budget.spent) {
      const global = before.at(-1)?.text === "\\global" && before.pop() !== undefined;
      for (const definition of readDefinitions(input, token))
        into.macros.define({ ...definition, global: global || definition.global });
      return true;
    }
    if (token.text === "\\csname" && token.expanded) return input.expand(token);
    const name = token.text === "\\end" ? environmentName(input) : [];
    const call = { ...token, text: name.length > 0 ? `\\end{${nameIn(name)}}` : token.text };
    const meaning = input.definitionOf(call);
    if (!meaning || meaning.problem || !this.structure.mayEndFormula(call.text)) {
      input.unread(name);
      return false;
    }
    if (name.length > 0) input.replace(call, `\\@close{${nameIn(name)}}`);
    callMacro(input, call, meaning);
    return true;
  }
}
