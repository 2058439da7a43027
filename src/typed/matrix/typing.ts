// The shapes of sums, products, blocks and the functions of matrices.
import type { Shape } from "../../context/types.js";
import { add, isNum, MINUS_ONE, mul, num, ONE, sym, ZERO } from "../../expr/build.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { isOperation, labelled, operator, transpose } from "../../expr/operators.js";
import { same } from "../../expr/serialize.js";
import { contains, nodes } from "../../expr/traverse.js";
import { asNumber, type Inference, type Typed } from "../core/inference.js";
import type { Typing } from "../core/kind.js";
import { isFlexible, NUMBER } from "../core/sizes.js";
import { counting, flexibly } from "../scalar/typing.js";
import { conventionalArray, kroneckerDelta } from "./names.js";

type Operation = ExprOf<"operator">;

const joinedBy = (kind: "add" | "mul", parts: readonly Typed[]): Expr => {
  const exprs = parts.map(({ expr }) => expr);
  return exprs.length === 1 ? exprs[0]! : kind === "add" ? { kind, terms: exprs } : { kind, factors: exprs };
};

export const flipped = ({ expr, shape }: Typed): Typed => ({ expr: transpose(expr), shape: [shape[1], shape[0]] });
const column = (v: Typed, at: Inference): Typed => (at.sizes.isOne(v.shape[0]) && at.isVector(v) ? flipped(v) : v);

function sum({ terms }: ExprOf<"add">, at: Inference): Typed {
  const written = terms.map((term) => flexibly(term, at));
  const hasMatrix = written.some(
    (term) => !at.isNumber(term) && !at.isVector(term) && !isFlexible(at.sizes.size(term.shape[0])),
  );
  // Beside a matrix, a plain 1 is the identity.
  const parts = written.map((term) =>
    hasMatrix && (isNum(term.expr, 1) || isNum(term.expr, -1)) ? at.typed(mul(term.expr, operator("identity"))) : term,
  );
  for (const part of parts.slice(1)) at.agree(parts[0]!, part, "the terms of a sum differ in size");
  return { expr: joinedBy("add", parts), shape: parts[0]!.shape };
}

/** The product from the left. A row that does not fit starts a factor that is a number, as in A x^T y. */
export function multiplied(factors: readonly Typed[], at: Inference): Typed {
  const done: Typed[] = [];
  let shape: Shape = NUMBER;
  for (let i = 0; i < factors.length; i++) {
    const [factor, sofar] = [factors[i]!, { expr: done.length > 0 ? joinedBy("mul", done) : ONE, shape }];
    if (at.isNumber(sofar)) shape = factor.shape;
    else if (!at.isNumber(factor)) {
      const startsNumber = at.sizes.isOne(factor.shape[0]) && !at.sizes.isOne(shape[1]);
      const end = startsNumber
        ? factors.findIndex((later, j) => j > i && at.isVector(later) && at.sizes.isOne(later.shape[1]))
        : -1;
      if (end > 0) {
        done.push(multiplied(factors.slice(i, end + 1), at));
        i = end;
        continue;
      }
      if (!at.sizes.unify(shape[1], factor.shape[0])) at.mismatch("the factors of a product do not fit", sofar, factor);
      shape = [shape[0], factor.shape[1]];
    }
    done.push(factor);
  }
  return { expr: joinedBy("mul", done), shape };
}

const isKet = (e: Expr): boolean =>
  e.kind === "sym"
    ? e.name.startsWith("\\ket")
    : e.kind === "add"
      ? e.terms.every(isKet)
      : e.kind === "mul"
        ? isKet(e.factors.at(-1)!) && !e.factors.some(isBra)
        : isOperation(e, "kronecker") && e.args.every(isKet);
const isBra = (e: Expr): boolean =>
  (isOperation(e, "adjoint") && isKet(e.args[0]!)) || (isOperation(e, "kronecker") && e.args.every(isBra));

/** Two kets side by side, or two bras, are a tensor product. */
function withTensorProducts(factors: readonly Expr[]): Expr[] {
  const joined: Expr[] = [];
  for (const factor of factors) {
    const last = joined.at(-1);
    const isPair = last && [isKet, isBra].some((test) => test(last) && test(factor));
    joined.push(isPair ? operator("kronecker", joined.pop()!, factor) : factor);
  }
  return joined;
}

