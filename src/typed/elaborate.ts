// A claim and its types to claims in which every shape is known: one for each choice of conventions.

import type { Context } from "../context/context.js";
import { expandTyped } from "../context/expand.js";
import { declaredType, type Shape, type Structure, type Type, type Types } from "../context/types.js";
import { isNum, ONE } from "../expr/build.js";
import type { Claim, Expr, Problem } from "../expr/expr.js";
import { Undecided } from "../expr/limits.js";
import { isOperation, operator, transpose } from "../expr/operators.js";
import { toLatex } from "../expr/print.js";
import { same } from "../expr/serialize.js";
import { contains, nodes } from "../expr/traverse.js";
import { conjuncts } from "../kernel/conditions.js";
import { isRandom } from "../parse/known.js";
import { assumptionsOn, hasImaginaryUnit, isImaginaryRoot, isTyped } from "../parse/typed.js";
import type { Setting } from "./core/evaluator.js";
import { Inference } from "./core/inference.js";
import { SizeMismatch } from "./core/sizes.js";
import type { FieldLaw } from "./fields/formulas.js";
import { TYPING } from "./kinds.js";
import { alike } from "./scalar/typing.js";
import { inverseLaplaceDoubt, withoutInverseLaplace } from "./transforms/index.js";

const MAX_CONVENTIONS = 12;

export interface TypedClaim extends Problem, Setting {
  readonly shape: Shape;
  /** Names that take only whole values. */
  readonly counters: ReadonlySet<string>;
  readonly fieldLaws: ReadonlyMap<string, FieldLaw>;
  /** The conventions that it was read by. */
  readonly notes: readonly string[];
  readonly doubt?: string;
  /** Something in it has a law, which only the scalar checker knows. */
  readonly hasLaw: boolean;
  /** It was written with a Laplace or a Fourier transform. */
  readonly transformed: boolean;
}

/** The claim with its definitions expanded, and the assumptions that bear on it. */
export function problemOf(written: Claim, context: Context): Problem {
  const [lhs, rhs] = [written.lhs, written.rhs].map((side) => expandTyped(side, context)) as [Expr, Expr];
  const declared = [lhs, rhs].flatMap((side) => nodes(side)).flatMap((node) => declaredType(context.types, node) ?? []);
  const parts = [
    lhs,
    rhs,
    ...declared.flatMap(({ shape = [], normal = [], domain = [] }) => [...shape, ...normal, domain].flat()),
  ];
  const facts = assumptionsOn(parts, context).flatMap((fact) => conjuncts(expandTyped(fact, context)));
  return { lhs, relation: written.relation, rhs, facts };
}

const isIdentity = (e: Expr): boolean => isNum(e, 1) || (e.kind === "sym" && /^(I|\\mathbf\{I\})(_.*)?$/.test(e.name));

/** The structure that an equation such as A = A^T or ‖u‖ = 1 gives to a name. No random draw would meet it. */
function structureStated(fact: Expr): [name: string, Structure] | undefined {
  if (fact.kind !== "compare" || fact.op !== "=") return undefined;
  for (const [left, right] of [
    [fact.left, fact.right],
    [fact.right, fact.left],
  ] as const) {
    const a = nodes(left).find((node) => node.kind === "sym");
    if (!a) continue;
    const [turned, starred, length] = [transpose(a), operator("adjoint", a), operator("norm", a)];
    const product = (...factors: Expr[]): Expr => ({ kind: "mul", factors });
    const square = (base: Expr): Expr => ({ kind: "pow", base, exponent: { kind: "num", n: 2n, d: 1n } });
    const is = (e: Expr, ...forms: Expr[]): boolean =>
      forms.some((form) => same(isOperation(e, "norm") && e.label === "2" ? length : e, form));
    if (same(right, a) && is(left, turned, starred)) return [a.name, is(left, turned) ? "symmetric" : "Hermitian"];
    if (same(right, a) && is(left, square(a), product(a, a))) return [a.name, "idempotent"];
    if (isIdentity(right) && is(left, product(turned, a), operator("dot", a, a))) return [a.name, "orthogonal"];
    if (isIdentity(right) && is(left, product(starred, a), length, square(length), operator("inner", a, a)))
      return [a.name, "unitary"];
    if (is(left, turned, starred) && is(right, operator("inverse", a)))
      return [a.name, is(left, turned) ? "orthogonal" : "unitary"];
  }
  return undefined;
}

function fieldLawStated(fact: Expr): [string, FieldLaw][] {
  if (fact.kind !== "compare" || fact.op !== "=" || !(isNum(fact.right, 0) || isOperation(fact.right, "zeros")))
    return [];
  const field = isOperation(fact.left, "divergence", "curl") ? fact.left.args[0] : undefined;
  return field?.kind === "sym" && isOperation(fact.left, "divergence", "curl") ? [[field.name, fact.left.name]] : [];
}

