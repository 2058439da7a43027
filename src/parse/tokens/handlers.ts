// What each command that needs more than its table entry turns into.
import type { Range } from "../error.js";
import { pairBrackets } from "./brackets.js";
import { ACCENTS, ARITY, GREEK, isFunctionCommand, LAYOUT, LIGATURES, SIZES, WRAPPERS } from "./commands.js";
import { inEnglish } from "./connectives.js";
import { spansSides } from "./groups.js";
import type { Input } from "./input.js";
import {
  argumentOf,
  commandSet,
  isDigit,
  isGroup,
  isLatin,
  isScript,
  rangeOf,
  spell,
  splitAt,
  type Token,
  type Tokens,
  wordSet,
} from "./token.js";
import { plainText, wordToken } from "./words.js";

/** Environments that only lay out lines. */
const LINES = wordSet(
  "aligned align alignat alignedat flalign split gather gathered multline multlined eqnarray equation array",
);
const BRACES = commandSet("underbrace overbrace underbracket overbracket");
const SKIPS = commandSet("hskip kern mkern mskip vskip");

/** As in `\mathrm{m/s^2}`. */
const UNIT_WITH_POWER = /^(?=[A-Za-z]{2}|[ms]\b|[A-Z][ /])[A-Za-z]+(?:\^-?\d)?(?:[ /.][A-Za-z]+(?:\^-?\d)?)*$/;

const SWITCH = /^\\(?:rm|bf|it|tt|sf|sl|sc|tiny|small|scriptsize|footnotesize|normalsize|large|normalfont)$/;

type Handler = (token: Token, input: Input) => Tokens;

function command(token: Token, input: Input): Tokens {
  const arity = ARITY.get(token.text);
  if (arity) {
    const args = Array.from({ length: arity }, () => input.argument(token));
    return [{ ...token, ...input.since(token), args }];
  }
  const ligature = LIGATURES.find(
    ([parts]) => parts[0] === token.text && parts.every((part, i) => i === 0 || part === input.peek(i - 1)?.text),
  );
  if (!ligature) return [token];
  for (const _ of ligature[0].slice(1)) input.next();
  return [{ ...token, ...input.since(token), text: ligature[1] }];
}

/** Options in square brackets, and Beamer's overlays in angle brackets. */
function skipOptions(input: Input): void {
  if (input.peek()?.text === "<") while (input.peek() && input.next()!.text !== ">");
  while (input.optional());
}

function drop(token: Token, input: Input): Tokens {
  for (let i = 0; i < LAYOUT.get(token.text)!; i++) {
    skipOptions(input);
    input.raw(token);
  }
  return [];
}

/** Lets the first and last of `items` answer for the markup around them. */
function enclose(items: Tokens, range: Range): Tokens {
  // A box around a whole relation belongs to neither side, which would otherwise get half of its braces.
  if (items.length > 1 && spansSides(items)) return items;
  const widen = (token: Token, i: number): Token => {
    const own = token.outer ?? token;
    const [from, to] = [i === 0 ? range.from : own.from, i === items.length - 1 ? range.to : own.to];
    return { ...token, outer: { from: Math.min(from, own.from), to: Math.max(to, own.to) } };
  };
  return items.map((token, i) => (i === 0 || i === items.length - 1 ? widen(token, i) : token));
}

function unwrap(token: Token, input: Input): Tokens {
  if (token.text === "\\textcolor" || token.text.endsWith("bracket")) skipOptions(input);
  for (let i = 0; i < WRAPPERS.get(token.text)!; i++) input.raw(token);

  const items = input.flatten(input.raw(token));
  if (BRACES.has(token.text) && isScript(input.peek())) skipScript(input);
  return enclose(items, input.since(token));
}

/** What is smashed after a wide gap is a picture in the margin. */
function smash(token: Token, input: Input): Tokens {
  input.optional();
  if (!/^(\\quad|&|\\\\)$/.test(input.done.at(-1)?.text ?? "")) return unwrap(token, input);
  const first = input.peek()?.items?.[0]?.text ?? "";
  const isMaths =
    !first.startsWith("\\") ||
    ARITY.has(first) ||
    GREEK.has(first) ||
    isFunctionCommand(first) ||
    /^\\(int|sum|prod|lim|left|text)/.test(first);
  if (isMaths || WRAPPERS.has(first) || SIZES.has(first)) return unwrap(token, input);
  input.raw(token);
  return [];
}

function skipScript(input: Input): void {
  const mark = input.next()!;
  if (isGroup(input.peek(), "{")) input.next();
  else input.argument(mark);
}

/** Braces show nothing, so they group only a function's argument or the base of a power. */
function braces(token: Token, input: Input): Tokens {
  const before = input.done.findLast((done, i) => !isScript(done) || i < input.done.length - 2);
  const items = input.flatten(token.items!);
  if (spell(items.slice(0, 2)) === "," && !token.space) return [{ ...token, items: undefined, text: "{,}" }];
  const isName = items.every((item, i) => i === 0 || isScript(item));
  const groups = isFunctionCommand(before?.text ?? "") || (input.peek()?.text === "^" && !isName);
  return groups && items.length > 0 ? [{ ...token, items: pairBrackets(items) }] : enclose(items, token);
}

