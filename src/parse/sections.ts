import { type Context, EMPTY_CONTEXT } from "../context/context.js";
import type { Macro } from "../document/document.js";
import type { Origin } from "./step.js";

export function withMacros(context: Context, macros: readonly Macro[]): Context {
  const notation = new Map(context.notation);
  for (const { kind, name, ...meaning } of macros) notation.set(name, meaning);
  return { ...context, notation };
}

interface Scope {
  readonly context: Context;
  readonly origins: readonly Origin[];
}

/** The scopes that headings open and close. Macros belong to the document, and outlive their section. */
export class Sections {
  private current: Context = EMPTY_CONTEXT;
  /** Macros are put into the context only when it is needed, since a preamble may hold thousands. */
  private uninstalled: Macro[] = [];
  origins: readonly Origin[] = [];
  private readonly open: { level: number; name: string; outer: Scope; macros: number }[] = [];
  private readonly macros: Macro[] = [];

  get context(): Context {
    if (this.uninstalled.length > 0) this.context = withMacros(this.current, this.uninstalled);
    return this.current;
  }

  set context(context: Context) {
    this.current = context;
    this.uninstalled = [];
  }

  get name(): string | undefined {
    return this.open.at(-1)?.name;
  }

  /** The context in which the innermost section began. */
  get outer(): Context | undefined {
    return this.open.at(-1)?.outer.context;
  }

  enter(level: number, name: string): void {
    const closed = this.open.findIndex((section) => section.level >= level);
    const [outermost] = closed < 0 ? [] : this.open.splice(closed);
    if (outermost) {
      ({ context: this.context, origins: this.origins } = outermost.outer);
      this.uninstalled = this.macros.slice(outermost.macros);
    }
    this.open.push({
      level,
      name,
      outer: { context: this.context, origins: this.origins },
      macros: this.macros.length,
    });
  }

  define(macro: Macro): void {
    this.macros.push(macro);
    this.uninstalled.push(macro);
  }

  extend(context: Context, origin: Origin): void {
    this.context = context;
    this.origins = [...this.origins, origin];
  }
}