function power(e: ExprOf<"pow">, at: Inference): Typed {
  const { base, exponent } = e;
  const of = at.typed(base);
  if (at.isNumber(of)) return asNumber({ ...e, base: of.expr, exponent: at.number(exponent) });
  if (at.isVector(of)) {
    if (!isNum(exponent, 2)) throw new Undecided(`a power of a vector is not supported, and ${at.describe(of)}`);
    at.doubt ??= "the square of a vector may be taken entry by entry";
    return asNumber({ ...e, base: operator("norm", of.expr) });
  }
  at.square(of, isNum(exponent, -1) ? "an inverse" : "a power");
  if (isNum(exponent, -1)) return { expr: operator("inverse", of.expr), shape: of.shape };
  return { expr: operator("matrixPower", of.expr, counting(exponent, at)), shape: of.shape };
}

function blocks(e: ExprOf<"matrix">, at: Inference, transposed = false): Typed {
  const parts = e.entries.map((entry) => flexibly(entry, at));
  const isColumn =
    e.tuple &&
    !transposed &&
    parts.every((part) => at.sizes.isOne(part.shape[1]) || isNum(part.expr, 0) || isOperation(part.expr, "zeros")) &&
    at.choose("tuple", "(a, b) is a column", "(a, b) is a row") === 0;
  const columns = isColumn ? 1 : e.columns;
  const fault = "the blocks of a matrix do not fit";
  parts.forEach((part, i) => {
    const [inRow, inColumn] = [parts[i - (i % columns)]!, parts[i % columns]!];
    if (!at.sizes.unify(part.shape[0], inRow.shape[0])) at.mismatch(fault, inRow, part);
    if (!at.sizes.unify(part.shape[1], inColumn.shape[1])) at.mismatch(fault, inColumn, part);
  });
  // A line of zeros among numbers is one high.
  const ofNumbers = parts.every((part) => at.isNumber(part) || isOperation(part.expr, "zeros"));
  if (ofNumbers) for (const part of parts) for (const size of part.shape) at.sizes.unify(size, ONE);
  const height = add(...parts.filter((_, i) => i % columns === 0).map(({ shape }) => at.sizes.size(shape[0])));
  const width = add(...parts.slice(0, columns).map(({ shape }) => at.sizes.size(shape[1])));
  return {
    expr: {
      kind: "matrix",
      columns,
      entries: parts.map(({ expr }, i) => (ofNumbers && isNum(e.entries[i]!, 0) ? ZERO : expr)),
    },
    shape: [height, width],
  };
}

/** A tuple that is transposed is a row. */
function operand(e: Expr, at: Inference): Typed {
  return e.kind === "matrix" ? blocks(e, at, true) : at.typed(e);
}

function called(e: ExprOf<"call">, at: Inference): Typed | undefined {
  if (e.args.length !== 1) return undefined;
  const of = at.typed(e.args[0]!);
  if (at.isNumber(of) || isFlexible(at.sizes.size(of.shape[0]))) {
    for (const size of of.shape) at.sizes.unify(size, ONE);
    return asNumber({ ...e, args: [of.expr] });
  }
  if (e.name === "abs" && at.isVector(of)) return asNumber(operator("norm", of.expr));
  if (e.name === "abs") return asNumber(operator("determinant", at.square(of, "a determinant").expr));
  if (e.name === "exp" && !at.isVector(of))
    return { expr: operator("matrixExponential", at.square(of, "an exponential").expr), shape: of.shape };
  throw new Undecided(`${e.name} of a vector or a matrix is not supported, and ${at.describe(of)}`);
}

function vectorsOf({ args }: Operation, at: Inference): [Typed, Typed, boolean] {
  const [a, b] = args.map((arg) => at.typed(arg)) as [Typed, Typed];
  const isOuter = at.sizes.isOne(a.shape[1]) && b.expr.kind === "transpose" && at.sizes.isOne(b.shape[0]);
  return [a, b, at.isVector(a) && at.isVector(b) && !isOuter];
}

function dot(e: Operation, at: Inference): Typed {
  // In a·b c and in c a·b, the third vector is scaled by the product of the two beside the dot.
  const [before, after] = e.args.map((arg) => (arg.kind === "mul" ? arg.factors : [arg])) as [Expr[], Expr[]];
  const isColumn = (factor: Expr | undefined): boolean =>
    factor !== undefined && at.isVector(at.typed(factor)) && at.sizes.isOne(at.typed(factor).shape[1]);
  const crowded = (factors: readonly Expr[]): number =>
    factors.findIndex((factor, i) => i > 0 && isColumn(factor) && isColumn(factors[i - 1]));
  const [left, right] = [crowded(before), crowded(after)];
  if (right > 0)
    return at.typed(mul(operator("dot", e.args[0]!, mul(...after.slice(0, right))), ...after.slice(right)));
  if (left > 0) return at.typed(mul(...before.slice(0, left), operator("dot", mul(...before.slice(left)), e.args[1]!)));
  const [a, b, areVectors] = vectorsOf(e, at);
  if (!areVectors) return multiplied([a, b], at);
  const isOuter = at.sizes.isOne(a.shape[1]) && at.sizes.isOne(b.shape[0]) && b.expr.kind === "matrix";
  if (isOuter) return multiplied([a, b], at);
  const [u, v] = [column(a, at), column(b, at)];
  at.agree(u, v, "the factors of a dot product differ in size");
  return asNumber({ kind: "mul", factors: [transpose(u.expr), v.expr] });
}

