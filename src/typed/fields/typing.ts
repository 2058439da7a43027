// Derivatives in vectors and matrices, and the operators of vector calculus. All become plain `derivative` nodes, in
// numerator layout: one row for each entry of the body, and one column for each entry of the variable.
import { declaredType, type Shape } from "../../context/types.js";
import { add, isNum, num, ONE, sym } from "../../expr/build.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { isOperation, operator } from "../../expr/operators.js";
import { contains, dependsOn, freeSymbols, nodes } from "../../expr/traverse.js";
import { asNumber, type Inference, type Typed } from "../core/inference.js";
import type { Typing } from "../core/kind.js";
import { flipped } from "../matrix/typing.js";

type Operation = ExprOf<"operator">;

const AXES = ["x", "y", "z"];
/** The point of a space whose dimension is a letter. */
export const POSITION = "\\mathbf{x}";
const CURVILINEAR = /^(r|s|\\(rho|theta|phi|varphi)|x_\d)$/;

const LAYOUTS = [
  "a gradient is a column, and a Jacobian has a row for each entry of the function",
  "derivatives are in denominator layout",
  "derivatives are in numerator layout",
];

const isField = (e: Expr, at: Inference): boolean =>
  e.kind === "sym" && declaredType(at.types, e)?.domain !== undefined;
const column = (of: Typed, at: Inference): Typed => (at.isVector(of) && at.sizes.isOne(of.shape[0]) ? flipped(of) : of);

/** The coordinates of a space of that dimension, or its one vector. */
function coordinates(dimension: Expr, at: Inference): string[] {
  const size = at.sizes.size(dimension);
  if (size.kind === "num" && size.n <= 3n) return AXES.slice(0, Number(size.n));
  at.local.set(POSITION, { shape: [size, ONE] });
  at.used.set(POSITION, { shape: [size, ONE] });
  return [POSITION];
}

/** A field with no arguments is taken at the position, and at the time if the claim has a derivative in it. */
function atPosition(e: ExprOf<"sym">, at: Inference): Typed | undefined {
  const domain = at.typeOf(e)?.domain;
  if (!domain) return undefined;
  const hasTime = at.sides.some((side) =>
    contains(side, (node) => node.kind === "derivative" && node.variable === "t"),
  );
  const names = isNum(domain, 1) ? ["t"] : [...coordinates(domain, at), ...(hasTime ? ["t"] : [])];
  return at.typed({ kind: "apply", name: e.name, args: names.map(sym) });
}

function inVariable(variable: string, body: Typed, at: Inference): Typed {
  const of = at.typed(sym(variable));
  if (of.expr.kind !== "sym" || at.typeOf(of.expr)?.random)
    throw new Undecided(`a derivative in ${variable} is not supported`);
  const node = ({ expr }: Typed): Expr => ({ kind: "derivative", variable, body: expr });
  if (at.isNumber(of)) return { expr: node(body), shape: body.shape };
  if (at.typeOf(of.expr)?.complex) throw new Undecided("a derivative in a complex vector or matrix is not supported");
  if (at.isNumber(body)) return { expr: node(body), shape: [of.shape[1], of.shape[0]] };
  if (!at.isVector(body) || !at.isVector(of))
    throw new Undecided("a derivative with more than two indices is not supported");
  const entries = column(body, at);
  return { expr: node(entries), shape: [entries.shape[0], of.shape[0]] };
}

function writtenBody({ variable, body }: ExprOf<"derivative">, at: Inference): Typed {
  const typed = at.typed(body);
  if (!dependsOn(typed.expr, variable) && !contains(body, (node) => isOperation(node, "entry"))) {
    if (body.kind === "sym" || body.kind === "apply")
      throw new Undecided(`nothing says how ${body.name} depends on ${variable}`);
    at.doubt ??= `nothing in this derivative is said to depend on ${variable}`;
  }
  if (
    at.typeOf(sym(variable))?.structure &&
    at.sides.some((side) => contains(side, (node) => isOperation(node, "diag", "hadamard")))
  )
    at.doubt ??= `the entries of ${variable} were varied one by one, without keeping its structure`;
  return typed;
}

