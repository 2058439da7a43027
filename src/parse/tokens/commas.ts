// A bare comma between digits may part a list, group thousands, or be a decimal sign. Where it is a decimal sign it is
// marked here as `{,}`, which is how careful authors write it, before any later stage cuts at commas.
import { isFunctionCommand } from "./commands.js";
import { isDigit, isLatin, type Token, type Tokens, wordSet } from "./token.js";

const ARITHMETIC = wordSet("+ - * / \\cdot \\times \\div \\%");
const EQUALS = wordSet("= \\approx");
const BOUNDS = wordSet("< > \\le \\ge \\ne");
const SEPARATORS = wordSet(", ; \\\\ \\quad \\text \\implies \\iff");

interface Comma {
  readonly whole: string;
  readonly fraction: string;
  /** The indices of the tokens before and after the numeral. */
  readonly before: number;
  readonly after: number;
}

const textAt = (tokens: Tokens, at: number): string => tokens[at]?.text ?? "";

/** The comma at `at`, if digits touch it on both sides and it is not one of a longer list. */
function commaAt(tokens: Tokens, at: number): Comma | undefined {
  if (textAt(tokens, at) !== "," || tokens[at]!.space || tokens[at + 1]?.space === "source") return undefined;
  let [before, after] = [at - 1, at + 1];
  while (isDigit(tokens[before]) && !tokens[before + 1]!.space) before--;
  while (isDigit(tokens[after]) && (after === at + 1 || !tokens[after]!.space)) after++;
  const digits = (from: number, to: number): string =>
    tokens
      .slice(from, to)
      .map(({ text }) => text)
      .join("");
  const [whole, fraction] = [digits(before + 1, at), digits(at + 1, after)];
  const listGoesOn =
    textAt(tokens, after) === "," &&
    /^(?:\d|\\dots)$/.test(textAt(tokens, after + 1)) &&
    !(isDigit(tokens[after + 1]) && tokens[after + 1]!.space);
  const hasPoint = textAt(tokens, after) === "." && isDigit(tokens[after + 1]);
  const listCameBefore = textAt(tokens, before) === "," && !tokens[before + 1]!.space;
  const followsPoint = textAt(tokens, before) === "." && whole.length !== 3;
  return whole && fraction && !listGoesOn && !listCameBefore && !hasPoint && !followsPoint
    ? { whole, fraction, before, after }
    : undefined;
}

const mayGroup = ({ whole, fraction }: Comma): boolean => fraction.length === 3 && /^[1-9]\d{0,2}$/.test(whole);

/** The tokens from a place to the next separator, going in one direction. */
function clause(tokens: Tokens, from: number, step: 1 | -1): Token[] {
  const found: Token[] = [];
  for (let at = from; tokens[at] && found.length < 200; at += step) {
    if (SEPARATORS.has(textAt(tokens, at)) && !commaAt(tokens, at)) break;
    if (textAt(tokens, at) !== "&") found.push(tokens[at]!);
  }
  return found;
}

/** Whether a comma outside all brackets cannot well be one that parts values or equations. */
function isPlainlyDecimal(tokens: Tokens, comma: Comma): boolean {
  const [left, right] = [clause(tokens, comma.before, -1), clause(tokens, comma.after, 1)];
  const isSign = ({ text }: Token): boolean => EQUALS.has(text) || BOUNDS.has(text);
  const [signBefore, signAfter] = [left.findIndex(isSign), right.find(isSign)];
  if (signBefore >= 0 && signAfter) {
    // `x=1,2x+y=3` and `y=0,0<x<1` are two relations each.
    const startsRelation =
      BOUNDS.has(signAfter.text) || (right[0] && !ARITHMETIC.has(right[0].text) && !isSign(right[0]));
    // So is `x > 1,\ 2 < y`, although `a < 1,2 < b` is one.
    const isOneNumeral = !tokens[comma.after - comma.fraction.length]!.space && comma.fraction !== "0";
    return (
      !startsRelation || (isOneNumeral && BOUNDS.has(left[signBefore]!.text) && signBefore === 0 && isSign(right[0]!))
    );
  }
  if (/^0.|..../.test(comma.fraction) || textAt(tokens, comma.after) === "\\%") return true;
  const earlier = left.slice(signBefore + 1);
  const sums = signBefore < 0 ? right : earlier.some(isSign) ? earlier.slice(0, earlier.findIndex(isSign)) : earlier;
  const isWorkedOut = sums.some(
    ({ text }, i) => (ARITHMETIC.has(text) && i < sums.length - 1) || /^(?:\^|\\frac|\\sqrt)$/.test(text),
  );
  const hasLetters = sums.some(isLatin);
  if (signBefore < 0)
    return signAfter !== undefined && (ARITHMETIC.has(left[0]?.text ?? "") || !isSign(right[0]!) || isWorkedOut);
  // After `n =` it is a list of values, unless no list would look like that.
  const isTerm = ARITHMETIC.has(right[0]?.text ?? "") || (signBefore > 1 && ARITHMETIC.has(left[0]!.text));
  return (
    isTerm ||
    (isWorkedOut && !hasLetters) ||
    left[signBefore]!.text === "\\approx" ||
    (comma.whole === "0" && (comma.fraction.length > 1 || isLatin(right[0])))
  );
}

