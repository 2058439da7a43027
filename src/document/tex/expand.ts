// One step of TeX's expansion: a macro, a conditional, or a primitive that builds a command.
import type { MacroMeaning } from "../document.js";
import { mandatory, readArguments, signatureOf } from "./arguments.js";
import { expandConditional } from "./conditionals.js";
import { ExpansionLimit, type Input, spellTokens, TexError, type TexToken } from "./input.js";
import { commandName, expandedFully } from "./lookahead.js";

/** How deep primitives that expand their own arguments may nest. Each level takes the host's stack. */
const MAX_DEPTH = 100;
let depth = 0;

export function callMacro<T extends TexToken>(input: Input<T>, call: T, meaning: MacroMeaning): void {
  if (meaning.problem) throw new TexError(`\`${call.text}\` ${meaning.problem}`);
  const args = readArguments(input, call, signatureOf(meaning));
  const tokens = input.instantiate(call, meaning.latex, args);
  input.unread(meaning.builtin ? tokens.map((token) => ({ ...token, builtin: true })) : tokens);
}

function expandPrimitive<T extends TexToken>(input: Input<T>, call: T): boolean {
  if (call.text === "\\csname" || call.text === "\\@nameuse") {
    const text =
      call.text === "\\csname"
        ? commandName(input, call)
        : `\\${spellTokens(expandedFully(input, call, mandatory(input, call)))}`;
    input.unread(input.instantiate(call, "\\relax", []).map((token) => ({ ...token, text })));
  } else if (call.text === "\\expandafter") {
    const [first, second] = [input.take(), input.take()];
    if (second && !expandOnce(input, second)) input.unread([second]);
    if (first) input.unread([first]);
  } else return expandConditional(input, call);
  return true;
}

/** Replaces `token`, which has been taken, by its expansion. False if it has none. */
export function expandOnce<T extends TexToken>(input: Input<T>, token: T): boolean {
  if (token.text[0] !== "\\") return false;
  if (depth >= MAX_DEPTH) throw new ExpansionLimit(`over the limit of ${MAX_DEPTH} levels of nested expansion`);
  depth++;
  try {
    const meaning = input.definitionOf(token);
    if (meaning) callMacro(input, token, meaning);
    return meaning !== undefined || expandPrimitive(input, token);
  } finally {
    depth--;
  }
}
