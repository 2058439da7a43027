// Laplace and Fourier transforms, written as operators.
import { compare, indicator, sym, ZERO } from "../../../expr/build.js";
import type { Expr } from "../../../expr/expr.js";
import { operator } from "../../../expr/operators.js";
import { isDeclared } from "../../known.js";
import { isGroup, someToken, spell, splitAtCommas } from "../../tokens/token.js";
import { numberIn } from "../arithmetic.js";
import type { Cursor } from "../cursor.js";
import { scriptText } from "../written-name.js";

/** The usual variables of what each one acts on, the likeliest first. */
const VARIABLES = {
  laplace: ["t", "x"],
  inverseLaplace: ["s", "p"],
  fourier: ["t", "x"],
  inverseFourier: ["\\omega", "\\xi", "k", "\\nu", "f"],
} as const;

export function integralTransform(cursor: Cursor): Expr | undefined {
  const { reading } = cursor;
  const head = spell([cursor.peek()!]);
  const inverse = cursor.peek(1)?.text === "^" && scriptText(cursor.peek(1)) === "-1";
  const group = cursor.peek(inverse ? 2 : 1);
  if (!/^\\mathcal\{[LF]\}$/.test(head) || isDeclared(reading.context, head) || reading.declaresNumber(head))
    return undefined;
  if (!isGroup(group, "\\{", "[") && !(inverse && isGroup(group, "("))) return undefined;
  cursor.at += inverse ? 3 : 2;
  const name = head.includes("L") ? (inverse ? "inverseLaplace" : "laplace") : inverse ? "inverseFourier" : "fourier";
  const usual: readonly string[] = VARIABLES[name];
  const variable = usual.find((letter) => someToken(group.items!, ({ text }) => text === letter)) ?? usual[0]!;
  const outer = reading.inTransform;
  reading.inTransform = true;
  // As under a derivative, a function with no arguments is one of the variable.
  const body = reading.binding(variable, "derivative", () => numberIn(cursor, group.items!, group));
  reading.inTransform = outer;
  const point = cursor.peek();
  const notes = ["a bracket after a transform is its point", "a bracket after a transform is a factor"] as const;
  const isPoint = isGroup(point, "(") && (point.items.length === 1 || !reading.fork("transform", ...notes));
  return operator(name, body, sym(variable), ...(isPoint ? [numberIn(cursor, point.items!, cursor.next())] : []));
}

/** Beside a transform, u(t - a) is the unit step. In a transform or an integral, δ(t - a) is Dirac's delta. */
export function singularFunction(cursor: Cursor): Expr | undefined {
  const { reading } = cursor;
  const [{ text }, group] = [cursor.peek()!, cursor.peek(1)];
  if (!/^([uH]|\\(delta|[tT]heta))$/.test(text) || !isGroup(group, "(") || splitAtCommas(group.items).length > 1)
    return undefined;
  if (isDeclared(reading.context, text) || reading.declaresNumber(text)) return undefined;
  const besideTransform = reading.inTransform || reading.usage?.transforms === true;
  const isIntegrated = someToken(group.items, (token) => reading.binderOf(token.text) === "variable");
  if (
    text === "\\delta"
      ? !besideTransform && !isIntegrated
      : !besideTransform || !someToken(group.items, (token) => /^[tx]$/.test(token.text))
  )
    return undefined;
  if (reading.usage?.symbols.has(text) && text === "\\delta") return undefined;
  if (text !== "\\delta" && spell(group.items).length === 1) {
    const isUnknown = cursor.tokens.length === 2 && reading.inTransform;
    if (isUnknown)
      reading.suspect(`${text} was read as the unit step; add \`function ${text}\` if it is another function`);
  }
  cursor.at += 2;
  const argument = numberIn(cursor, group.items, group);
  return text === "\\delta" ? operator("dirac", argument) : indicator(compare(argument, ">=", ZERO));
}
