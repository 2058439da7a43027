// Exact proofs of typed equations: by the normal form of words, or else entry by entry.
import { ZERO } from "../../expr/build.js";
import type { Expr, Problem } from "../../expr/expr.js";
import { attempt, Undecided } from "../../expr/limits.js";
import { contains, freeSymbols, replace } from "../../expr/traverse.js";
import { isZero, polynomialIn } from "../../kernel/index.js";
import type { TypedClaim } from "../elaborate.js";
import { isPlain } from "../instance/instance.js";
import { entriesOfClaim } from "../symbolic.js";
import * as R from "../value/real.js";
import { NormalForms } from "./normal.js";
import { negated, type Polynomial, sum } from "./words.js";

/** Whether the scalar kernel proves a problem, its domain included. */
export type Prover = (problem: Problem) => boolean;

const isRational = (e: Expr): boolean =>
  !contains(
    e,
    (node) =>
      !["num", "sym", "const", "add", "mul"].includes(node.kind) &&
      !(node.kind === "pow" && node.exponent.kind === "num" && node.exponent.d === 1n),
  );

/** Uses an assumed equation: between words as a rule, and between numbers to remove one atom. */
function assume(zero: Polynomial, forms: NormalForms, values: [string, Expr][]): void {
  const { rules, atoms } = forms.algebra;
  if (zero.some(({ word }) => word.length > 0)) {
    for (const variant of [
      zero,
      rules.transposed(zero),
      rules.conjugated(zero),
      rules.conjugated(rules.transposed(zero)),
    ])
      rules.assume(variant);
    return;
  }
  for (const part of zero.flatMap(({ coefficient }) => [coefficient.re, coefficient.im])) {
    const residual = values.reduce((e, [name, value]) => replace(e, name, value), part);
    for (const name of [...freeSymbols(residual)].filter((own) => atoms.has(own))) {
      const [rest, slope, ...higher] = polynomialIn(residual, name, []) ?? [];
      if (slope?.kind !== "num" || higher.length > 0) continue;
      values.push([name, R.over(R.minus(ZERO, rest!), slope)]);
      break;
    }
  }
}

function byWords(claim: TypedClaim, proves: Prover): string[] | undefined {
  const forms = new NormalForms(claim);
  const values: [string, Expr][] = [];
  for (const fact of claim.facts) {
    if (fact.kind === "compare" && fact.op === "=" && !isPlain(fact, claim))
      attempt(() => assume(sum(forms.of(fact.left), negated(forms.of(fact.right))), forms, values));
  }
  const { rules } = forms.algebra;
  const [left, right] = [claim.lhs, claim.rhs].map((side) => forms.of(side)).map((p) => rules.times(p)) as [
    Polynomial,
    Polynomial,
  ];
  const settled = (e: Expr): Expr => values.reduce((result, [name, value]) => replace(result, name, value), e);
  const facts = [...claim.facts.filter((fact) => isPlain(fact, claim)), ...forms.facts.map(settled)];
  const vanishes = (e: Expr): boolean =>
    isRational(e) ? isZero(e, facts) : proves({ lhs: e, relation: "=", rhs: ZERO, facts });
  const isProved = sum(left, negated(right)).every(({ coefficient }) =>
    [coefficient.re, coefficient.im].map(settled).every(vanishes),
  );
  const hasArrays = [...claim.types.values()].some(({ shape }) => shape);
  return isProved ? [...forms.used, hasArrays ? "multiply out, keeping the order of matrices" : "simplify"] : undefined;
}

function byEntries(claim: TypedClaim, proves: Prover): string[] | undefined {
  const size = [...claim.types.values()].reduce(
    (all, { shape = [] }) =>
      all + shape.reduce((count, side) => count * (side.kind === "num" ? Number(side.n) : Infinity), 1),
    0,
  );
  if (size > MAX_ENTRIES) throw new Undecided("there are too many entries");
  const { claims, facts } = entriesOfClaim({ ...claim, facts: claim.facts.filter((fact) => isPlain(fact, claim)) });
  return claims.every((entry) => proves({ ...entry, facts })) ? ["compare entry by entry", "simplify"] : undefined;
}

const MAX_ENTRIES = 40;

/** The steps of a proof, in the words of a report. */
export function proveTyped(claim: TypedClaim, proves: Prover): string[] | undefined {
  if (claim.relation !== "=" || claim.transformed) return undefined;
  return attempt(() => byWords(claim, proves)) ?? attempt(() => byEntries(claim, proves));
}
