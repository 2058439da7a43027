import type { Context } from "../context/context.js";
import type { Range } from "./error.js";
import { isScalar } from "./known.js";
import { checkLimit } from "./limits.js";
import type { Usage } from "./usage.js";

/** What binds a variable. An `index` turns a subscripted symbol into a sequence; a `path` gives bare processes a time. */
export type Binder = "index" | "variable" | "derivative" | "path";

export interface ReadOptions {
  /** In a directive, a name that is new is being declared, so it raises no doubt. */
  readonly declaring?: boolean;
  readonly bound?: readonly (readonly [name: string, binder: Binder])[];
}

/** The state of one pass over one side. */
export class Reading {
  /** The notation with two readings that was met, by kind: a note on the likelier, and on the other. */
  readonly forks = new Map<string, readonly [string, string]>();
  doubt: string | undefined;
  /** A name inside the current expectation that may be random, but is not declared so. */
  stranger: string | undefined;
  /** Inside a series with an ellipsis, where every subscript is an index. */
  inSeries = false;
  /** Inside a Laplace or Fourier transform, where `*` is a convolution. */
  inTransform = false;
  private readonly bound: (readonly [string, Binder])[];
  private depth = 0;
  private work = 0;

  constructor(
    readonly context: Context,
    /** Undefined in the first pass, which only surveys how names are used. */
    readonly usage: Usage | undefined,
    readonly options: ReadOptions,
    private readonly taken: ReadonlySet<string> = new Set(),
  ) {
    this.bound = [...(options.bound ?? [])];
  }

  /** Whether this pass takes the less likely reading. An author is taken to be consistent within one kind. */
  fork(kind: string, likely: string, other: string): boolean {
    this.forks.set(kind, [likely, other]);
    return this.taken.has(kind);
  }

  suspect(reason: string): void {
    this.doubt ??= reason;
  }

  binderOf(name: string): Binder | undefined {
    return this.bound.findLast(([bound]) => bound === name)?.[1];
  }

  /** The variables in scope that `binder` bound, innermost last. */
  boundBy(binder: Binder): string[] {
    return this.bound.filter(([, by]) => by === binder).map(([name]) => name);
  }

  binding<T>(name: string, binder: Binder, read: () => T): T {
    this.bound.push([name, binder]);
    const result = read();
    this.bound.pop();
    return result;
  }

  nested<T>(at: Range, read: () => T): T {
    checkLimit("nesting", ++this.depth, at);
    checkLimit("work", ++this.work, at);
    const result = read();
    this.depth--;
    return result;
  }

  /** Whether the context or a binder makes `name` a number. */
  declaresNumber(name: string): boolean {
    return this.binderOf(name) !== undefined || isScalar(this.context, name);
  }

  /** Whether `name` is a number here, by declaration or by its use elsewhere in the chain. */
  isNumber(name: string): boolean {
    return this.declaresNumber(name) || this.usage?.symbols.has(name) === true;
  }
}
