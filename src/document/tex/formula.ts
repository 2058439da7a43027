// Expands the macros of one formula: the author's own, and those of the packages that are known.
import type { MacroMeaning } from "../document.js";
import { packageCommand } from "../packages/index.js";
import { readArguments } from "./arguments.js";
import { packageMark } from "./conditionals.js";
import { callMacro, expandOnce } from "./expand.js";
import { type Arguments, ExpansionLimit, Input, spellTokens, substitute, type TexToken } from "./input.js";

export const MAX_FORMULA_TOKENS = 50_000;
const MAX_EXPANSIONS = 10_000;

export type Meanings = Pick<ReadonlyMap<string, MacroMeaning>, "get">;

export abstract class FormulaInput<T extends TexToken> extends Input<T> {
  readonly inFormula = true;
  readonly complete = false;
  /** How many tokens expansion has made. */
  produced = 0;
  /** The token that is being expanded. */
  current: T | undefined;
  private expansions = 0;
  private readonly pending: T[];
  private spelled: string | undefined;

  constructor(
    private readonly tokens: readonly T[],
    private readonly macros: Meanings,
  ) {
    super();
    this.pending = tokens.toReversed();
  }

  /** The tokens of a macro's body, and its arguments, as they stand in place of `call`. */
  protected abstract placed(call: T, latex: string, args: Arguments<T>): [body: readonly T[], args: Arguments<T>];

  next(): T | undefined {
    return this.pending.pop();
  }

  peek(): T | undefined {
    return this.pending.at(-1);
  }

  unread(tokens: readonly T[]): void {
    this.spend(tokens.length);
    for (let i = tokens.length - 1; i >= 0; i--) this.pending.push(tokens[i]!);
  }

  meaning(name: string): MacroMeaning | undefined {
    return this.macros.get(name);
  }

  private spend(count: number): void {
    this.produced += count;
    this.checkSize(this.produced);
  }

  private checkSize(count: number): void {
    if (count > MAX_FORMULA_TOKENS)
      throw new ExpansionLimit(`over the limit of ${MAX_FORMULA_TOKENS} tokens in one formula`);
  }

  instantiate(call: T, latex: string, args: Arguments<T>): T[] {
    if (++this.expansions > MAX_EXPANSIONS)
      throw new ExpansionLimit(`over the limit of ${MAX_EXPANSIONS} macro expansions in one formula`);
    let size = this.produced;
    const result = substitute(...this.placed(call, latex, args), (count) => {
      size += count;
      this.checkSize(size);
    });
    if (result[0] && call.space) result[0] = { ...result[0], space: call.space };
    return result;
  }

  expand(token: T): boolean {
    if (token.text[0] !== "\\") return false;
    if (token.text === "\\begin" || token.text === "\\end") return this.expandEnvironment(token);
    return expandOnce(this, token) || this.expandPackageCommand(token);
  }

  private expandEnvironment(call: T): boolean {
    const ahead = this.pending.slice(-40).reverse();
    const name = ahead.slice(0, ahead.findIndex(({ text }) => text === "}") + 1);
    const text = call.text + spellTokens(name);
    const meaning = this.meaning(text);
    if (!meaning || meaning.builtin) return false;
    this.pending.length -= name.length;
    callMacro(this, { ...call, text }, meaning);
    return true;
  }

  private expandPackageCommand(call: T): boolean {
    const command = packageCommand(call.text, (name) => this.meaning(packageMark(name)) !== undefined);
    if (!command || call.final) return false;
    const [signature, body] = command;
    const args = readArguments(this, call, signature);
    const formula = (): string => {
      this.spelled ??= spellTokens(this.tokens);
      return this.spelled;
    };
    const latex =
      typeof body === "string"
        ? body
        : body(
            args.map((arg) => arg && spellTokens(arg)),
            formula,
          );
    const tokens = this.instantiate(call, latex, args);
    // A package that adds to a command of LaTeX starts its body with the old one.
    if (latex.startsWith(call.text) && tokens[0]?.text === call.text) tokens[0] = { ...tokens[0], final: true };
    this.unread(tokens);
    return true;
  }

  /** Throws `TexError`. */
  expandAll(): T[] {
    const done: T[] = [];
    for (this.current = this.next(); this.current; this.current = this.next()) {
      this.last = this.current;
      if (!this.expand(this.current)) done.push(this.current);
    }
    return done;
  }
}