function cross(e: Operation, at: Inference): Typed {
  const [a, b, areVectors] = vectorsOf(e, at);
  if (!areVectors || at.sizes.isOne(a.shape[0]) !== at.sizes.isOne(b.shape[0])) return multiplied([a, b], at);
  const [u, v] = [column(a, at), column(b, at)];
  if (![u, v].every(({ shape }) => at.sizes.unify(shape[0], num(3))))
    throw new Undecided(`a cross product needs vectors of size 3, but ${at.describe(u)}, and ${at.describe(v)}`);
  const product: Typed = { expr: operator("cross", u.expr, v.expr), shape: u.shape };
  return u === a ? product : flipped(product);
}

function inner({ args }: Operation, at: Inference): Typed {
  const [a, b] = args.map((arg) => column(at.typed(arg), at)) as [Typed, Typed];
  at.agree(a, b, "the arguments of an inner product differ in size");
  const isComplex = [...at.types.values()].some((type) => type.complex || type.imaginary);
  const second = isComplex && at.choose("inner", "⟨x, y⟩ conjugates x", "⟨x, y⟩ conjugates y") === 1;
  const [conjugated, plain] = second ? [b, a] : [a, b];
  return asNumber(operator("trace", { kind: "mul", factors: [operator("adjoint", conjugated.expr), plain.expr] }));
}

function norm(e: Operation, at: Inference): Typed {
  const of = column(at.typed(e.args[0]!), at);
  if (at.sizes.isOne(of.shape[1]))
    return asNumber(labelled("norm", /^[2F]$/.test(e.label ?? "") ? "" : (e.label ?? ""), of.expr));
  if (e.label === "1" || e.label === "\\infty") at.doubt ??= "this norm of a matrix may be taken entry by entry";
  const isSpectral =
    e.label === "2" || (!e.label && at.choose("norm", "‖A‖ is the spectral norm", "‖A‖ is the Frobenius norm") === 0);
  return asNumber(labelled("norm", isSpectral ? "2" : e.label === "F" ? "" : (e.label ?? ""), of.expr));
}

function entry(e: Operation, at: Inference): Typed {
  const [of, indices] = [at.typed(e.args[0]!), e.args.slice(1).map((index) => counting(index, at))];
  if (indices.length !== (at.isVector(of) ? 1 : 2) || at.isNumber(of))
    throw new Undecided(`this subscript names no entry, since ${at.describe(of)}`);
  return asNumber(operator("entry", of.expr, ...indices));
}

function diag(e: Operation, at: Inference): Typed {
  const { length } = e.args;
  if (length > 1) {
    const entries = e.args.flatMap((arg, i) => e.args.map((_, j) => (i === j ? arg : ZERO)));
    return at.typed({ kind: "matrix", columns: length, entries });
  }
  const of = column(at.typed(e.args[0]!), at);
  const [n] = of.shape;
  if (at.isNumber(of)) throw new Undecided("it is unclear which entries this diagonal matrix has");
  if (at.isVector(of)) return { expr: operator("diag", of.expr), shape: [n, n] };
  const entries = operator("diag", at.square(of, "a diagonal").expr);
  const asMatrix = at.choose("diag", "diag(A) is a vector", "diag(A) is a diagonal matrix") === 1;
  return asMatrix ? { expr: operator("diag", entries), shape: [n, n] } : { expr: entries, shape: [n, ONE] };
}

/** A sum with no limits runs over the entries that its index picks. */
function overEntries(e: ExprOf<"sum">, at: Inference): Typed | undefined {
  if (!isOperation(e.lower, "whole")) return undefined;
  const isIndex = (arg: Expr): boolean => same(arg, sym(e.variable));
  const picked = nodes(e.body).find(
    (node) => isOperation(node, "entry", "eigenvalue") && node.args.slice(1).some(isIndex),
  );
  if (picked?.kind !== "operator") return undefined;
  const of = column(at.typed(picked.args[0]!), at);
  return at.typed({ ...e, lower: ONE, upper: of.shape[picked.args.findIndex(isIndex) - 1]! });
}

