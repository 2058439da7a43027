// Every typed reading of a claim: each plausible guess at the undeclared names, under each convention.
import type { Context } from "../context/context.js";
import { declaredType, type Structure, type Type, type Types } from "../context/types.js";
import { compare, isNum, ONE, sym, ZERO } from "../expr/build.js";
import type { Claim, Expr, Problem } from "../expr/expr.js";
import { Undecided } from "../expr/limits.js";
import { isOperation, operator } from "../expr/operators.js";
import { same } from "../expr/serialize.js";
import { children, contains, freeSymbols, nodes } from "../expr/traverse.js";
import { isScalar, reach } from "../parse/known.js";
import { elaborate, isClaim, isMismatch, problemOf, type TypedClaim } from "./elaborate.js";
import { describeTypes, guessTypes, withConjugates } from "./guess.js";

/** How much less likely than the best guess one may be and still confirm a step, or still excuse it. */
const [LIKELY, PLAUSIBLE] = [0.55, 2.1];
const MAX_GUESSES = 6;

export interface TypedReading {
  readonly claim: TypedClaim;
  /** The guessed types and the conventions, in words. */
  readonly note: string;
  /** If not, it can excuse a failure but cannot confirm the step. */
  readonly likely: boolean;
}

export interface TypedReadings {
  readonly readings: readonly TypedReading[];
  /** A reading that is not understood, so that no failure of the others is final. */
  readonly obstacle?: string;
  /** With no reading: sizes that are declared and cannot agree. */
  readonly mismatch?: string;
}

function multipliesArrays({ lhs, rhs }: Problem, types: Types): boolean {
  const isMatrix = (node: Expr): boolean => !isNum(declaredType(types, node)?.shape?.[1] ?? ONE, 1);
  const isProduct = (node: Expr): boolean =>
    node.kind === "mul" && node.factors.filter((factor) => contains(factor, isMatrix)).length > 1;
  return contains(lhs, isProduct) || contains(rhs, isProduct);
}

/** Beside arrays or random things with no law, a normal variable is a normal vector of one entry. */
function withNormalLawsAsTypes({ lhs, rhs }: Claim, context: Context): Context {
  const reached = context.laws.size > 0 ? [lhs, rhs].flatMap((side) => reach(side, context).all) : [];
  const needsInstances = reached.some(
    (node) => declaredType(context.types, node)?.shape || declaredType(context.types, node)?.random,
  );
  if (!needsInstances || context.measures.size > 1) return context;
  const normal = [...context.laws].filter(([, { family }]) => family === "normal");
  const types = normal.map(([name, { params }]): [string, Type] => [
    name,
    { random: true, normal: [params[0]!, params[1]!] },
  ]);
  const laws = new Map([...context.laws].filter(([, { family }]) => family !== "normal"));
  return { ...context, laws, types: new Map([...context.types, ...types]) };
}

