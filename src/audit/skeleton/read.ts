// Tokens in, a term out, whatever the tokens are. Sums, products, powers, and the choice of a primary.

import { withoutKnownUnits } from "../../parse/display/units.js";
import {
  argumentOf,
  type Group,
  isBracket,
  isDigit,
  isGroup,
  isScript,
  spell,
  type Token,
  type Tokens,
} from "../../parse/tokens/token.js";
import { compound, joins } from "./compounds.js";
import { Cursor, type Grammar, NOT_UNDERSTOOD, type Setting } from "./cursor.js";
import { derivativeOf, leibniz, readDifferential, readGradient, startsDifferential } from "./derivatives.js";
import { functionNamed, readFunction, readMoment, startsMoment } from "./functions.js";
import { readGroup, readState } from "./groups.js";
import { isPlainName, opaque, readIndices, readName, startsName } from "./names.js";
import { evaluated, isD, isIntegral, readIntegral, readLimit, readSum, startsBar } from "./operators.js";
import {
  across,
  add,
  call,
  DECIMAL,
  divide,
  FROM_MACRO,
  hasSubterm,
  MATRIX,
  multiply,
  negate,
  number,
  OMISSION,
  power,
  ROUGH,
  symbol,
  Term,
} from "./term.js";

const isSignOfTerm = (token: Token | undefined): boolean => /^(?:[-+]|\\pm|\\mp)$/.test(token?.text ?? "");
const isTimes = ({ text }: Token): boolean => /^(?:\*|\\cdot|\\times|\\otimes)$/.test(text);
const isSlash = ({ text }: Token): boolean => text === "/" || text === "\\div";
const LAYOUT = /^(?:&|\\quad|\\\\|\\tag|\\label)$/;

/** Whether the comma at the cursor groups thousands. It may as well be the decimal sign. */
function groupsDigits(cursor: Cursor, digits: string): boolean {
  const isComma = /^(?:,|\{,\})$/.test(cursor.peek()?.text ?? "") && cursor.peek(1)?.space !== "source";
  const hasThree = [1, 2, 3].every((ahead) => isDigit(cursor.peek(ahead))) && !isDigit(cursor.peek(4));
  return isComma && hasThree && /^[1-9]\d*$/.test(digits);
}

/** The `e-3` of `1.5e-3`. */
function exponentAfter(cursor: Cursor, digits: string): string {
  const end = cursor.rest.findIndex(
    (token, i) => token.space || !(i === 0 ? /^[eE]$/ : i === 1 ? /^[-+\d]$/ : /^\d$/).test(token.text),
  );
  const written = spell(cursor.rest.slice(0, end < 0 ? undefined : end));
  if (!/^[eE][-+]?\d{1,3}$/.test(written) || (/[-+]/.test(written) && !/^1$|\./.test(digits))) return "";
  cursor.at += written.length;
  return written;
}

function numeral(cursor: Cursor): Term {
  const start = cursor.at;
  let digits = "";
  const goesOn = (ahead: number): boolean => {
    const token = cursor.peek(ahead);
    const isThousands = [1, 2].every((more) => isDigit(cursor.peek(ahead + more)));
    return isDigit(token) && (digits === "" || token!.space !== "typeset" || isThousands);
  };
  for (;;) {
    if (groupsDigits(cursor, digits)) {
      cursor.next();
      if (!cursor.choose("thousands", true)) digits += ".";
    } else if (goesOn(0) || (/^(?:\.|\{,\})$/.test(cursor.peek()?.text ?? "") && goesOn(1) && !digits.includes(".")))
      digits += cursor.next().text.replace("{,}", ".");
    else break;
  }
  const traits = (digits.includes(".") ? DECIMAL : 0) | (cursor.tokens[start]!.expanded ? FROM_MACRO : 0);
  const mantissa = new Term("number", [], cursor.since(start), { count: Number(digits), name: digits, traits });
  const exponent = /^[eE]$/.test(cursor.peek()?.text ?? "") ? exponentAfter(cursor, digits) : "";
  return exponent ? multiply([mantissa, number(Number(`1${exponent}`))], cursor.since(start)) : mantissa;
}

