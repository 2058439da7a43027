// Names with their labels, indices and arguments; and the opaque name for whatever is not understood.
import { isSign } from "../../parse/display/signs.js";
import { ACCENTS, FONTS, GREEK } from "../../parse/tokens/commands.js";
import { isUnknownCommand } from "../../parse/tokens/standard.js";
import {
  argumentOf,
  commandSet,
  innerTokens,
  isBracket,
  isGroup,
  isLatin,
  isScript,
  rangeOf,
  someToken,
  spell,
  splitAt,
  type Token,
  type Tokens,
} from "../../parse/tokens/token.js";
import type { Cursor } from "./cursor.js";
import { call, FROM_MACRO, isSymbol, MATRIX, OMISSION, OPAQUE, ROUGH, symbol, Term } from "./term.js";

/** Commands that join or relate things in a way that is no arithmetic. */
const CONNECTIVES = commandSet(`cup cap wedge vee circ oplus ominus odot setminus mod bmod pmod mid forall exists neg
  bigcup bigcap bigoplus bigotimes rangle langle rfloor rceil rvert lvert parallel not bullet diamond boxtimes amalg`);
const LABEL =
  /^(?:[-+*]+|\\(?:#|pm|mp|circ|perp|ddagger|sharp|flat|infty|wedge|vee|oplus|bullet|cdot|times|max|min)|\\(?:text|mathrm)\{[^T].*\})$/;
const PROBABILITY = /^(?:[pP]|\\math(?:bb|rm|bf|sf)\{P\})$/;
const INDEX = /^[a-z](?:[-+]\d)?$/;

const isLetter = (token: Token): boolean => isLatin(token) || GREEK.has(token.text) || /^\p{L}$/u.test(token.text);
const isDecorated = ({ text }: Token): boolean => ACCENTS.has(text) || FONTS.has(text);
const isUnknown = (token: Token): boolean =>
  /^\\[A-Za-z]+$/.test(token.text) &&
  !(token.items || token.args || isLetter(token) || isSign(token) || CONNECTIVES.has(token.text)) &&
  token.text !== "\\text";

/** One of LaTeX's own, such as `\gcd` or `\emptyset`, which is a name like any letter. */
const isStandardName = (token: Token): boolean => isUnknown(token) && !isUnknownCommand(token.text);

export const isPlainName = (token: Token | undefined): boolean =>
  token !== undefined && (isLetter(token) || isDecorated(token));
export const startsName = (token: Token): boolean => isPlainName(token) || token.text === "\\text" || isUnknown(token);

/** One name for all that is spelled alike. Its letters are its arguments, so that it varies under a sum. */
export function opaque(tokens: Tokens): Term {
  const letters = new Map<string, Term>();
  const visit = (token: Token): void => {
    if (isLetter(token)) letters.set(token.text, symbol(token.text));
    for (const inner of innerTokens(token)) visit(inner);
  };
  for (const token of tokens) visit(token);
  return new Term("name", [...letters.values()], rangeOf(tokens), {
    name: spell(tokens),
    count: letters.size,
    traits: OPAQUE,
  });
}

/** An argument may be an event or a set: `X = x`, `i \ne j`. */
export function readArgument(cursor: Cursor, tokens: Tokens, indices = cursor.indices): Term {
  const joins = (token: Token): boolean => isSign(token) || token.text === ":" || CONNECTIVES.has(token.text);
  const pieces = splitAt(tokens, joins);
  // A lone sign stands for a free slot or an outcome, as in `f(\cdot)` or `P(+)`.
  if (tokens.length === 1 && LABEL.test(tokens[0]!.text)) return symbol(tokens[0]!.text, tokens[0]);
  if (pieces.some((piece) => piece.length === 0)) return opaque(tokens);
  if (pieces.length === 1) return cursor.read(tokens, indices);
  const parts = pieces.map((piece) => cursor.read(piece, indices));
  return new Term("name", parts, rangeOf(tokens), { name: spell(tokens.filter(joins)) });
}

const isComma = ({ text }: Token): boolean => text === "," || text === ";";
const isBar = (token: Token): boolean => !token.items && /^(?:\||\\mid|\\\|)$/.test(token.text);

/** The arguments in a bracket, and how many of them stand after a bar. */
export function readArguments(cursor: Cursor, items: Tokens): { args: Term[]; given: number } {
  const [before, ...after] = splitAt(items, isBar).map((run) =>
    splitAt(run, isComma).map((piece) => readArgument(cursor, piece)),
  );
  return { args: [...before!, ...after.flat()], given: after.flat().length };
}

export function readIndices(cursor: Cursor, tokens: Tokens): Term[] {
  const isWord = tokens.length > 2 && tokens.every(isLatin) && !/^[i-n]+$|^[txyz]+$/.test(spell(tokens));
  if (isWord || tokens.length === 0 || LABEL.test(spell(tokens))) return [symbol(spell(tokens), rangeOf(tokens))];
  const isRun = tokens.length < 5 && tokens.every((token) => isLetter(token) || /^\d$/.test(token.text));
  // `a_{2n}` is a product, and `a_{ij}` or `a_{12}` a pair.
  const pieces =
    isRun && !/^[2-9][a-z]$/.test(spell(tokens)) ? tokens.map((token) => [token]) : splitAt(tokens, isComma);
  return pieces.map((piece) => readArgument(cursor, piece, "all"));
}

/** The braces after a command that nothing defines are gone from the tokens, but not from the text. */
function bracedArguments(cursor: Cursor, command: Token): Term[] {
  const { source } = cursor.setting;
  const args: Term[] = [];
  for (let open = command.to; !command.expanded && source[open] === "{"; ) {
    let close = open;
    for (let depth = 0; close < source.length; close++) {
      if (source[close] === "\\") close++;
      else if (source[close] === "{") depth++;
      else if (source[close] === "}" && --depth === 0) break;
    }
    const start = cursor.at;
    while (!cursor.done && cursor.peek()!.from < close) cursor.next();
    if (cursor.at > start) args.push(...readArguments(cursor, cursor.tokens.slice(start, cursor.at)).args);
    open = close + 1;
  }
  return args;
}

function wordAt(cursor: Cursor): string | undefined {
  let length = 0;
  while (isLatin(cursor.peek(length)) && (length === 0 || !cursor.peek(length)!.space)) length++;
  if (length < 3) return undefined;
  const word = spell(cursor.rest.slice(0, length));
  const isSpoken = /^[A-Z]?[a-z]{3,}$/.test(word) && /[^aeiou][aeiou][^aeiou]/.test(word) && !/d[txyz]$/.test(word);
  return cursor.setting.habits.words.has(word) || isSpoken ? word : undefined;
}

function isApplied(cursor: Cursor, stem: string, head: Token, decorated: boolean): boolean {
  const group = cursor.peek();
  if (!isBracket(group) || group.items.length === 0) return false;
  if (group.items.some((token) => isComma(token) || isBar(token) || isSign(token))) return true;
  const isWord =
    head.text === "\\text" || /^[A-Za-z]{3}/.test(stem) || head.text === "\\mathcal" || isStandardName(head);
  if (isWord) return cursor.choose("call", true);
  const isSimple = group.items.filter((token) => !isScript(token)).length === 1;
  if (group.text !== "(") return isSimple && !decorated;
  const hasItself = someToken(group.items, (token) => spell([token]) === stem) && !/^[fg]$/.test(stem);
  const isKnown = cursor.setting.habits.functions.has(stem) || /^[fOo]$/.test(stem);
  return cursor.choose("call", isKnown && !hasItself && (!/^[nkmijx]$/.test(stem) || isSimple));
}

function constantNamed(cursor: Cursor, term: Term): Term | undefined {
  const { habits, spelling } = cursor.setting;
  const { name } = term;
  if (cursor.indices === "all" || cursor.indices.includes(name)) return undefined;
  if (name === "\\pi") return habits.piVaries ? undefined : call("pi", [], term);
  if (/^(?:[ij]|\\mathrm\{[ij]\}|\\[ij]math|\\ii)$/.test(name)) {
    const isUnit = name.length > 1 || name === habits.imaginary;
    return cursor.choose("imaginary", isUnit) ? call("i", [], term) : undefined;
  }
  if (name !== "e" || cursor.peek()?.text !== "^") return undefined;
  return cursor.choose("euler", !/(?<![A-Za-z\\]{2}|[\\_])e(?![\^_a-z(])/.test(spelling))
    ? call("e", [], term)
    : undefined;
}

export function readName(cursor: Cursor): Term {
  const start = cursor.at;
  const word = wordAt(cursor);
  const head = cursor.next();
  if (word) cursor.at = start + word.length;
  const isIncrement = head.text === "\\Delta" && isPlainName(cursor.peek());
  const stem = word ?? spell(isIncrement ? [head, cursor.next()] : [head]);
  const braced = isUnknown(head) && !isStandardName(head) ? bracedArguments(cursor, head) : [];
  let [name, primes] = [stem, 0];
  const indices: Term[] = [];
  let outerPower: Token | undefined;
  for (let token = cursor.peek(); token; token = cursor.peek()) {
    const above = token.text === "^" ? argumentOf(token) : [];
    const written = spell(above);
    if (token.text === "'") primes++;
    else if (token.text === "_") indices.push(...readIndices(cursor, argumentOf(token)));
    else if (/^'+$/.test(written)) primes += written.length;
    else if (
      (LABEL.test(written) || (/^[01]$/.test(written) && (indices.length > 0 || cursor.peek(1)?.text === "_"))) &&
      stem !== "e"
    )
      name += `^${written}`;
    else if (above.some(isComma)) {
      name += "^";
      indices.push(...readIndices(cursor, above));
    } else if (above.length === 1 && isGroup(above[0], "(", "[") && stem !== "e") {
      name += "^()";
      indices.push(...readIndices(cursor, above[0].items));
    } else if (INDEX.test(written) && (cursor.setting.habits.iterates.has(stem) || head.text === "\\mathbf")) {
      name += "^";
      indices.push(cursor.read(above, "all"));
    } else if (token.text === "^" && cursor.peek(1)?.text === "_" && !outerPower) outerPower = token;
    else break;
    cursor.next();
  }
  const traits =
    (isStandardName(head) ? ROUGH : isUnknown(head) ? OPAQUE : 0) |
    (/\\(?:mathbf|vec|mathsf)/.test(stem) ? MATRIX : 0) |
    (head.expanded ? FROM_MACRO : 0);
  const count = indices.length;
  // `f^2(x)` is the square of f(x), if f is a function.
  if (!outerPower && cursor.peek()?.text === "^" && isGroup(cursor.peek(1), "(") && stem !== "e") {
    const { functions } = cursor.setting.habits;
    const isLone = cursor.peek(1)!.items!.every((token, i) => i === 0 || isScript(token));
    if (functions.has(stem) && isLone) outerPower = cursor.next();
  }
  const applied = braced.length === 0 && isApplied(cursor, stem, head, name !== stem) ? cursor.next() : undefined;
  const { args, given } = applied ? readArguments(cursor, applied.items!) : { args: braced, given: 0 };
  const at = cursor.since(start);
  if (applied && /^(?:[Oo]|\\mathcal\{O\})$/.test(stem))
    return new Term("call", [], at, { name: "nothing", traits: OMISSION | ROUGH });
  if (applied && name === "\\Gamma" && args.length === 1 && count === 0) return call("gamma", args, at);
  const isDerivative = primes > 0 && args.length === 1;
  const term = new Term("name", [...indices, ...args], at, {
    name: isDerivative ? name : name + "'".repeat(primes) + (given && !PROBABILITY.test(stem) ? `|${given}` : ""),
    count,
    orders: isDerivative ? [...indices.map(() => 0), primes] : undefined,
    given: PROBABILITY.test(stem) ? given : 0,
    traits,
  });
  // The power is read after the name, as if it had been written there.
  if (outerPower) cursor.putBack(outerPower);
  return (isSymbol(term) && constantNamed(cursor, term)) || term;
}

export const isProbability = ({ op, name, parts, count }: Term): boolean =>
  op === "name" && parts.length > count && PROBABILITY.test(name);