export function typedReadings(written: Claim, declared: Context): TypedReadings {
  const context = withNormalLawsAsTypes(written, declared);
  const stated = problemOf(written, context);
  const [conjugated, complex] = withConjugates(stated);
  const isDeclaredBar = [...freeSymbols(stated.lhs), ...freeSymbols(stated.rhs)].some(
    (name) => /^\\bar|\^\*$/.test(name) && context.types.has(name),
  );
  const problem = isDeclaredBar ? stated : conjugated;
  const hasDeclared = [...context.types.values()].some((type) => (type.complex || type.imaginary) && !type.inferred);
  const guesses = guessTypes(
    problem,
    context,
    complex.filter((name) => !isScalar(context, name) && (!hasDeclared || /^z/.test(name))),
  );
  const readings: TypedReading[] = [];
  let [best, taken] = [Infinity, 0];
  let [obstacle, mismatch]: (string | undefined)[] = [];
  for (const { types, cost } of guesses) {
    if (cost > best + PLAUSIBLE || taken === MAX_GUESSES) break;
    const results = elaborate(problem, types, context);
    const claims = results.filter(isClaim);
    const unsupported = results.find((result) => result instanceof Undecided && !isMismatch(result)) as
      | Undecided
      | undefined;
    if (readings.length === 0) obstacle ??= unsupported?.message;
    // Matrices that could not be checked as such must not be confirmed as numbers, which commute.
    if (readings.length === 0 && claims.length === 0 && unsupported && multipliesArrays(problem, types)) break;
    const isGuess = [problem.lhs, problem.rhs].some((side) =>
      contains(side, (node) => declaredType(types, node)?.inferred === true && !declaredType(types, node)?.imaginary),
    );
    const message = results.find(isMismatch)?.message;
    if (claims.length === 0) {
      if (isGuess && cost === guesses[0]!.cost && guesses[0]!.types === types)
        mismatch = `going by the notation, ${message}; declare the sizes`;
      else mismatch ??= message;
      continue;
    }
    [best, taken] = [Math.min(best, cost), taken + 1];
    for (const claim of claims)
      readings.push({
        claim,
        note: [...describeTypes(claim.types), ...claim.notes].join("; "),
        likely: cost <= best + LIKELY,
      });
  }
  if (readings.length > 0 || obstacle) return { readings, ...(obstacle && { obstacle }) };
  return mismatch?.startsWith("going by") ? { readings, obstacle: mismatch } : { readings, mismatch };
}

const keysOf = (side: Expr, { types }: Problem & Pick<TypedClaim, "types">): string =>
  [...types]
    .flatMap(([key, type]) =>
      type.inferred &&
      !type.imaginary &&
      contains(
        side,
        (node) => declaredType(types, node) === type && (node.kind !== "sym" || freeSymbols(side).has(key)),
      )
        ? [key]
        : [],
    )
    .join();