function fraction(cursor: Cursor): Term {
  const start = cursor.at;
  const token = cursor.next();
  const [top, bottom] = [argumentOf(token), argumentOf(token, 1)];
  return leibniz(cursor, start, top, bottom) ?? divide(cursor.read(top), cursor.read(bottom), token);
}

/** `\dot x` is a derivative in time, and a bar over a long formula conjugates it. */
function accented(cursor: Cursor): Term | undefined {
  const start = cursor.at;
  const token = cursor.peek()!;
  const inner = argumentOf(token);
  if (token.text === "\\bar" && inner.filter((one) => !isScript(one)).length + Number(spell(inner).includes("e^")) > 1)
    return new Term("call", [cursor.read(inner)], cursor.next(), { name: "conjugate", traits: ROUGH });
  if (token.text !== "\\dot" && token.text !== "\\ddot") return undefined;
  const undotted = cursor.over([...inner, ...cursor.rest.slice(1)]);
  const body = readName(undotted);
  const taken = undotted.tokens.length - undotted.rest.length - inner.length;
  if (taken < 0 || undotted.tokens.length !== inner.length + cursor.rest.length - 1) return undefined;
  cursor.at += 1 + taken;
  const first = derivativeOf(body, symbol("t"), cursor.since(start));
  return token.text === "\\dot" ? first : derivativeOf(first, symbol("t"), first);
}

function primary(cursor: Cursor): Term {
  const token = cursor.peek();
  if (!token) throw NOT_UNDERSTOOD;
  const { text } = token;
  if (token.items) return readGroup(cursor, cursor.next() as Group);
  if (isDigit(token) || (text === "." && isDigit(cursor.peek(1)))) return numeral(cursor);
  if (text === "\\frac") return fraction(cursor);
  if (text === "\\sqrt") {
    const [radicand, index] = cursor.next().args!.map(({ items }) => cursor.read(items!));
    return index ? power(radicand!, divide(number(1), index), token) : call("sqrt", [radicand!], token);
  }
  if (text === "\\binom")
    return call("binomial", [cursor.read(argumentOf(cursor.next())), cursor.read(argumentOf(token, 1))], token);
  if (text === "\\sum" || text === "\\prod") return readSum(cursor);
  if (isIntegral(token)) return readIntegral(cursor);
  if (
    /^\\(?:lim\w*|sup|inf|arg\w*)$/.test(text) ||
    (/^\\m(?:ax|in)$/.test(text) && cursor.peek(1) && !isBracket(cursor.peek(1)))
  )
    return readLimit(cursor);
  if (text === "\\nabla" || text === "\\partial" || (token.args && spell(argumentOf(token)) === "\\nabla"))
    return readGradient(cursor);
  if (text === "\\infty") return call("infinity", [], cursor.next());
  if (text === "\\dots") return new Term("call", [], cursor.next(), { name: "nothing", traits: OMISSION | ROUGH });
  if (text === "\\ket" || text === "\\bra") return readState(cursor.next());
  if (functionNamed(token)) return readFunction(cursor);
  if (startsMoment(cursor)) return readMoment(cursor);
  if (startsDifferential(cursor)) return readDifferential(cursor);
  const special = accented(cursor);
  if (special || startsName(token)) return special ?? readName(cursor);
  throw NOT_UNDERSTOOD;
}

