import { call, INFINITY, MINUS_INFINITY, ONE, sym, ZERO } from "../../expr/build.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { children, contains } from "../../expr/traverse.js";
import { ParseError } from "../error.js";
import { isCallable, isProcess, isRandom, measureNamed, variablesOf } from "../known.js";
import { checkLimit } from "../limits.js";
import { joinName } from "../names.js";
import {
  argumentOf,
  isBracket,
  isGroup,
  isScript,
  someToken,
  spell,
  splitAtCommas,
  type Token,
  type Tokens,
} from "../tokens/token.js";
import { endOfTerm, factor, isJuxtaposed, isSum, numberIn, SIGNS, TIMES } from "./arithmetic.js";
import type { Cursor } from "./cursor.js";
import { isDerivativeFraction } from "./derivatives.js";
import { looksLikeDifferential } from "./differentials.js";
import { productOf, sumOf } from "./literal.js";
import { partsOf, startsName, wholeName, writtenName } from "./written-name.js";

/** What stands after the d: the variable, and the process or function of it if it is more than that. */
interface Integrator {
  readonly variable: string;
  readonly of?: Expr;
}

/** Where the numerator of a fraction holds a differential, or -1. */
function differentialInFraction(token: Token): number {
  if (token.text !== "\\frac" || isDerivativeFraction(token)) return -1;
  const top = argumentOf(token);
  if (isSum(top) || top.some(({ text }) => text === "\\int")) return -1;
  return top.findLastIndex((_, i) => looksLikeDifferential(top, i));
}

/** Where the differential of the integral just opened stands, past those of the integrals inside it. */
function findDifferential(cursor: Cursor): number {
  const { tokens, reading } = cursor;
  const isOne = (i: number): boolean => {
    if (!looksLikeDifferential(tokens, i)) return differentialInFraction(tokens[i]!) >= 0;
    if (tokens[i]!.text === "\\dd") return true;
    const later = (): boolean => tokens.some((_, j) => j > i && looksLikeDifferential(tokens, j));
    const mayBeNumber = isBracket(tokens[i + 1]) || (reading.declaresNumber("d") && tokens[i]!.space !== "typeset");
    return !(mayBeNumber && later());
  };
  for (let i = cursor.at, open = 0; i < tokens.length; i++) {
    if (tokens[i]!.text === "\\int") checkLimit("nesting", ++open, tokens[i]!);
    else if (isOne(i) && open-- === 0) return i;
  }
  return -1;
}

function ofExpression(cursor: Cursor, of: Expr, at: Token): Integrator {
  const { context } = cursor.reading;
  const time = of.kind === "apply" && of.args.length === 1 ? of.args[0] : undefined;
  const candidates = time?.kind === "sym" ? [time.name] : variablesOf(of, context);
  const variable = candidates.length === 1 ? candidates[0] : candidates.find((name) => name === "x" || name === "t");
  if (!variable) throw new ParseError("it is unclear which variable this differential is in", at);
  if (!time && !isRandom(of, context))
    cursor.reading.suspect(`the limits of an integral were read as values of ${variable}`);
  return { variable, of };
}

function integrator(cursor: Cursor): Integrator {
  const { context } = cursor.reading;
  const d = cursor.next();
  const start = cursor.at;
  if (!startsName(cursor.peek())) return ofExpression(cursor, factor(cursor), d);
  const written = writtenName(cursor);
  const parts = partsOf(written);
  const [name, stem] = [joinName(parts), joinName({ ...parts, sub: undefined })];
  if (measureNamed(context, name) || name.includes("\\mathbb")) {
    throw new ParseError("an integral against a measure is not supported; write it as an expectation", written.token);
  }
  const hasArgument =
    isGroup(cursor.peek(), "(") && startsName(cursor.peek()!.items![0]) && cursor.peek()!.items!.length === 1;
  if (isProcess(context, name) && !hasArgument && cursor.reading.usage?.time) {
    const variable = cursor.reading.usage.time;
    return { variable, of: { kind: "apply", name, args: [sym(variable)] } };
  }
  if (hasArgument || (written.sub && isCallable(context, stem))) {
    cursor.at = start;
    return ofExpression(cursor, cursor.grammar.primary(cursor), d);
  }
  if (/^[WB]_[stu]$/.test(name))
    throw new ParseError(`${parts.base} is not declared; add \`brownian ${parts.base}\``, written.token);
  if (/^\d/.test(parts.label ?? "")) throw new ParseError("cannot read a power of a differential here", written.sup!);
  return context.brownians.has(name)
    ? { variable: "t", of: { kind: "apply", name, args: [sym("t")] } }
    : { variable: name };
}

