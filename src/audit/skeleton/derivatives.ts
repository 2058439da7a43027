// Derivatives, differentials and gradients.
import { argumentOf, isBracket, spell, type Token, type Tokens } from "../../parse/tokens/token.js";
import { type Cursor, NOT_UNDERSTOOD } from "./cursor.js";
import { isPlainName, readName } from "./names.js";
import { isD } from "./operators.js";
import { freeNames, isSymbol, MATRIX, ROUGH, symbol, Term } from "./term.js";

const isOperator = (token: Token | undefined): boolean => isD(token) || token?.text === "\\partial";
const MAX_ORDER = 4;

export const derivativeOf = (body: Term, variable: Term, at?: Term | { from: number; to: number }, traits = 0): Term =>
  new Term("derivative", [body, variable], at, { traits });

function orderAt(cursor: Cursor): number {
  const order = cursor.peek()?.text === "^" ? Number(spell(argumentOf(cursor.next()))) : 1;
  if (!(order >= 1 && order <= MAX_ORDER)) throw NOT_UNDERSTOOD;
  return order;
}

/** The variables of `\partial x^2 \partial y`. In a first derivative, `\partial \sigma^2` is one variable. */
function variablesIn(cursor: Cursor, order: number): Term[] {
  const variables: Term[] = [];
  while (!cursor.done) {
    if (!isOperator(cursor.next())) throw NOT_UNDERSTOOD;
    const early = orderAt(cursor);
    const variable = order === 1 || isBracket(cursor.peek()) ? cursor.grammar.factor(cursor) : readName(cursor);
    variables.push(...Array<Term>(early * orderAt(cursor)).fill(variable));
  }
  if (variables.length !== order) throw NOT_UNDERSTOOD;
  return variables;
}

/** After an operator, a bracket may be all that it acts on, or the first factor of that. */
function bodyAfter(cursor: Cursor): Term {
  const start = cursor.at;
  if (!isBracket(cursor.peek())) return cursor.grammar.product(cursor);
  const first = cursor.grammar.factor(cursor);
  const isAlone = cursor.done || /^(?:[-+|]|\\(?:pm|mp))$/.test(cursor.peek()!.text);
  if (isAlone || !cursor.choose("argument", first.name === "transpose")) return first;
  cursor.at = start;
  return cursor.grammar.product(cursor);
}

/** The derivative that a fraction spells, if it spells one. The cursor stands after the fraction. */
export function leibniz(cursor: Cursor, start: number, top: Tokens, bottom: Tokens): Term | undefined {
  if (!isOperator(top[0]) || !isOperator(bottom[0]) || bottom.length < 2) return undefined;
  if (bottom.some(({ text }) => text === "+" || text === "-") || top[1]?.text === "_") return undefined;
  const order = top[1]?.text === "^" ? spell(argumentOf(top[1])) : "";
  if (top[0]!.text === "d" && !order && bottom[1]!.text === "^") return undefined;
  if (/[a-z]/.test(order) && !cursor.done && top.length === 2) {
    const name = spell(cursor.tokens.slice(start, cursor.at));
    return new Term("name", [bodyAfter(cursor)], cursor.since(start), { name, traits: ROUGH });
  }
  const above = cursor.over(top.slice(1));
  const variables = variablesIn(cursor.over(bottom, "all"), orderAt(above));
  const body = above.done ? bodyAfter(cursor) : cursor.grammar.sum(above);
  // `\frac{\partial f}{\partial x}(a, b)` is the derivative at a point.
  const point = cursor.peek();
  const isAtPoint =
    isSymbol(body) && point?.text === "(" && !point.items!.some(({ text }) => text === "+" || text === "-");
  const term = variables.reduce((inner, variable) => derivativeOf(inner, variable, cursor.since(start)), body);
  if (!isAtPoint) return term;
  const isGeneral = point.items!.some((token) => spell([token]) === variables[0]!.name);
  cursor.next();
  return isGeneral ? term : symbol(spell(cursor.tokens.slice(start, cursor.at)), cursor.since(start));
}

/** `\partial_x f` and `\nabla_\theta f`. A gradient is modelled in one dimension. */
export function readGradient(cursor: Cursor): Term {
  const start = cursor.at;
  const isPartial = cursor.next().text === "\\partial";
  const { below, above } = cursor.scripts();
  const product = cursor.take("\\cdot") ?? cursor.take("\\times");
  const body = product || !below ? cursor.grammar.factor(cursor) : bodyAfter(cursor);
  const at = cursor.since(start);
  const written = below && cursor.read(below, "all");
  const names = freeNames(body);
  const coordinate = names.find(
    ({ count, parts }) =>
      count === 1 && parts.length === 1 && written?.op === "number" && parts[0]!.key === written.key,
  );
  const variable = coordinate ?? written ?? names.find((name) => name.op === "name" && name.args.length === 1)?.args[0];
  const traits = isPartial ? 0 : MATRIX | ROUGH;
  const order = above ? Number(spell(above)) : 1;
  if (product || variable?.op !== "name" || !(order === 1 || order === 2)) {
    const head = spell(cursor.tokens.slice(start, cursor.at).filter((token) => token.to <= body.from));
    const name = head.replace(/^\\\w+\{\\nabla\}/, "\\nabla");
    return new Term("name", [body], at, { name, traits: traits | ROUGH });
  }
  const first = derivativeOf(body, variable, at, traits);
  return order === 1 ? first : derivativeOf(first, variable, at, traits);
}

export function startsDifferential(cursor: Cursor): boolean {
  const [d, next] = [cursor.peek()!, cursor.peek(1)];
  if (!isD(d) || !next) return false;
  if (d.text !== "d") return isPlainName(next) || isBracket(next);
  const { spelling } = cursor.setting;
  const isCommon = /\\int|\\frac\{d.*\}\{d|^d[A-Za-z\\].*=.*d[A-Za-z\\]|(?<!\\[a-z]*)d[txyzW]/.test(spelling);
  return (isPlainName(next) || (next.text === "(" && /dt/.test(spelling))) && cursor.choose("differential", isCommon);
}

export function readDifferential(cursor: Cursor): Term {
  const start = cursor.at;
  cursor.next();
  const body = isBracket(cursor.peek()) ? cursor.read(cursor.next().items!) : readName(cursor);
  return new Term("differential", [body], cursor.since(start));
}