/** `\partial f / \partial x_i`, where x is a vector. */
function inEntry(e: ExprOf<"derivative">, at: Inference): Typed | undefined {
  const [, letter, indices] = /^(.+)_\{?([i-n1-9](?:,?[i-n1-9])?)\}?$/.exec(e.variable) ?? [];
  const owners =
    letter && !at.types.has(e.variable)
      ? [letter, letter.toUpperCase()].flatMap((name) => [name, `\\mathbf{${name}}`])
      : [];
  const owner = owners.find((name) => at.types.get(name)?.shape && dependsOn(e.body, name));
  if (!owner) return undefined;
  const places = [...indices!.replace(",", "")].map((index) => (/\d/.test(index) ? num(Number(index)) : sym(index)));
  const whole = at.typed(sym(owner));
  if (places.length !== (at.isVector(whole) ? 1 : 2)) throw new Undecided(`${e.variable} is no entry of ${owner}`);
  for (const place of places) if (place.kind === "sym" && !at.bound.includes(place.name)) at.counters.add(place.name);
  return asNumber(operator("entry", inVariable(owner, asNumber(at.number(e.body)), at).expr, ...places.toReversed()));
}

function derivative(e: ExprOf<"derivative">, at: Inference): Typed {
  const body = writtenBody(e, at);
  const result = inVariable(e.variable, body, at);
  if (at.isNumber(at.typed(sym(e.variable)))) return result;
  const layout = at.choose("layout", ...LAYOUTS);
  return layout === 1 || (layout === 0 && at.isNumber(body)) ? flipped(result) : result;
}

/** What an operator acts on, and the variables that it is in. */
function operandOf(of: Expr, at: Inference, dimension?: Expr): [body: Typed, variables: string[]] {
  if (of.kind === "derivative" && !at.isNumber(at.typed(sym(of.variable)))) return [writtenBody(of, at), [of.variable]];
  if (of.kind === "derivative" && at.local.has(of.variable))
    throw new Undecided("a gradient needs a function of a vector");
  const body = at.typed(of);
  const field = nodes(body.expr)
    .map((node) => declaredType(at.types, node)?.domain)
    .find((domain) => domain && !isNum(domain, 1));
  const names = [...freeSymbols(body.expr)];
  const vector = names.find((name) => /^(\\(mathbf|vec)\{)?[xr]\}?$/.test(name) && at.typeOf(sym(name))?.shape);
  if (vector) return [body, [vector]];
  const curved = names.find((name) => CURVILINEAR.test(name));
  if (curved && !field) throw new Undecided(`∇ is taken in x, y and z; define ${curved} in terms of them`);
  if (field) return [body, coordinates(field, at)];
  if (!names.some((name) => AXES.includes(name))) throw new Undecided("nothing says in which variables this ∇ is");
  if (dimension) return [body, coordinates(dimension, at)];
  if (at.isVector(body)) return [body, coordinates(column(body, at).shape[0], at)];
  const inPlane =
    !at.sides.some((side) => dependsOn(side, "z")) && at.choose("space", "∇ is in x and y", "∇ is in x, y and z") === 0;
  return [body, AXES.slice(0, inPlane ? 2 : 3)];
}

function jacobian(body: Typed, variables: readonly string[], at: Inference): Typed {
  if (variables.length === 1) return inVariable(variables[0]!, body, at);
  if (!at.isNumber(body) && !at.isVector(body))
    throw new Undecided("a derivative with more than two indices is not supported");
  const entries = column(body, at);
  const shape: Shape = [entries.shape[0], num(variables.length)];
  return {
    expr: {
      kind: "matrix",
      columns: variables.length,
      entries: variables.map((name) => inVariable(name, entries, at).expr),
    },
    shape,
  };
}