/** A normal vector has the size of its parameters, and a covariance that is one name is positive definite. */
function withNormalLaws(at: Inference, context: Context): void {
  for (const [name, type] of at.used) {
    if (!type.normal) continue;
    const [mean, covariance] = type.normal.map((param) => expandTyped(param, context)) as [Expr, Expr];
    const self = { expr: { kind: "sym", name } as const, shape: type.shape ?? ([ONE, ONE] as const) };
    const [centre, spread] = [at.typed(isNum(mean, 0) ? operator("zeros") : mean), at.typed(covariance)];
    at.agree(self, centre, "a normal vector and its mean differ in size");
    at.agree(
      { expr: { kind: "covariance", left: self.expr, right: self.expr }, shape: [self.shape[0], self.shape[0]] },
      spread,
      "a covariance has the wrong size",
    );
    at.used.set(name, { ...type, normal: [centre.expr, spread.expr] });
    const matrix = covariance.kind === "sym" ? at.used.get(covariance.name) : undefined;
    if (matrix && covariance.kind === "sym" && !matrix.structure?.some((structure) => structure.startsWith("positive")))
      at.used.set(covariance.name, { ...matrix, structure: [...(matrix.structure ?? []), "positive definite"] });
  }
}

function elaborated(problem: Problem, at: Inference, context: Context): TypedClaim {
  const { lhs, relation, rhs } = withoutInverseLaplace(problem);
  if (lhs.kind === "num" && rhs.kind === "matrix")
    throw new Undecided("a numeral before a written-out vector may be its label");
  const [left, right] = alike(lhs, rhs, at, "the two sides differ in size");
  if (relation !== "=" && !at.isNumber(left))
    throw new Undecided("only equations between vectors or matrices are supported");
  const facts = problem.facts.map((fact) => {
    try {
      return at.number(fact);
    } catch (error) {
      throw error instanceof Undecided ? new Undecided(`in the assumption ${toLatex(fact)}, ${error.message}`) : error;
    }
  });
  withNormalLaws(at, context);
  at.doubt ??= inverseLaplaceDoubt(problem, context.assumptions);
  const stated = problem.facts.flatMap((fact) => [structureStated(fact) ?? []]).filter((pair) => pair.length > 0);
  const size = (e: Expr): Expr => at.sizes.size(expandTyped(e, context));
  const resolved = (e: Expr): Expr => at.sizes.resolved(e);
  const types = new Map(
    [...at.used].map(([name, type]): [string, Type] => {
      const structure = [
        ...(type.structure ?? []),
        ...stated.flatMap(([owner, added]) => (owner === name && type.shape ? [added!] : [])),
      ];
      return [
        name,
        {
          ...type,
          ...(type.shape && { shape: [size(type.shape[0]), size(type.shape[1])], structure }),
          ...(type.domain && { domain: size(type.domain) }),
          ...(type.normal && { normal: [resolved(type.normal[0]), resolved(type.normal[1])] }),
        },
      ];
    }),
  );
  const all = [left.expr, right.expr, ...facts];
  return {
    lhs: resolved(left.expr),
    relation,
    rhs: resolved(right.expr),
    facts: [...facts, ...at.implied].map(resolved),
    shape: [size(left.shape[0]), size(left.shape[1])],
    types,
    complex:
      all.some((e) => contains(e, isImaginaryRoot) && hasImaginaryUnit(context)) ||
      all.some((e) => at.isComplex(e) || contains(e, (node) => isOperation(node, "real", "imag", "argument"))),
    hasLaw: all.some((e) => isRandom(e, context)),
    counters: at.counters,
    fieldLaws: new Map(problem.facts.flatMap(fieldLawStated)),
    notes: [...at.choices.values()].map(({ notes, taken }) => notes[taken]!),
    transformed: [lhs, rhs].some((side) =>
      contains(side, (node) => isOperation(node, "laplace", "fourier", "inverseFourier")),
    ),
    ...(at.doubt && { doubt: at.doubt }),
  };
}

/** Every reading of the problem under `types`, the likeliest first. One that has no meaning is the error that says why. */
export function elaborate(problem: Problem, declared: Types, context: Context): (TypedClaim | Undecided)[] {
  const types =
    context.definitions.size === 0
      ? declared
      : new Map([...declared].map(([name, type]) => [name, withSizesExpanded(type, context)]));
  const plain = problem.facts.filter((fact) => !isTyped(fact, { ...context, types }));
  const results: (TypedClaim | Undecided)[] = [];
  const queue: ReadonlyMap<string, number>[] = [new Map()];
  for (const taken of queue) {
    if (results.length === MAX_CONVENTIONS) return [...results, new Undecided("the notation has too many readings")];
    const at = new Inference(TYPING, types, [problem.lhs, problem.rhs], plain, taken);
    try {
      results.push(elaborated(problem, at, context));
    } catch (error) {
      if (!(error instanceof Undecided)) throw error;
      results.push(error);
    }
    const settled = new Map(taken);
    for (const [kind, { notes }] of at.choices) {
      if (taken.has(kind)) continue;
      for (let other = 1; other < notes.length; other++) queue.push(new Map(settled).set(kind, other));
      settled.set(kind, 0);
    }
  }
  return results;
}

const withSizesExpanded = (type: Type, context: Context): Type =>
  type.shape ? { ...type, shape: [expandTyped(type.shape[0], context), expandTyped(type.shape[1], context)] } : type;

export const isMismatch = (reading: TypedClaim | Undecided): reading is SizeMismatch => reading instanceof SizeMismatch;
export const isClaim = (reading: TypedClaim | Undecided): reading is TypedClaim => !(reading instanceof Undecided);