/** Takes the differential out of a numerator, and gives the integrand that is left. */
function fromFraction(cursor: Cursor, at: number): [Integrator, Tokens] {
  const fraction = cursor.tokens[at]!;
  const top = cursor.on(argumentOf(fraction), fraction);
  const start = differentialInFraction(fraction);
  top.at = start;
  const by = integrator(top);
  const left = [...top.tokens.slice(0, start), ...top.tokens.slice(top.at)];
  const items = withoutTrailingSign(left, fraction);
  const args = [{ ...fraction.args![0]!, items }, fraction.args![1]!];
  const end = endOfTerm(cursor.tokens, at);
  const isBar = (i: number): boolean =>
    cursor.tokens[i]!.text === "|" && !cursor.tokens[i]!.items && isScript(cursor.tokens[i + 1]);
  const next = cursor.tokens.findIndex(
    (_, i) => i > at && i < end && (looksLikeDifferential(cursor.tokens, i) || isBar(i)),
  );
  const integrand = cursor.tokens.slice(cursor.at, next < 0 ? end : next).with(at - cursor.at, { ...fraction, args });
  cursor.at += integrand.length;
  return [by, integrand];
}

/** What is left of a product once its differential is taken out. */
function withoutTrailingSign(tokens: Tokens, at: Token): Tokens {
  const last = tokens.at(-1)?.text ?? "+";
  if (TIMES.has(last)) return tokens.slice(0, -1);
  return SIGNS.has(last) ? [...tokens, { from: at.from, to: at.to, text: "1" }] : tokens;
}

/** In `\int g(x) P(X \in dx)`, the probability is the differential, and stays in the integrand. */
function againstLaw(cursor: Cursor): [Integrator, Tokens] | undefined {
  const pointOf = ({ items = [] }: Token): Tokens | undefined => {
    const [event, ...others] = splitAtCommas(items).filter((part) =>
      part.some(({ text }, i) => text === "\\in" && looksLikeDifferential(part, i + 1)),
    );
    return event && others.length === 0 ? event.slice(event.findIndex(({ text }) => text === "\\in") + 2) : undefined;
  };
  const end = cursor.tokens.findIndex((token, i) => i >= cursor.at && pointOf(token));
  const integrand = cursor.tokens.slice(cursor.at, end + 1);
  const point = end < 0 || integrand.some(({ text }) => text === "\\int") ? undefined : pointOf(integrand.at(-1)!);
  if (!point || !startsName(point[0])) return undefined;
  cursor.at = end + 1;
  return [{ variable: cursor.read(point, point[0], wholeName) }, integrand];
}

/** A differential inside a bracket, as in `\nu(dz)`, is notation that is not read; it is no fault of the formula. */
function withoutDifferential(integrand: Tokens, sign: Token): ParseError {
  const hides = ({ items = [] }: Token): boolean =>
    !items.some(({ text }) => text === "\\int") && items.some((_, i) => looksLikeDifferential(items, i));
  return someToken(integrand, hides)
    ? new ParseError("a differential inside brackets, as in an integral against a measure, is not read", sign)
    : new ParseError("this integral has no differential", sign, "missing-differential");
}