function raised(cursor: Cursor, base: Term, script: Token): Term {
  const [above, at] = [argumentOf(script), across(base, script.outer ?? script)];
  const written = spell(above);
  const typed = (name: string, of = base): Term => new Term("call", [of], at, { name, traits: MATRIX });
  const isScalar =
    base.op === "number" || (base.op === "call" && base.parts.length === 0) || /^add:\(1,/.test(base.key);
  if (/^(?:\\top|\\math(?:rm|sf)\{T\}|\\text\{T\}|\\(?:T|tr|trans\w*))$/.test(written)) return typed("transpose");
  if (written === "T" && !isScalar && cursor.choose("transpose", !/(?<!\^|\\[A-Za-z]*)T/.test(cursor.setting.spelling)))
    return typed("transpose");
  if (written === "\\dagger" || written === "\\dag") return typed("adjoint");
  if (written === "*") return new Term("call", [base], at, { name: "conjugate", traits: ROUGH });
  if (written === "\\circ" && base.op === "number") return multiply([base, number(Math.PI / 180)], at);
  if (/^[-+']+$|^\\(?:otimes|circ|perp|wedge|vee|oplus)|^\(/.test(written) && base.name !== "e" && base.op !== "number")
    return new Term("name", [base], at, { name: `^{${written}}`, traits: ROUGH });
  return power(base, cursor.read(above), at);
}

function factor(cursor: Cursor): Term {
  const [start, first] = [cursor.at, cursor.peek()];
  let term = primary(cursor);
  if (
    isGroup(first, "[", "\\left.", "(") &&
    cursor.at === start + 1 &&
    cursor.rest.slice(0, 2).some(({ text }) => text === "_")
  ) {
    const hasBoth = isScript(cursor.peek()) && isScript(cursor.peek(1));
    if (hasBoth || first.text === "\\left.") return evaluated(cursor, term, cursor.scripts(), cursor.peek(-1)!);
  }
  for (let token = cursor.peek(); token; token = cursor.peek()) {
    const at = across(term, token);
    if (token.text === "^") term = raised(cursor, term, token);
    else if (token.text === "!") term = call("factorial", [term], at);
    else if (token.text === "\\%") term = divide(term, number(100), at);
    else if (token.text === "'") term = derivativeOf(term, symbol("'"), at, ROUGH);
    else if (token.text !== "_") break;
    else if (term.op === "call" && term.name === "abs" && spell(argumentOf(token)) === "2")
      term = new Term("call", term.parts, at, term);
    else {
      const indices = readIndices(cursor, argumentOf(token));
      term = new Term("name", [...indices, term], at, { name: "_", count: indices.length, traits: ROUGH });
    }
    cursor.next();
  }
  return term;
}

/** The sign of `2 \cdot -3`. */
function signedFactor(cursor: Cursor): Term {
  const minus = cursor.take("-");
  const term = factor(cursor);
  return minus ? negate(term, across(minus, term)) : term;
}

/** `dy/dx`, once dy has been read. */
function slashedDerivative(cursor: Cursor, top: Term): Term | undefined {
  if (top.op !== "differential" || !isD(cursor.peek()) || !isPlainName(cursor.peek(1))) return undefined;
  const bottom = readDifferential(cursor);
  return derivativeOf(top.parts[0]!, bottom.parts[0]!, across(top, bottom));
}

function product(cursor: Cursor, stops?: (token: Token) => boolean): Term {
  let factors: Term[] = [];
  const whole = (): Term => multiply(factors, across(factors[0]!, factors.at(-1)!));
  for (let token = cursor.peek(); token && !isSignOfTerm(token) && !stops?.(token); token = cursor.peek()) {
    if (factors.length === 0) factors.push(factor(cursor));
    else if (startsBar(cursor)) {
      cursor.next();
      factors = [evaluated(cursor, whole(), cursor.scripts(), cursor.peek(-1)!)];
    } else if (isSlash(token)) {
      cursor.next();
      const derivative = slashedDerivative(cursor, factors.at(-1)!);
      if (derivative) factors[factors.length - 1] = derivative;
      else factors = [quotient(cursor, whole())];
    } else if (isTimes(token)) {
      while (cursor.peek() && isTimes(cursor.peek()!)) cursor.next();
      const next = signedFactor(cursor);
      const isVectorial =
        token.text === "\\times" &&
        [whole(), next].every(
          (one) => one.allTraits & MATRIX || hasSubterm(one, ({ name }) => /^\\hat\{[xyzijk]\}$/.test(name)),
        );
      if (isVectorial)
        factors = [
          new Term("call", [whole(), next], across(factors[0]!, next), { name: "cross", traits: MATRIX | ROUGH }),
        ];
      else factors.push(token.text === "\\otimes" ? next.with({ traits: next.traits | MATRIX | ROUGH }) : next);
    } else factors.push(factor(cursor));
  }
  if (factors.length === 0) throw NOT_UNDERSTOOD;
  // Dots between factors stand for factors.
  if (factors.length > 1)
    factors = factors.map((one) =>
      one.name === "nothing" && one.to - one.from < 8 ? one.with({ name: "unit" }) : one,
    );
  return whole();
}

/** `a/bc` is a/(bc), and `1/2 x` is half of x. */
function quotient(cursor: Cursor, top: Term): Term {
  const below = [signedFactor(cursor)];
  const isAttached = (token: Token | undefined): boolean =>
    token !== undefined && !isSignOfTerm(token) && !isTimes(token) && !isSlash(token) && !startsBar(cursor);
  const isTight = (token: Token): boolean =>
    !token.space && !token.items && !functionNamed(token) && !isD(token) && token.text !== "\\sum";
  const isHalf = top.op === "number" && below[0]!.op === "number";
  while (isAttached(cursor.peek()) && cursor.choose("slash", isTight(cursor.peek()!) && !isHalf))
    below.push(factor(cursor));
  const bottom = multiply(below, across(below[0]!, below.at(-1)!));
  return divide(top, bottom, across(top, bottom));
}

/** A term that is not understood is set aside whole, and the terms around it are still read. */
function term(cursor: Cursor): Term {
  const [start, { tokens }] = [cursor.at, cursor];
  try {
    return product(cursor);
  } catch (error) {
    if (error !== NOT_UNDERSTOOD) throw error;
    [cursor.tokens, cursor.at] = [tokens, start];
    while (!cursor.done && !isSignOfTerm(cursor.peek())) cursor.next();
    const run = tokens.slice(start, cursor.at);
    const unread = (run.some(joins) && compound(cursor, run, "")) || opaque(run);
    return unread.with({ traits: unread.traits | ROUGH });
  }
}

function sum(cursor: Cursor): Term {
  const terms: Term[] = [];
  const start = cursor.at;
  do {
    const signs: Token[] = [];
    while (isSignOfTerm(cursor.peek())) signs.push(cursor.next());
    const signed = signs.reduceRight((inner, sign) => {
      const at = across(sign, inner);
      if (sign.text === "+") return inner;
      if (sign.text === "-") return negate(inner, at);
      const either = multiply([call("plusMinus", [], sign), inner], at);
      return sign.text === "\\pm" ? either : negate(either);
    }, term(cursor));
    terms.push(signed);
  } while (!cursor.done);
  return add(terms, cursor.since(start));
}

const GRAMMAR: Grammar = {
  sum(cursor) {
    if (cursor.at === 0) cursor.tokens = withoutLayout(cursor.tokens);
    return sum(cursor);
  },
  product,
  factor,
};

/** Words or an unknown command at the end of a line, after a gap, are a remark in the margin. */
function withoutRemarks(tokens: Tokens): Tokens {
  const at = tokens.findIndex(
    (token, i) => i > 0 && /^(?:&|\\quad)$/.test(tokens[i - 1]!.text) && /^\\text/.test(token.text),
  );
  return at > 1 && !tokens.slice(at).some(isSignOfTerm) ? tokens.slice(0, at) : tokens;
}

const withoutLayout = (tokens: Tokens): Tokens =>
  withoutRemarks(tokens).filter(
    ({ text }, i) => !LAYOUT.test(text) && !(i === tokens.length - 1 && /^[.,;?]$/.test(text)),
  );

/** Units are dropped and not converted, so a side that had one is only roughly modelled. */
export function readSkeleton(tokens: Tokens, setting: Setting): Term {
  const bare = withoutKnownUnits(tokens);
  const term = GRAMMAR.sum(new Cursor(bare ?? tokens, setting, GRAMMAR));
  return bare ? term.with({ traits: term.traits | ROUGH }) : term;
}
