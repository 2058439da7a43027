// The tables of macros that MathJax, KaTeX and MyST are configured with.
import type { Macros } from "../tex/macros.js";

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** An entry is a body, `[body, arity, default]` (MathJax) or `{ macro: body }` (MyST). KaTeX counts the parameters itself. */
export function defineTable(table: Record<string, unknown>, macros: Macros): void {
  for (const [key, entry] of Object.entries(table)) {
    const [latex, count, optional] = Array.isArray(entry) ? entry : [isRecord(entry) ? entry.macro : entry];
    if ((typeof latex !== "string" && typeof latex !== "number") || !/^\\?(?:[A-Za-z]+|\d)$/.test(key)) continue;
    const used = `${latex}`.match(/(?<!#)#[1-9]/g)?.reduce((most, [, digit]) => Math.max(most, Number(digit)), 0) ?? 0;
    const arity = /^\d$/.test(`${count}`) ? Number(count) : used;
    const name = key[0] === "\\" ? key : `\\${key}`;
    // One that is defined by its own name restyles a command that exists.
    const isOwnName = new RegExp(`\\${name}(?![A-Za-z])`).test(`${latex}`);
    if (!isOwnName)
      macros.define({ name, meaning: { arity, latex: `${latex}`, ...(typeof optional === "string" && { optional }) } });
  }
}