function environment(token: Token, input: Input): Tokens {
  if (!token.items) return [token];
  if (token.words === "tikzpicture") return [];
  const isMatrix = token.words === "array" && ["(", "["].includes(input.done.at(-1)?.text ?? "");
  if (LINES.has(token.words!) && !isMatrix) return input.flatten(token.items);
  return [{ ...token, words: isMatrix ? "matrix" : token.words, items: input.tidy(token.items) }];
}

/** Text, with the maths between its dollar signs as maths. */
function text(token: Token, input: Input): Tokens {
  const runs = splitAt(input.raw(token), (item) => ["$", "\\(", "\\)"].includes(item.text));
  const place = { ...token, ...input.since(token) };
  const pieces = runs.flatMap((run, i): Tokens => {
    const words = plainText(run.filter((item) => !SWITCH.test(item.text)));
    if (i % 2 === 1 || /^(?:\\\$ ?)?-?\d[\d.,]*\d(?: ?\\%)?$/.test(words)) return input.flatten(run);
    const isSetOff = Boolean(run[0]?.space) || /^(?:&|,|\\quad)$/.test(input.done.at(-1)?.text ?? "");
    // Between two gaps one letter is a word, as "e" is in Portuguese and "a" in Czech, and no factor.
    const isAnd = /^\p{Ll}$/u.test(words) && [input.done.at(-1), input.peek()].every((gap) => gap?.text === "\\quad");
    if (isAnd || (words === "e" && run[0]!.space && !isScript(input.peek()))) return [wordToken("and", place)];
    const isName = /^[(_^=[]$/.test(input.peek()?.text ?? "") && !run[0]?.space;
    return words
      ? [wordToken(inEnglish(words, isSetOff && !isName), runs.length === 1 ? place : { ...token, ...rangeOf(run) })]
      : [];
  });
  return pieces.length === 0 ? [{ ...place, text: "\\," }] : enclose(pieces, place);
}

function upright(token: Token, input: Input): Tokens {
  const items = input.raw(token);
  const place = { ...token, ...input.since(token) };
  const words = plainText(items);
  if (/^[A-Za-z][A-Za-z /.-]*$/.test(words) && !/^d ?[a-z]$/.test(words)) return [wordToken(words, place)];
  const unit = words.replace(/ ?\\cdot ?/g, " ");
  if (UNIT_WITH_POWER.test(unit)) return [wordToken(unit, place)];
  const inner = input.flatten(items);
  return enclose(
    inner.map((item, i) => (i === 0 && item.text === "d" ? { ...item, text: "\\dd" } : item)),
    place,
  );
}

const isLetter = (token: Token): boolean => isLatin(token) || GREEK.has(token.text) || ACCENTS.has(token.text);

/** Bold around more than a name, as in `\mathbf{Ax + b}` or after `\bf`, is bold on each letter. */
function bold(token: Token, input: Input): Tokens {
  const group = input.argument(token);
  const items = group.items!;
  const isName = items.every((item) => isLetter(item) || isScript(item) || item.args?.length === 1);
  if (isName || (items.length === 1 && isDigit(items[0]))) return [{ ...token, ...input.since(token), args: [group] }];
  const emboldened = (item: Token): Token => {
    const { from, to, space } = item;
    if (isLetter(item))
      return { text: token.text, from, to, space, args: [{ text: "{", close: "", from, to, items: [item] }] };
    return item.items && item.text !== "\\begin" ? { ...item, items: item.items.map(emboldened) } : item;
  };
  return enclose(items.map(emboldened), input.since(token));
}

/** `\vec{r'}` is `\vec{r}'`. */
function accent(token: Token, input: Input): Tokens {
  const [whole] = command(token, input);
  const items = argumentOf(whole!);
  if (items.length < 2 || !items.slice(1).every(({ text }) => text === "'")) return [whole!];
  const primes = items.slice(1).map((prime) => ({ ...prime, from: whole!.from, to: whole!.to, expanded: true }));
  return [{ ...whole!, args: [{ ...whole!.args![0]!, items: items.slice(0, 1) }] }, ...primes];
}

/** A square that is set apart at the end closes a proof. Elsewhere it is a blank to fill in. */
const square = (token: Token, input: Input): Tokens =>
  input.peek() || !/^(?:[.,&]|\\quad)$/.test(input.done.at(-1)?.text ?? ".") ? [token] : [];

/** `I\!\!P`, the blackboard letter of old. */
function kerned(token: Token, input: Input): Tokens {
  let ahead = 0;
  while (input.peek(ahead)?.text === "\\!") ahead++;
  const letter = input.peek(ahead);
  if (ahead === 0 || !letter || !/^[PERN]$/.test(letter.text)) return [token];
  while (ahead-- >= 0) input.next();
  return [
    { ...token, ...input.since(token), text: "\\mathbb", args: [{ ...letter, text: "{", close: "", items: [letter] }] },
  ];
}

/** `\theta^{*2}` is the square of `\theta^*`. */
function superscript(token: Token, input: Input): Tokens {
  const [whole] = command(token, input);
  const [star, ...power] = argumentOf(whole!);
  if (star?.text !== "*" || power.length === 0 || !power.every(isDigit)) return [whole!];
  return [[star], power].map((items) => ({ ...whole!, expanded: true, args: [{ ...whole!.args![0]!, items }] }));
}

/** An integral over the plane is two over the line. */
function doubleIntegral(token: Token, input: Input): Tokens {
  const region = input.peek()?.text === "_" ? input.unit(input.next()!) : [];
  if (!/^_\{\\mathbb\{R\}\^2\}$/.test(spell(region))) return [token, ...region];
  const line = { ...region[0]!, args: [{ ...region[0]!.args![0]!, items: argumentOf(region[0]!).slice(0, 1) }] };
  return [{ ...token, text: "\\int", words: "plane" }, line, { ...token, text: "\\int", expanded: true }, line];
}

function root(token: Token, input: Input): Tokens {
  const index = input.optional();
  const args = [input.argument(token)];
  if (index) args.push({ text: "{", close: "]", ...rangeOf(index, token), items: input.tidy(index) });
  return [{ ...token, ...input.since(token), args }];
}

/** A note over a relation is a remark, unless it changes the meaning. */
function overset(token: Token, input: Input): Tokens {
  const note = plainText(input.raw(token)).replace(/\\(text|mathrm|mathcal)\s*/g, "");
  const items = input.flatten(input.raw(token));
  const place = { ...token, ...input.since(token) };
  if (spell(items) !== "=")
    return spell(items) === "\\sim" || items[0]?.text === "\\implies" ? enclose(items, place) : [place];
  if (/^(def\.?|\\Delta|\\triangle)$/i.test(note)) return [{ ...place, text: ":=" }];
  return [{ ...place, text: /^(d|D|L|law|dist|\(d\)|!|set)$/.test(note) ? "\\overset{\\cdot}{=}" : "=" }];
}

function label(token: Token, input: Input): Tokens {
  const words = plainText(input.raw(token)).replace(/\$/g, "");
  return [{ ...token, ...input.since(token), words }];
}

/** Prose between two lines ends the formula above it, unless the next line plainly goes on. */
function intertext(token: Token, input: Input): Tokens {
  input.raw(token);
  const next = [0, 1, 2]
    .map((ahead) => input.peek(ahead)?.text ?? "")
    .find((text) => text !== "&" && text !== "\\quad");
  const marks = /^([-+=]|\\(cdot|times))$/.test(next ?? "") ? ["\\\\"] : [".", "\\\\"];
  return marks.map((text) => ({ ...token, ...input.since(token), text }));
}

function lineBreak(token: Token, input: Input): Tokens {
  const ahead = Array.from({ length: 24 }, (_, i) => input.peek(i)?.text ?? "").join("");
  if (/^\[-?[\d.]*(pt|em|ex|mm|cm|in|\\[a-z]+skip(amount)?|\\jot)\]/.test(ahead)) input.optional();
  return [token];
}

function pageBreak(_: Token, input: Input): Tokens {
  if (isDigit(input.peek(1)) && input.peek(2)?.text === "]") input.optional();
  return [];
}

function wideSpace(token: Token, input: Input): Tokens {
  if (token.text === "\\hspace") input.raw(token);
  else {
    while (/^[-\d.]$/.test(input.peek()?.text ?? "")) input.next();
    for (let unit = 0; unit < 2 && isLatin(input.peek()); unit++) input.next();
  }
  return [{ ...token, ...input.since(token), text: "\\quad" }];
}

function sized(token: Token, input: Input): Tokens {
  const delimiter = input.next();
  return delimiter && delimiter.text !== "." ? [{ ...delimiter, from: token.from }] : [];
}

const each = (names: Iterable<string>, handler: Handler): [string, Handler][] =>
  [...names].map((name) => [name, handler]);

const HANDLERS: ReadonlyMap<string, Handler> = new Map([
  ["{", braces],
  ["\\begin", environment],
  ["\\text", text],
  ["\\mathrm", upright],
  ["\\mathbf", bold],
  ["\\vec", accent],
  ...each(["\\square", "\\Box"], square),
  ["I", kerned],
  ["^", superscript],
  ["\\iint", doubleIntegral],
  ["\\smash", smash],
  ...each(commandSet("displaybreak allowdisplaybreaks pagebreak linebreak nopagebreak"), pageBreak),
  ["\\sqrt", root],
  ["\\\\", lineBreak],
  ...each(["\\overset", "\\stackrel"], overset),
  ...each(["\\tag", "\\label"], label),
  ...each(["\\intertext", "\\shortintertext"], intertext),
  ...each(["\\hspace", ...SKIPS], wideSpace),
  ...each(SIZES, sized),
]);

export const handlerFor = ({ text }: Token): Handler =>
  HANDLERS.get(text) ?? (WRAPPERS.has(text) ? unwrap : LAYOUT.has(text) ? drop : command);
