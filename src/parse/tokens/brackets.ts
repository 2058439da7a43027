// Pairs brackets and bars. One that has no partner stays a plain token, so that only its own side is unreadable.

import { checkLimit } from "../limits.js";
import { isFunctionCommand } from "./commands.js";
import { withKets } from "./dirac.js";
import { isScript, type Token, type Tokens, wordSet } from "./token.js";

const OPENERS = wordSet("( [ \\{ \\lfloor \\lceil \\langle \\lvert \\left.");
const CLOSERS = wordSet(") ] \\} \\rfloor \\rceil \\rangle \\rvert");
const OPERATORS = wordSet(`+ - / * \\cdot \\times \\div \\pm \\mp , ; : = := < > \\le \\ge \\ne \\approx \\in \\sim \\to
  \\implies \\iff \\mid & \\\\ \\quad \\cap \\cup \\wedge \\vee`);

export const isLoneBracket = (token: Token): boolean =>
  !token.items && (OPENERS.has(token.text) || CLOSERS.has(token.text));

/** Whether what follows `token` must be the start of an operand. */
export const awaitsOperand = (token: Token | undefined): boolean =>
  !token || OPERATORS.has(token.text) || isFunctionCommand(token.text) || (token.text === "|" && !token.items);

function group(open: Token, items: Tokens, close: Token): Token {
  const outer = (open.outer ?? close.outer) && { from: (open.outer ?? open).from, to: (close.outer ?? close).to };
  const bars = open.text === "\\lvert" && close.text === "\\rvert";
  const token = { ...open, text: bars ? "|" : open.text, to: close.to, items, close: bars ? "|" : close.text };
  return outer ? { ...token, outer } : token;
}

/** Folds each opener, with what follows up to its closer, into a group. */
function fold(
  tokens: Tokens,
  role: (token: Token, done: Tokens, open: Token | undefined, next: Token | undefined) => "open" | "close" | undefined,
  inside: (items: Tokens) => Tokens,
): Token[] {
  const done: Token[] = [];
  const opened: number[] = [];
  tokens.forEach((token, i) => {
    const part = token.items ? undefined : role(token, done, done[opened.at(-1) ?? -1], tokens[i + 1]);
    if (part === "open") checkLimit("nesting", opened.push(done.length), token);
    if (part !== "close") done.push(token);
    else {
      const [open, ...items] = done.splice(opened.pop()!);
      done.push(group(open!, inside(items), token));
    }
  });
  return done;
}

/** A bar that is left over conditions or evaluates. */
function pairBars(tokens: Tokens): Token[] {
  const role = (token: Token, done: Tokens, open?: Token, next?: Token): "open" | "close" | undefined => {
    if (token.text !== "|") return undefined;
    const afterFunction = isScript(done.at(-1)) && isFunctionCommand(done.at(-2)?.text ?? "");
    if (open && !awaitsOperand(done.at(-1)) && !afterFunction) return "close";
    return isScript(next) ? undefined : "open";
  };
  return fold(tokens, role, (items) => items);
}

/** `||x||` is `\|x\|`, unless other bars stand between the pairs, as in `||x| - |y||`. */
function withDoubleBars(tokens: Tokens): Tokens {
  const isBar = (i: number): boolean => tokens[i]?.text === "|" && !tokens[i]!.items;
  const isDouble = (i: number): boolean => isBar(i) && isBar(i + 1);
  const double = (i: number): Token => ({ ...tokens[i]!, text: "\\|", to: tokens[i + 1]!.to });
  const done: Token[] = [];
  for (let i = 0; i < tokens.length; i++) {
    const close = isDouble(i) ? tokens.findIndex((_, j) => j > i + 2 && isBar(j)) : -1;
    if (close < 0 || !isDouble(close) || done.filter(({ text, items }) => text === "|" && !items).length % 2 === 1)
      done.push(tokens[i]!);
    else {
      done.push(double(i), ...tokens.slice(i + 2, close), double(close));
      i = close + 1;
    }
  }
  return done;
}

function pairNorms(tokens: Tokens): Tokens {
  if (!tokens.some(({ text }) => text === "\\|" || text === "|")) return tokens;
  const role = ({ text }: Token, done: Tokens, open?: Token): "open" | "close" | undefined =>
    text !== "\\|" ? undefined : open && done.at(-1) !== open && !awaitsOperand(done.at(-1)) ? "close" : "open";
  return fold(withDoubleBars(tokens), role, pairBars);
}

export function pairBrackets(tokens: Tokens): Token[] {
  const role = ({ text }: Token, _: Tokens, open?: Token): "open" | "close" | undefined => {
    if (OPENERS.has(text)) return "open";
    if (text === "\\rvert") return open?.text === "\\lvert" || open?.text === "\\left." ? "close" : undefined;
    return open && CLOSERS.has(text) ? "close" : undefined;
  };
  const bars = (items: Tokens): Token[] =>
    pairBars(pairNorms(items.map((token) => (token.text === "\\rvert" ? { ...token, text: "|" } : token))));
  return bars(fold(withKets(tokens), role, bars));
}

/** Marks the `\left` and `\right` that matter: those of a bar, and the `\left.` that starts an evaluation. */
export function resolveLeftRight(tokens: Tokens): Token[] {
  const done: Token[] = [];
  const lefts: number[] = [];
  for (let i = 0; i < tokens.length; i++) {
    const [token, next] = [tokens[i]!, tokens[i + 1]];
    if ((token.text !== "\\left" && token.text !== "\\right") || !next) {
      done.push(token);
      continue;
    }
    i++;
    const delimiter = { ...next, from: token.from, space: token.space };
    if (token.text === "\\left") {
      lefts.push(done.push(next.text === "." ? { ...delimiter, text: "\\!" } : delimiter) - 1);
      continue;
    }
    const at = lefts.pop() ?? -1;
    const left = done[at];
    const isBar = next.text === "|" || next.text === "\\rvert";
    const evaluates = isBar && left?.text === "\\!" && isScript(tokens[i + 1]);
    const encloses = evaluates || (isBar && (left?.text === "|" || left?.text === "\\lvert"));
    if (encloses) done[at] = { ...left!, text: evaluates ? "\\left." : "\\lvert" };
    // A brace on one side of a table makes it cases, or a system.
    const isBrace =
      next.text === "." ? /^(?:\\\{|\|)$/.test(left?.text ?? "") : next.text === "\\}" && left?.text === "\\!";
    if (
      isBrace &&
      done[at + 1]?.text === "\\begin" &&
      done.slice(at + 2).every(({ text }) => /^\\?[,.;! ]$/.test(text))
    ) {
      done.splice(at, Infinity, { ...done[at + 1]!, from: left!.from, to: next.to, words: "cases" });
    } else if (
      encloses &&
      !evaluates &&
      at + 2 === done.length &&
      /^(?:array|matrix)$/.test(done[at + 1]!.words ?? "")
    ) {
      done.splice(at, 2, { ...done[at + 1]!, from: left!.from, to: next.to, words: "vmatrix" });
    } else done.push({ ...delimiter, text: encloses ? "\\rvert" : next.text === "." ? "\\!" : next.text });
  }
  return done;
}
