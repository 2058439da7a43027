// Typst's markup. Code is not run: it is only followed far enough to find the formulas and the bindings in it.
import type { Excerpt, MacroMeaning } from "../document.js";
import type { Host } from "../host.js";
import { literal, type Rule, Scanner, type Token } from "../scanner.js";
import { type Bindings, latexOfTypst, TypstError } from "./math.js";
import { commandOf, FUNCTIONS } from "./symbols.js";

const NAME = String.raw`[\p{L}_][\p{L}\d_-]*`;
const BINDING = new RegExp(
  String.raw`\s+(${NAME})(?:\(([^()]*)\))?\s*=\s*(?:\(?(${NAME}(?:,\s*${NAME})*)\)?\s*=>\s*)?(?:[{[]\s*(?=\$))?`,
  "uy",
);
const CONSTANT =
  /(?:-?\d+(?:\.\d+)?|"[^"\n]*"|(?:math\.|sym\.)[\w.]+(?:\((?:[^()\n]|\([^()\n]*\))*\))?)(?=[ \t]*(?:[;\n]|\/\/|$))/y;

/** `[` is markup, and the others are code. A statement ends with its line. */
type Mode = "[" | "(" | "{" | "statement";

export class TypstReader implements Bindings {
  private readonly scanner: Scanner;
  private readonly modes: Mode[] = [];
  /** Where the code that is being passed over starts. */
  private codeFrom = 0;
  /** The depth at which a definition or a branch that is never taken starts. Its formulas are not typeset as they stand. */
  private hiddenAt = Infinity;

  constructor(
    source: Excerpt,
    private readonly host: Host,
  ) {
    this.scanner = new Scanner(source, host.into);
  }

  arityOf(name: string): number | undefined {
    return this.host.into.macros.get(commandOf(name))?.arity;
  }

  private get inCode(): boolean {
    return (this.modes.at(-1) ?? "[") !== "[";
  }

  read(): void {
    const rules: Rule[] = [
      [String.raw`\\.|https?://[^\s"\])]*`, ({ to }) => to],
      [String.raw`//+[ \t]*stepcheck:`, (open) => this.typeset(open.from, () => this.scanner.lineDirective(open))],
      ["//.*", ({ from, to }) => this.typeset(from, () => this.scanner.skip(from, to))],
      [String.raw`/\*`, (open) => this.typeset(open.from, () => this.comment(open))],
      ["`+", (open) => this.typeset(open.from, () => this.raw(open))],
      [String.raw`\$`, (open) => this.typeset(open.from, () => this.equation(open))],
      ['"', (open) => (this.inCode ? (this.scanner.find(String.raw`(?<!\\)"`, open.to)?.to ?? open.to) : open.to)],
      [String.raw`^[ \t]*=+[ \t]+`, (open) => this.heading(open)],
      [String.raw`#?\b(?:let|set|show|import|include|if|for|while|context)\b(?!-)`, (token) => this.keyword(token)],
      [String.raw`#[\w.-]{0,200}[({]`, (token) => this.enter(token.text.at(-1) as Mode, token.to - 1, token.to)],
      ["[[({]", ({ text, from, to }) => (this.inCode || text === "[" ? this.enter(text as Mode, from, to) : to)],
      [String.raw`[\])};\n]`, (token) => this.leave(token)],
    ];
    this.scanner.run(rules);
  }

  /** Runs `read` at a place that may lie in code, which is no prose. */
  private typeset(from: number, read: () => number): number {
    if (this.inCode) this.scanner.skip(this.codeFrom, from);
    this.codeFrom = read();
    return this.codeFrom;
  }

  private enter(mode: Mode, from: number, to: number): number {
    if (!this.inCode) this.codeFrom = from;
    else if (mode === "[") this.scanner.skip(this.codeFrom, to);
    this.modes.push(mode);
    return to;
  }

  private leave({ text, from, to }: Token): number {
    const { modes } = this;
    const wasInCode = this.inCode;
    if (modes.at(-1) === "statement") modes.pop();
    if (modes.length < this.hiddenAt) this.hiddenAt = Infinity;
    if (modes.at(-1) === { "]": "[", ")": "(", "}": "{" }[text] && modes.length > 0) modes.pop();
    if (
      modes.length === this.hiddenAt &&
      this.scanner.text
        .slice(to, to + 20)
        .trimStart()
        .startsWith("else")
    )
      this.hiddenAt = Infinity;
    if (wasInCode && !this.inCode) this.scanner.skip(this.codeFrom, text === "\n" ? from : to);
    if (!wasInCode && this.inCode) this.codeFrom = from;
    return to;
  }