function gradient({ args: [of] }: Operation, at: Inference): Typed {
  if (
    of!.kind === "derivative" &&
    !isField(of!.body, at) &&
    !at.local.has(of!.variable) &&
    at.isNumber(at.typed(sym(of!.variable))) &&
    !contains(of!.body, (node) => isField(node, at))
  )
    return derivative(of!, at);
  const [body, variables] = operandOf(of!, at);
  const result = jacobian(body, variables, at);
  // In a matrix, a gradient has that matrix's shape.
  if (!at.isVector(result) && at.isNumber(body)) return flipped(result);
  const layout = at.choose("layout", ...LAYOUTS);
  return layout === 1 || (layout === 0 && at.isNumber(body)) ? flipped(result) : result;
}

function ofVectorField(e: Operation, at: Inference, what: string): Typed {
  const [body, variables] = operandOf(e.args[0]!, at);
  if (at.isNumber(body)) at.mismatch(`only a vector field has ${what}`, body);
  const result = jacobian(body, variables, at);
  return at.sizes.unify(...result.shape)
    ? result
    : at.mismatch(`a field with ${what} needs one entry for each coordinate`, body);
}

function laplacian({ args: [of] }: Operation, at: Inference): Typed {
  const [body, variables] = operandOf(of!, at);
  const twice = (name: string, part: Typed): Typed => inVariable(name, inVariable(name, part, at), at);
  if (variables.length > 1) return { expr: add(...variables.map((name) => twice(name, body).expr)), shape: body.shape };
  const ofNumber = (part: Expr): Expr => operator("trace", twice(variables[0]!, asNumber(part)).expr);
  if (at.isNumber(body)) return asNumber(ofNumber(body.expr));
  const size = at.sizes.size(body.shape[0]);
  if (size.kind !== "num" || !at.isVector(body)) throw new Undecided("the Laplacian of a vector needs its size");
  const entries = Array.from({ length: Number(size.n) }, (_, i) => ofNumber(operator("entry", body.expr, num(i + 1))));
  return { expr: { kind: "matrix", columns: 1, entries }, shape: body.shape };
}

function directional(direction: Expr, of: Expr, at: Inference): Typed {
  const along = column(at.typed(direction), at);
  const [body, variables] = operandOf(of, at, along.shape[0]);
  const slopes = jacobian(body, variables, at);
  if (!at.sizes.unify(slopes.shape[1], along.shape[0]))
    at.mismatch("a direction needs one entry for each coordinate", along);
  return { expr: { kind: "mul", factors: [slopes.expr, along.expr] }, shape: [slopes.shape[0], ONE] };
}

export const typing: Typing = {
  sym: atPosition,
  derivative: (e, at) => inEntry(e, at) ?? derivative(e, at),
  gradient,
  divergence: (e, at) => asNumber(operator("trace", ofVectorField(e, at, "a divergence").expr)),
  curl: (e, at) => {
    const { expr, shape } = ofVectorField(e, at, "a curl");
    if (!at.sizes.unify(shape[0], num(3))) throw new Undecided("a curl is supported only in three dimensions");
    return { expr: operator("curl", expr), shape: [num(3), ONE] };
  },
  hessian: ({ args: [of] }, at) => {
    const [body, variables] = operandOf(of!, at);
    if (!at.isNumber(body)) at.mismatch("only a number has a Hessian", body);
    return jacobian(jacobian(body, variables, at), variables, at);
  },
  laplacian,
  directional: ({ args }, at) => directional(args[0]!, args[1]!, at),
  dot: ({ args: [a, b] }, at) =>
    isOperation(b, "gradient") && b.args[0]!.kind !== "derivative" && at.isVector(at.typed(b.args[0]!))
      ? directional(a!, b.args[0]!, at)
      : undefined,
};