/** Why a failure under guessed types would not show that the author is wrong. */
export function guessedDoubt(claim: TypedClaim): string | undefined {
  const inferred = [...claim.types].filter(([, type]) => type.inferred && !type.imaginary).map(([name]) => name);
  const special = inferred.find((name) =>
    /\\hat\{\\(mathbf|vec)|\\mathbf\{\\hat|^(\\\w+\{)*e\}*_|^\\hat\{[nr]\}/.test(name),
  );
  if (special) return `${special} is not declared, and may be a unit vector`;
  const [described, { property } = {}] = [...claim.types].find(([, type]) => type.property) ?? [];
  if (property)
    return `it does not hold in general, and the text calls ${described} "${property}"; state that as an assumption`;
  const isGate = (node: Expr): boolean => isOperation(node, "matrixExponential", "kronecker", "pseudoinverse");
  if (inferred.length > 0 && (contains(claim.lhs, isGate) || contains(claim.rhs, isGate)))
    return "it does not hold for all matrices, but may for those that are meant; declare them";
  return keysOf(claim.lhs, claim) === keysOf(claim.rhs, claim)
    ? undefined
    : "an undeclared name stands on one side only, so this may be an equation rather than an identity; declare the types";
}

/** The claim under what an author often assumes without a word, each with its description. */
export function tacitVariants(claim: TypedClaim): [words: string, TypedClaim][] {
  const all = [claim.lhs, claim.rhs].flatMap((side) => nodes(side));
  const variant = (
    words: string,
    applies: (type: Type) => unknown,
    change: (type: Type, names: string[]) => Type,
    facts: Expr[] = [],
  ): [string, TypedClaim][] => {
    const names = [...claim.types].filter(([, type]) => type.inferred && applies(type)).map(([name]) => name);
    const types = new Map(
      [...claim.types].map(([name, type]) => [name, names.includes(name) ? change(type, names) : type]),
    );
    return names.length > 0
      ? [
          [
            `${names.join(", ")} ${names.length > 1 ? "are" : "is"} ${words}`,
            { ...claim, types, facts: [...claim.facts, ...facts] },
          ],
        ]
      : [];
  };
  const structured = (
    structure: Structure,
    applies: (type: Type) => unknown,
    words: string = structure,
  ): [string, TypedClaim][] =>
    variant(
      words,
      (type) => type.shape && !type.domain && !type.structure?.length && applies(type),
      (type) => ({ ...type, structure: [structure] }),
    );
  const matrices = [...claim.types].filter(
    ([, { shape, structure }]) => shape && !isNum(shape[1], 1) && !structure?.length,
  );
  const oneOrthogonal =
    matrices.length > 1
      ? matrices.flatMap(([, own]) => structured("unitary", (type) => type === own, "orthogonal"))
      : [];
  const meansShown = all.some((node) => node.kind === "expect" && declaredType(claim.types, node.of)?.random);
  const isCorrelated = all.some((node) => node.kind === "covariance" && !same(node.left, node.right));
  const random = [...claim.types].filter(
    ([name, type]) =>
      type.random &&
      type.inferred &&
      !/_[ijknt]$/.test(name) &&
      all.some((node) => node.kind === "sym" && node.name === name),
  );
  const centred = ([name, { shape }]: [string, Type]): Expr =>
    compare(
      { kind: "expect", of: sym(name) },
      "=",
      shape ? operator("zeros", ...shape) : { kind: "num", n: 0n, d: 1n },
    );
  const vectors = [...claim.types].flatMap(([name, { shape, inferred, domain, random }]) =>
    inferred && shape && isNum(shape[1], 1) && !domain && !random && all.some((node) => same(node, sym(name)))
      ? [sym(name)]
      : [],
  );
  const pairs = vectors
    .flatMap((u, i) => vectors.slice(i + 1).map((v) => [u, v] as const))
    .filter(([u, v]) => same(declaredType(claim.types, u)!.shape![0], declaredType(claim.types, v)!.shape![0]));
  // A product of two vectors that is written out is not taken to be 0.
  const isShown = (u: Expr, v: Expr): boolean =>
    all.some(
      (node) =>
        node.kind === "mul" &&
        [u, v].every((own) =>
          node.factors.some(
            (factor) => same(factor, own) || (children(factor).length === 1 && same(children(factor)[0]!, own)),
          ),
        ),
    );
  const perpendicular = pairs
    .filter(([u, v]) => !isShown(u, v))
    .map(([u, v]) => compare({ kind: "mul", factors: [operator("adjoint", u), v] }, "=", ZERO));
  const independent = (type: Type, names: string[]): Type => ({ ...type, independent: [names] });
  return [
    ...structured("positive definite", ({ shape }) => same(shape![0], shape![1]), "symmetric and positive definite"),
    ...structured("unitary", ({ shape }) => !isNum(shape![1], 1), "orthogonal"),
    ...oneOrthogonal,
    ...(perpendicular.length > 0 && perpendicular.length === pairs.length
      ? [
          ["the vectors are perpendicular", { ...claim, facts: [...claim.facts, ...perpendicular] }] as [
            string,
            TypedClaim,
          ],
        ]
      : []),
    ...(all.some((node) => isOperation(node, "norm"))
      ? []
      : structured("unitary", ({ shape }) => isNum(shape![1], 1), "of length 1")),
    ...(isCorrelated ? [] : variant("independent", (type) => type.random, independent)),
    ...(isCorrelated
      ? []
      : variant(
          "i.i.d.",
          (type) => type.random,
          (type, names) => ({ ...independent(type, names), identical: true }),
        )),
    ...(meansShown || isCorrelated || random.length === 0
      ? []
      : variant("independent, with mean 0", (type) => type.random, independent, random.map(centred))),
    ...(all.some((node) => isOperation(node, "real", "imag", "conjugate"))
      ? []
      : variant(
          "real",
          (type) => type.complex,
          (type) => ({ ...type, complex: false }),
        )),
  ];
}