  private keyword(token: Token): number {
    const { scanner, host } = this;
    const word = token.text.replace("#", "");
    if (word === token.text && !this.inCode) return token.to;
    if (!this.inCode) this.enter("statement", token.from, token.to);
    const rest = scanner.text.slice(token.to, token.to + 300);
    const path = /^(?:import|include)$/.test(word) ? /^\s+"([^"@][^"]*)"/.exec(rest) : undefined;
    if (path) {
      const at = { from: token.from, to: token.to + path[0].length };
      const request = {
        targets: [path[1]!.replace(/^\//, "")],
        required: true,
        beside: true,
        macrosOnly: word === "import",
      };
      return this.typeset(token.from, () => {
        host.include(request, scanner.source, at);
        return at.to;
      });
    }
    const isTemplate = /^(?:set|show|for|while)$/.test(word) || (word === "let" && /^\s+[\w-]+\(/.test(rest));
    if (token.text[0] === "#" && (isTemplate || (word === "if" && /^\s+false\b/.test(rest))))
      this.hiddenAt = Math.min(this.hiddenAt, this.modes.length);
    return word === "let" ? this.typeset(token.from, () => this.binding(token)) : token.to;
  }

  /** A name bound to a formula, a number or a symbol becomes a macro. */
  private binding(token: Token): number {
    const { scanner } = this;
    BINDING.lastIndex = token.to;
    const [, name, listed, arrow] = BINDING.exec(scanner.text) ?? [];
    if (!name) return token.to;
    const start = BINDING.lastIndex;
    const parameters =
      (listed ?? arrow)?.split(",").flatMap((one) => (one.includes(":") ? [] : one.trim() || [])) ?? [];
    const close = scanner.text[start] === "$" ? this.closingDollar(start + 1) : undefined;
    CONSTANT.lastIndex = start;
    const constant = CONSTANT.exec(scanner.text)?.[0];
    const alias = FUNCTIONS.get(constant?.replace(/^math\./, "") ?? "");
    let meaning: MacroMeaning = {
      arity: parameters.length,
      latex: "",
      problem: "is worked out by Typst code, which is not run",
    };
    const converted = (text: string): MacroMeaning => {
      const { text: latex } = latexOfTypst(
        { path: "", text, start: 0 },
        { arityOf: (one) => this.arityOf(one), parameters },
      );
      return { arity: parameters.length, latex: /^-/.test(constant ?? "") ? `(${latex})` : latex.trim() };
    };
    try {
      if (close !== undefined) meaning = converted(scanner.text.slice(start + 1, close));
      else if (alias && constant!.startsWith("math.")) meaning = { arity: alias.includes("#2") ? 2 : 1, latex: alias };
      else if (constant)
        meaning = converted(
          constant.replaceAll("$", "").replace(/\b[A-Za-z]\b/g, (one) => (parameters.includes(one) ? `#${one}` : one)),
        );
    } catch (error) {
      if (!(error instanceof TypstError)) throw error;
    }
    // A binding within code, which is most often a function's own, matters only if a formula can use it.
    if (!meaning.problem || token.text[0] === "#") this.host.into.macros.define({ name: commandOf(name), meaning });
    const opensBlock = /[{[]\s*$/.test(scanner.text.slice(token.to, start));
    if (opensBlock) this.modes.push(scanner.text.slice(token.to, start).trimEnd().at(-1) as Mode);
    return close === undefined ? token.to : close + 1;
  }

  /** A formula within code within a formula has its own pair of signs. */
  private closingDollar(from: number): number | undefined {
    const { text } = this.scanner;
    if (!this.scanner.find(String.raw`\$`, from)) return undefined;
    const marks =
      /\\.|"(?:\\.|[^"\\\n])*"|\/\/.*|#[\w.-]{1,100}(?=[([])(?:\((?:[^()\n]|\([^()\n]*\))*\))?(?:\[(?:[^[\]\n]|\[[^[\]\n]*\])*\])?|\$|\n=+ \w+ [a-z]{2}/g;
    marks.lastIndex = from;
    for (let found = marks.exec(text); found && found[0][0] !== "\n"; found = marks.exec(text)) {
      if (found[0] === "$") return found.index;
    }
    return undefined;
  }

  private equation(open: Token): number {
    const { scanner, host } = this;
    const close = this.closingDollar(open.to);
    if (close === undefined) return scanner.unclosed(open);
    const label = /^[ \t]*<([\w:.-]+)>/.exec(scanner.text.slice(close + 1, close + 100));
    const end = scanner.skip(open.from, close + 1 + (label?.[0].length ?? 0));
    const source = scanner.excerpt(open.to, close);
    if (this.modes.length >= this.hiddenAt) {
      host.into.passOver("in Typst code", 1);
      return end;
    }
    try {
      scanner.formula(latexOfTypst(source, this), /^\s/.test(source.text) && /\s$/.test(source.text));
    } catch (error) {
      if (!(error instanceof TypstError)) throw error;
      scanner.notice(open, "macro-limit", `this formula was not read: ${error.message}`);
    }
    return end;
  }

  /** The heading's words are scanned again as prose, since they may hold maths. */
  private heading({ text, from, to }: Token): number {
    const { scanner } = this;
    if (this.inCode || this.modes.length >= this.hiddenAt) return to;
    scanner.skip(from, to);
    scanner.heading(
      text.trim().length,
      to,
      to + scanner.text.slice(to, scanner.lineEnd(to)).replace(/\s*<[\w:.-]+>\s*$/, "").length,
    );
    return to;
  }

  /** Block comments nest. */
  private comment(open: Token): number {
    const { scanner } = this;
    const marks = /\/\*|\*\//g;
    marks.lastIndex = open.to;
    for (let depth = 1; depth > 0; ) {
      const found = marks.exec(scanner.text);
      if (!found) {
        scanner.notice(open, "unclosed-block", "this comment is never closed, so nothing after it was read");
        return scanner.skip(open.from, scanner.text.length);
      }
      depth += found[0] === "/*" ? 1 : -1;
    }
    const end = scanner.skip(open.from, marks.lastIndex);
    const directive = /^\s*stepcheck:/.exec(scanner.text.slice(open.to, end));
    if (directive) scanner.directives(open.to + directive[0].length, end - 2);
    return end;
  }

  private raw(open: Token): number {
    const { scanner } = this;
    if (open.text.length === 2) return open.to;
    const close = scanner.find(literal(open.text), open.to);
    if (!close) return scanner.notice(open, "unclosed-block", "this raw text is never closed");
    scanner.skip(open.from, close.to);
    if (open.text.length > 2 && /^stepcheck\s/.test(scanner.text.slice(open.to, open.to + 10)))
      scanner.directives(open.to + "stepcheck".length, close.from);
    return close.to;
  }
}