function splitIntegral(cursor: Cursor, sign: Token): [Integrator, Tokens] {
  const at = findDifferential(cursor);
  const law = at < 0 ? againstLaw(cursor) : undefined;
  if (law) return law;
  if (at < 0) throw withoutDifferential(cursor.tokens.slice(cursor.at), sign);
  if (cursor.tokens[at]!.text === "\\frac") return fromFraction(cursor, at);
  const before = cursor.tokens.slice(cursor.at, at);
  cursor.at = at;
  const by = integrator(cursor);
  if (before.length > 0 || !isJuxtaposed(cursor) || looksLikeDifferential(cursor.tokens, cursor.at)) {
    return [by, withoutTrailingSign(before, sign)];
  }
  // The differential came first, as in \int dx\, f(x).
  const after = cursor.tokens.slice(cursor.at, endOfTerm(cursor.tokens, cursor.at));
  cursor.at += after.length;
  return [by, after];
}

/** The value of a limit, which may be written `x = 0`. */
function limitValue(cursor: Cursor, limit: Token, variable: string): Expr {
  const items = argumentOf(limit);
  const equals = items.findIndex(({ text }) => text === "=");
  if (equals >= 0 && spell(items.slice(0, equals)) !== variable) {
    throw new ParseError(`this limit is not a value of ${variable}, the variable of integration`, limit);
  }
  return numberIn(cursor, items.slice(equals + 1), limit);
}

function region(cursor: Cursor, sub: Token): [Expr, Expr] {
  const items = argumentOf(sub);
  if (spell(items) === "\\mathbb{R}") return [MINUS_INFINITY, INFINITY];
  const ends = items.length === 1 && isGroup(items[0], "(", "[") ? splitAtCommas(items[0].items) : [];
  if (ends.length !== 2) throw new ParseError("an integral over a region is not supported; give its limits", sub);
  return [numberIn(cursor, ends[0]!, sub), numberIn(cursor, ends[1]!, sub)];
}

export function integral(cursor: Cursor): Expr {
  const { reading } = cursor;
  const sign = cursor.next();
  const { sub, sup } = cursor.scripts();
  if (sup && !sub) throw new ParseError("this integral has no lower limit", sign);
  const [{ variable, of }, tokens] = splitIntegral(cursor, sign);
  const random = of !== undefined && isRandom(of, reading.context);
  const binder = random || (variable === "t" && reading.usage?.time) ? "path" : "variable";
  const integrand = tokens.length === 0 ? ONE : reading.binding(variable, binder, () => numberIn(cursor, tokens, sign));
  const body = of && !random ? productOf([integrand, { kind: "derivative", variable, body: of }]) : integrand;
  if (!sub && random) throw new ParseError("a stochastic integral needs its limits", sign);
  if (!sub) return { kind: "antiderivative", variable, body };
  const [lower, upper] = sup
    ? [limitValue(cursor, sub, variable), limitValue(cursor, sup, variable)]
    : region(cursor, sub);
  if (random) return { kind: "stieltjes", variable, body, lower, upper, integrator: of };
  const node: Expr = { kind: "integral", variable, body, lower, upper };
  return sign.words === "plane" ? ifAbsolutelyConvergent(node) : node;
}

function isPlainlyPositive(e: Expr): boolean {
  if (e.kind === "num") return e.n >= 0n;
  if (e.kind === "pow") return isPlainlyPositive(e.base) || (e.exponent.kind === "num" && e.exponent.n % 2n === 0n);
  if (e.kind === "call") return e.name === "exp" || e.name === "abs";
  return e.kind === "const" || ((e.kind === "add" || e.kind === "mul") && children(e).every(isPlainlyPositive));
}

/** An integral over a region is the iterated one only if it converges absolutely. Otherwise it has no value. */
function ifAbsolutelyConvergent(outer: ExprOf<"integral">): Expr {
  const inner = outer.body;
  if (
    inner.kind !== "integral" ||
    isPlainlyPositive(inner.body) ||
    contains(inner.body, ({ kind }) => kind === "apply")
  )
    return outer;
  return sumOf([outer, productOf([ZERO, { ...outer, body: { ...inner, body: call("abs", inner.body) } }])]);
}