/** Whether the comma could also end one equation and start the next, as in `1+1=2,2+2=4`. */
function mayPartEquations(tokens: Tokens, { before, after }: Comma): boolean {
  const left = clause(tokens, before, -1);
  const sign = left.findIndex(({ text }) => EQUALS.has(text));
  return sign >= 0 && clause(tokens, after, 1).some(({ text }) => EQUALS.has(text));
}

/** As in `(1 - 0,5 x)`, where a pair would end its first part with nought. */
const hasCoefficient = (tokens: Tokens): boolean =>
  tokens.some((_, at) => at > 2 && commaAt(tokens, at)?.whole === "0" && ARITHMETIC.has(textAt(tokens, at - 2)));

/** With `surely`, a comma that may part two equations shows nothing. */
function showsDecimals(tokens: Tokens, outermost: boolean, surely = false): boolean {
  return tokens.some((token, at) => {
    if (token.text === "{,}") return isDigit(tokens[at + 1]) && !isDigit(tokens[at + 3]);
    const comma = commaAt(tokens, at);
    if (comma)
      return (
        !mayGroup(comma) &&
        (!outermost || (isPlainlyDecimal(tokens, comma) && !(surely && mayPartEquations(tokens, comma))))
      );
    if (token.items) return token.text === "|" ? showsDecimals(token.items, false) : hasCoefficient(token.items);
    return /^\\(?:frac|sqrt)$/.test(token.text) && token.args!.some(({ items }) => showsDecimals(items ?? [], false));
  });
}

/** In brackets it is a decimal sign only where a pair or an interval makes no sense. */
function holdsNumber(tokens: Tokens, at: number): boolean {
  const { text, items = [] } = tokens[at]!;
  if (items.some((item) => item.text === ";") || /^(?:\||\\l(?:floor|ceil)|\{)$/.test(text)) return true;
  if (items.some((item, i) => item.text === "," && !commaAt(items, i)))
    return items.filter((item) => item.text === ",").length > 2;
  const before = textAt(tokens, at - 1);
  if (/^\\(?:max|min|gcd|in|binom)$/.test(before) || text === "\\{") return false;
  const isOperand =
    ARITHMETIC.has(before) || isDigit(tokens[at - 1]) || isFunctionCommand(before) || textAt(tokens, at + 1) === "^";
  return (
    items.some((item, i) => i > 0 && ARITHMETIC.has(item.text) && items[i - 1]!.text !== ",") ||
    (text === "(" && isOperand && before !== "\\times")
  );
}

function marked(tokens: Tokens, outermost: boolean): Token[] {
  const inside = (token: Token): Token => ({ ...token, items: marked(token.items ?? [], false) });
  return tokens.map((token, at) => {
    const comma = commaAt(tokens, at);
    const startsRelation =
      comma &&
      outermost &&
      !isPlainlyDecimal(tokens, comma) &&
      clause(tokens, comma.after, 1).some(({ text }) => BOUNDS.has(text));
    if (comma) return startsRelation ? token : { ...token, text: "{,}" };
    if (token.args) return token.text === "_" ? token : { ...token, args: token.args.map(inside) };
    return token.items && (token.text === "\\begin" || holdsNumber(tokens, at)) ? inside(token) : token;
  });
}

/** One formula is taken to use the comma in one way. */
export function withDecimalCommas(tokens: Token[]): Token[] {
  if (!showsDecimals(tokens, true)) return tokens;
  const isSure = showsDecimals(tokens, true, true);
  return marked(tokens, true).map((token) => (token.text === "{,}" && !isSure ? { ...token, guessed: true } : token));
}
