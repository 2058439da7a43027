// Derivatives of lowered skeletons. A name that depends on the variable gets a new name for its derivative.
import {
  add,
  call,
  divide,
  isSymbol,
  multiply,
  negate,
  number,
  ONE,
  power,
  substitute,
  subtract,
  Term,
  ZERO,
} from "../skeleton/term.js";
import { type Model, undifferentiated } from "./model.js";

const TWO = number(2);
const squared = (term: Term): Term => power(term, TWO);
/** Repeated derivatives grow exponentially. One that is larger than this has no value. */
export const MAX_SIZE = 4000;
const UNKNOWN = call("unknown", []);

const SLOPES: Readonly<Record<string, (u: Term, v: Term) => Term>> = {
  exp: (u) => call("exp", [u]),
  ln: (u) => divide(ONE, u),
  log: (u, base) => divide(ONE, multiply([u, call("ln", [base])])),
  sqrt: (u) => divide(ONE, multiply([TWO, call("sqrt", [u])])),
  sin: (u) => call("cos", [u]),
  cos: (u) => negate(call("sin", [u])),
  tan: (u) => squared(call("sec", [u])),
  cot: (u) => negate(squared(call("csc", [u]))),
  sec: (u) => multiply([call("sec", [u]), call("tan", [u])]),
  csc: (u) => negate(multiply([call("csc", [u]), call("cot", [u])])),
  sinh: (u) => call("cosh", [u]),
  cosh: (u) => call("sinh", [u]),
  tanh: (u) => subtract(ONE, squared(call("tanh", [u]))),
  arcsin: (u) => divide(ONE, call("sqrt", [subtract(ONE, squared(u))])),
  arccos: (u) => negate(divide(ONE, call("sqrt", [subtract(ONE, squared(u))]))),
  arctan: (u) => divide(ONE, add([ONE, squared(u)])),
  abs: (u) => divide(u, call("abs", [u])),
};
const LINEAR = /^(?:transpose|adjoint|conjugate|tr|Re|Im)$/;

/** `explicitly` leaves out what depends on the variable only by its index or by convention. */
export function differentiate(whole: Term, variable: Term, model: Model, explicitly = false): Term {
  const dependents = explicitly ? undefined : model.dependents.get(variable.key);
  const isParameter = !explicitly && /^(?:t|\\.*)$/.test(variable.name);

  function ofName(term: Term): Term {
    if (term.key === variable.key) return ONE;
    const { name, parts, count, orders } = term;
    if (name === variable.name && count > 0 && count === variable.count && parts.length === count)
      return multiply(parts.map((index, i) => call("same", [index, variable.parts[i]!])));
    const inner = parts.map((part, i) => (i < count ? ZERO : slope(part)));
    const chained = inner.map((rate, i) =>
      rate === ZERO
        ? ZERO
        : multiply([term.with({ orders: parts.map((_, k) => (orders?.[k] ?? 0) + Number(k === i)) }), rate]),
    );
    const isIndexed = isParameter && term.indices.some(({ key }) => key === variable.key);
    if (!isIndexed && !(dependents?.has(undifferentiated(term)) && inner.every((rate) => rate === ZERO)))
      return add(chained);
    const [stem, ...by] = name.split("∂");
    const isPrime = variable.key === model.primed.key;
    const marks = (isPrime ? by : [...by, variable.key]).sort().map((key) => `∂${key}`);
    return add([...chained, term.with({ name: stem + (isPrime ? "'" : "") + marks.join("") })]);
  }

  function ofCall(term: Term): Term {
    const rates = term.parts.map(slope);
    if (rates.every((rate) => rate === ZERO)) return ZERO;
    const [u, v] = term.parts as [Term, Term];
    if (LINEAR.test(term.name)) return term.withParts(rates);
    if (term.name === "inner" || term.name === "cross")
      return add([term.withParts([rates[0]!, v]), term.withParts([u, rates[1]!])]);
    if (term.name === "det" && u.op !== "matrix") return rates[0]!;
    return multiply([SLOPES[term.name]?.(u, v) ?? UNKNOWN, rates[0]!]);
  }

  function ofBinder(term: Term): Term {
    const [body, own, ...ends] = term.parts as [Term, Term, ...Term[]];
    const isOwn = own.key === variable.key;
    if (term.op === "integral" && ends.length === 0 && isOwn) return body;
    const rate = isOwn ? ZERO : slope(body);
    const under = (inner: Term, op = term.op): Term =>
      inner === ZERO ? ZERO : new Term(op, [inner, own, ...ends], term, term);
    if (term.op === "product") return multiply([term, under(divide(rate, body), "sum")]);
    if (term.op !== "integral") return under(rate);
    const [low, high] = ends.map((end) => multiply([substitute(body, new Map([[own.key, end]])), slope(end)]));
    return add([under(rate), high ?? ZERO, negate(low ?? ZERO)]);
  }

  function slope(term: Term): Term {
    const { parts } = term;
    const [a, b] = parts as [Term, Term];
    switch (term.op) {
      case "number":
        return ZERO;
      case "name":
        return ofName(term);
      case "add":
        return add(parts.map(slope));
      case "negate":
        return negate(slope(a));
      case "bracket":
        return slope(a);
      case "multiply":
        return add(parts.map((part, i) => multiply(parts.with(i, slope(part)))));
      case "divide":
        return subtract(divide(slope(a), b), divide(multiply([a, slope(b)]), squared(b)));
      case "power":
        return add([multiply([b, power(a, subtract(b, ONE)), slope(a)]), multiply([term, call("ln", [a]), slope(b)])]);
      case "call":
        return ofCall(term);
      case "average": {
        const rate = slope(a);
        return rate === ZERO ? ZERO : term.withParts(parts.with(0, rate));
      }
      case "matrix":
        return term.withParts(parts.map(slope));
      default:
        return isSymbol(b) || b?.op === "name" ? ofBinder(term) : UNKNOWN;
    }
  }

  const rate = whole.size > MAX_SIZE ? UNKNOWN : slope(whole);
  return rate.size > MAX_SIZE ? UNKNOWN : rate;
}
