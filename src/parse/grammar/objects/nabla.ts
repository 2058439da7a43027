// Gradient, divergence, curl and the Laplacian.
import { sym } from "../../../expr/build.js";
import type { Expr } from "../../../expr/expr.js";
import type { OperatorName } from "../../../expr/operator-table.js";
import { operator } from "../../../expr/operators.js";
import { freshName } from "../../../expr/traverse.js";
import { ParseError } from "../../error.js";
import { argumentOf, isGroup, spell, type Token } from "../../tokens/token.js";
import { factor, numberIn } from "../arithmetic.js";
import type { Cursor } from "../cursor.js";
import { operand } from "../derivatives.js";
import { scriptText, startsName, wholeName } from "../written-name.js";
import { wordAt } from "./algebra.js";
import { mentionsField } from "./names.js";

const WORDS: ReadonlyMap<string, OperatorName> = new Map(
  Object.entries({ grad: "gradient", div: "divergence", curl: "curl", rot: "curl", Hess: "hessian" } as const),
);

const isNabla = (token: Token | undefined): boolean =>
  token?.text === "\\nabla" ||
  (token?.args?.length === 1 && /^\\(vec|mathbf)$/.test(token.text) && spell(argumentOf(token)) === "\\nabla");

/** `\nabla f(a)` is the derivative of f, taken at a. */
function applied(cursor: Cursor, name: OperatorName): Expr {
  const of = factor(cursor);
  // The square in \nabla f(x)^2 or the transpose in \nabla f(x)^T is of the gradient.
  if (of.kind === "transpose" && (of.of.kind === "apply" || of.of.kind === "sym"))
    return { ...of, of: atArgument(name, of.of) };
  return atArgument(name, of);
}

function atArgument(name: OperatorName, of: Expr): Expr {
  if (of.kind !== "apply" || of.subscript || of.args.length !== 1) return operator(name, of);
  const point = of.args[0]!;
  const variable = freshName("\\xi", point);
  const body = operator(name, { kind: "derivative", variable, body: { ...of, args: [sym(variable)] } });
  return { kind: "bar", variable, body, upper: point };
}

function nabla(cursor: Cursor): Expr {
  const { reading } = cursor;
  cursor.next();
  const { sub, sup } = cursor.scripts();
  if (sup && scriptText(sup) !== "2") throw new ParseError("cannot read this power of `\\nabla`", sup);
  const [likely, other] = sub ? (["hessian", "laplacian"] as const) : (["laplacian", "hessian"] as const);
  const note = (name: string): string => `\`\\nabla^2\` is the ${name === "hessian" ? "Hessian" : "Laplacian"}`;
  const second = sup && (reading.fork("nabla", note(likely), note(other)) ? other : likely);
  const name =
    second ?? (cursor.take("\\cdot", ".") ? "divergence" : cursor.take("\\times", "\\wedge") ? "curl" : "gradient");
  if (!sub) return applied(cursor, name);
  if (!startsName(argumentOf(sub)[0])) throw new ParseError("a derivative must be taken in one symbol", sub);
  const variable = cursor.read(argumentOf(sub), sub, wholeName);
  const body = reading.binding(variable, "derivative", () => operand(cursor));
  return operator(name, { kind: "derivative", variable, body });
}

export function vectorDerivative(cursor: Cursor): Expr | undefined {
  const { reading } = cursor;
  const [token, next] = [cursor.peek()!, cursor.peek(1)];
  if (isNabla(token)) return nabla(cursor);
  if (!next) return undefined;
  if (isGroup(token, "(") && isNabla(token.items.at(-1)) && token.items.at(-2)?.text === "\\cdot")
    return operator("directional", numberIn(cursor, token.items.slice(0, -2), cursor.next()), factor(cursor));
  if (/^\\(Delta|triangle)$/.test(token.text) && !reading.declaresNumber("\\Delta") && !/^[_^]$/.test(next.text)) {
    const isLaplacian =
      mentionsField(reading, [next]) || (reading.usage?.fields === true && !/^[xyzt]$/.test(next.text));
    return isLaplacian && cursor.next() ? applied(cursor, "laplacian") : undefined;
  }
  const [word, length] = wordAt(cursor);
  const name = WORDS.get(word);
  if (!name) return undefined;
  cursor.at += length;
  return applied(cursor, name);
}
