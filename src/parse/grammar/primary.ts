// What a factor can start with: one table entry per command.

import { call, HALF, INFINITY, ONE } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { ParseError } from "../error.js";
import { awaitsOperand } from "../tokens/brackets.js";
import { isFunctionCommand } from "../tokens/commands.js";
import { argumentOf, isScript, quote, spell, splitAtCommas, type Token, wordSet } from "../tokens/token.js";
import { argumentValue, factor, numberIn } from "./arithmetic.js";
import { bracketBar } from "./bars.js";
import { formula, holdsCondition } from "./conditions.js";
import { conventional } from "./conventional.js";
import { type Cursor, itemsOf, unexpected } from "./cursor.js";
import { derivative } from "./derivatives.js";
import { differential, startsDifferential } from "./differentials.js";
import { environment, matrixOf } from "./environments.js";
import { functionCall } from "./functions.js";
import { integral } from "./integrals.js";
import { power, quotient } from "./literal.js";
import { nthDerivative } from "./nth-derivative.js";
import { numeral, separatesThousands, startsNumeral } from "./numerals.js";
import { objectAt } from "./objects/index.js";
import { entryOfBracket } from "./objects/names.js";
import { extremum, limit, rangedOperator } from "./operators.js";
import { probabilistic } from "./probability.js";
import { quadraticVariation } from "./processes.js";
import { symbol } from "./symbols.js";
import { startsName } from "./written-name.js";

type Rule = (cursor: Cursor) => Expr;

const UNSUPPORTED = wordSet(`\\iint \\iiint \\oint \\| \\langle \\circ \\otimes \\oplus \\bmod \\pmod \\mod \\Re \\Im
  \\arg \\deg \\dim \\gcd \\limsup \\liminf \\setminus \\emptyset \\bigcup \\bigcap \\exists \\forall \\partial \\dd`);

/** Whether the bracket just taken is multiplied as a vector, or stands in a chain about vectors. */
const isAmongVectors = (cursor: Cursor): boolean =>
  cursor.reading.usage?.arrays === true ||
  [cursor.peek(), cursor.peek(-2)].some((token) => /^\\(cdot|times)$/.test(token?.text ?? ""));

function bracketed(cursor: Cursor): Expr {
  const group = cursor.next();
  const items = itemsOf(group);
  if (holdsCondition(items)) return cursor.read(items, group, formula);
  const parts = splitAtCommas(items);
  if (parts.length > 1 && !items.some((_, i) => separatesThousands(items, i))) {
    const standsAlone = cursor.tokens.length === 1 || cursor.sees("'", "^") || isAmongVectors(cursor);
    const isRow =
      group.text === "[" &&
      (parts.length > 2 || /^\^(?:T|\\top)$/.test(spell(cursor.tokens.slice(cursor.at, cursor.at + 1))));
    if ((group.text !== "(" && !isRow) || !standsAlone)
      throw new ParseError("a list or an interval is no number", group);
    return { ...matrixOf(cursor, [parts], group), tuple: true };
  }
  const inner = cursor.read(items, group, formula);
  if (
    group.text === "\\{" &&
    (inner.kind === "sym" || inner.kind === "num" || cursor.tokens.some(({ text }) => text === "\\lfloor"))
  )
    cursor.reading.suspect("braces were read as brackets, but may be a fractional part");
  if (group.text === "{" && inner.kind === "add")
    cursor.reading.suspect("braces do not print; put the sum in brackets");
  const entry = entryOfBracket(cursor, inner);
  if (entry) return entry;
  const limits = [cursor.peek(), cursor.peek(1)].find(
    (token, i) => token?.text === "_" && (i === 0 || isScript(cursor.peek())),
  );
  return limits && !/^[+-]$/.test(spell(argumentOf(limits))) ? bracketBar(cursor, inner) : inner;
}

function enclosed(name: string): Rule {
  return (cursor) => {
    const group = cursor.next();
    return call(name, numberIn(cursor, itemsOf(group), group));
  };
}

function withArguments(build: (...args: Expr[]) => Expr): Rule {
  return (cursor) => {
    const token = cursor.next();
    return build(...token.args!.map((_, i) => argumentValue(cursor, token, i)));
  };
}

function evaluation(cursor: Cursor): Expr {
  const group = cursor.next();
  if (!group.items) throw unexpected(group);
  return bracketBar(cursor, numberIn(cursor, group.items, group));
}

function infinity(cursor: Cursor): Expr {
  cursor.next();
  return INFINITY;
}

function surd(cursor: Cursor): Expr {
  cursor.next();
  return power(factor(cursor), HALF);
}

let rules: ReadonlyMap<string, Rule> | undefined;

/** Built on first use, since the rules and this table import each other. */
function ruleFor(text: string): Rule | undefined {
  rules ??= new Map(
    Object.entries({
      "(": bracketed,
      "[": bracketed,
      "\\{": bracketed,
      "{": bracketed,
      "|": enclosed("abs"),
      "\\lfloor": enclosed("floor"),
      "\\lceil": enclosed("ceil"),
      "\\left.": evaluation,
      "\\frac": withArguments((top, bottom) => quotient(top!, bottom!)),
      "\\binom": withArguments((n, k) => call("binomial", n!, k!)),
      "\\sqrt": withArguments((base, index) => power(base!, index ? quotient(ONE, index) : HALF)),
      "\\surd": surd,
      "\\infty": infinity,
      "\\int": integral,
      "\\sum": rangedOperator,
      "\\prod": rangedOperator,
      "\\lim": limit,
      "\\max": extremum,
      "\\min": extremum,
      "\\sup": extremum,
      "\\inf": extremum,

      "\\begin": environment,
    }),
  );
  return rules.get(text);
}

function unknown(token: Token): ParseError {
  if (token.text === "\\dots")
    return new ParseError("cannot tell what `\\dots` leaves out; write it out, or use `abbreviate`", token);
  if (UNSUPPORTED.has(token.text)) return new ParseError(`${quote(token)} is not supported here`, token);
  const isCommand =
    /^\\[A-Za-z]+$/.test(token.text) && token.words === undefined && !token.args && !awaitsOperand(token);
  return isCommand
    ? new ParseError(`cannot read ${quote(token)} here; if it is a macro, define it`, token)
    : unexpected(token);
}

export function primary(cursor: Cursor): Expr {
  const token = cursor.peek() ?? cursor.next();
  const special =
    quadraticVariation(cursor) ??
    objectAt(cursor) ??
    nthDerivative(cursor) ??
    derivative(cursor) ??
    conventional(cursor) ??
    probabilistic(cursor);
  if (special) return special;
  if (startsNumeral(cursor)) return numeral(cursor);
  const rule = ruleFor(token.text);
  if (rule) return rule(cursor);
  if (isFunctionCommand(token.text)) return functionCall(cursor);
  if (startsDifferential(cursor)) return differential(cursor);
  if (startsName(token)) return symbol(cursor);
  throw unknown(token);
}