const ofSquare =
  (what: string) =>
  (e: Operation, at: Inference): Typed =>
    asNumber({
      ...e,
      args: [at.square(at.typed(e.args[0]!), what).expr, ...e.args.slice(1).map((index) => counting(index, at))],
    });

/** A determinant whose first row is three vectors stands for their sum, weighted by its cofactors. */
function alongAxes(of: Expr, at: Inference): Typed | undefined {
  if (of.kind !== "matrix" || of.columns !== 3 || of.entries.length !== 9) return undefined;
  if (!of.entries.slice(0, 3).every((axis) => at.isVector(at.typed(axis)))) return undefined;
  const minor = (j: number): Expr =>
    operator("determinant", {
      kind: "matrix",
      columns: 2,
      entries: [3, 6].flatMap((row) => [1, 2].map((k) => of.entries[row + ((j + k) % 3)]!)),
    });
  return at.typed(add(...[0, 1, 2].map((j) => mul(minor(j), of.entries[j]!))));
}

function turned(e: Operation, at: Inference): Typed {
  const of = operand(e.args[0]!, at);
  return { expr: { ...e, args: [of.expr] }, shape: flipped(of).shape };
}

function filled(e: Operation, at: Inference, columns?: Expr): Typed {
  const rows = e.args[0] ?? at.sizes.flexible();
  const shape: Shape = [rows, e.args[1] ?? columns ?? at.sizes.flexible()];
  return { expr: { ...e, args: shape }, shape };
}

export const typing: Typing = {
  sym: conventionalArray,
  apply: (e, at) =>
    e.name === "\\delta" && e.subscript && e.args.length === 2 ? kroneckerDelta(e.args, at) : undefined,
  add: sum,
  mul: ({ factors }, at) =>
    multiplied(
      withTensorProducts(factors).map((factor) => at.typed(factor)),
      at,
    ),
  pow: power,
  call: called,
  matrix: (e, at) => blocks(e, at),
  sum: overEntries,
  transpose: ({ of }, at) => flipped(operand(of, at)),
  adjoint: turned,
  pseudoinverse: turned,
  inverse: ({ args }, at) => power({ kind: "pow", base: args[0]!, exponent: MINUS_ONE }, at),
  identity: (e, at) => {
    const size = e.args[0] ?? at.sizes.flexible();
    return { expr: operator("identity", size), shape: [size, size] };
  },
  zeros: (e, at) => filled(e, at),
  ones: (e, at) => {
    const isAlone =
      at.sides.some((side) => same(side, e)) ||
      !at.sides.some((side) => contains(side, ({ kind }) => kind === "transpose"));
    const isIdentity = isAlone && at.choose("one", "a bold 1 is a vector of ones", "a bold 1 is the identity") === 1;
    return isIdentity ? at.typed(operator("identity", ...e.args)) : filled(e, at, ONE);
  },
  trace: ofSquare("a trace"),
  determinant: (e, at) => alongAxes(e.args[0]!, at) ?? ofSquare("a determinant")(e, at),
  eigenvalue: ofSquare("eigenvalues"),
  rank: (e, at) => asNumber({ ...e, args: [at.typed(e.args[0]!).expr] }),
  vec: (e, at) => {
    const { expr, shape } = at.typed(e.args[0]!);
    return { expr: { ...e, args: [expr] }, shape: [mul(...shape), ONE] };
  },
  kronecker: (e, at) => {
    const [a, b] = e.args.map((arg) => at.typed(arg)) as [Typed, Typed];
    const areStates = e.args.every(isKet) || e.args.every(isBra) || e.args.every((arg) => arg.kind === "matrix");
    if (at.isVector(a) && at.isVector(b) && !areStates) at.doubt ??= "⊗ between vectors may be the outer product";
    return {
      expr: { ...e, args: [a.expr, b.expr] },
      shape: [mul(a.shape[0], b.shape[0]), mul(a.shape[1], b.shape[1])],
    };
  },
  hadamard: (e, at) => {
    const [a, b] = e.args.map((arg) => at.typed(arg)) as [Typed, Typed];
    at.agree(a, b, "the factors of an entrywise product differ in size");
    return { expr: { ...e, args: [a.expr, b.expr] }, shape: a.shape };
  },
  dot,
  cross,
  inner,
  norm,
  entry,
  diag,
};
