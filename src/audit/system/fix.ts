// An edit of a skeleton as a replacement in the author's text.
import { orError, ParseError, type Range } from "../../parse/error.js";
import { rangeOf } from "../../parse/tokens/token.js";
import { tokenize } from "../../parse/tokens/tokenize.js";
import { plausibleChanges } from "../../repair/plausible.js";
import { Trial } from "../instance/trial.js";
import type { Slip } from "./slip.js";

const WORK = 50_000;

/** The replacement, if the text that it leaves reads as the mended side and is something that a person would write. */
export function replacementFor({ side, edit, mended }: Slip): (Range & { readonly text: string }) | undefined {
  if (!edit) return undefined;
  const { excerpt, context } = side.formula;
  const source = excerpt.text;
  const written = edit.write(({ from, to }) => source.slice(from, to), source);
  const whole = rangeOf(side.tokens);
  if (written.from < whole.from || written.to > whole.to) return undefined;
  const latex = source.slice(whole.from, whole.to);
  // One character after `^`, `_` or `\frac` needs no braces, and more than one does.
  for (const text of [written.text, `{${written.text}}`, `(${written.text})`]) {
    const proposed = { from: written.from - whole.from, to: written.to - whole.from, text };
    const [change, ...others] = orNone(() => plausibleChanges(latex, [proposed], context)) ?? [];
    if (!change || others.length > 0) continue;
    const edited = latex.slice(0, change.from) + change.text + latex.slice(change.to);
    const term = orNone(() => side.read(tokenize(edited, context), edited));
    const isSame =
      term &&
      (term.key === mended.key || new Trial([], { left: term, right: mended }, { left: WORK }).test() === "holds");
    if (isSame) return { from: change.from + whole.from, to: change.to + whole.from, text: change.text };
  }
  return undefined;
}

function orNone<T>(read: () => T): T | undefined {
  const result = orError(read);
  return result instanceof ParseError ? undefined : result;
}
