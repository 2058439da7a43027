// A claim whose sizes are all numerals, entry by entry: ordinary claims between real expressions.
import { declaredType, type Type } from "../context/types.js";
import { and, sym, ZERO } from "../expr/build.js";
import type { Claim, Expr } from "../expr/expr.js";
import { Undecided } from "../expr/limits.js";
import { isOperation } from "../expr/operators.js";
import { same } from "../expr/serialize.js";
import { contains } from "../expr/traverse.js";
import { Evaluator, type Unknowns } from "./core/evaluator.js";
import type { TypedClaim } from "./elaborate.js";
import { isPlain } from "./instance/instance.js";
import { VALUES } from "./kinds.js";
import * as C from "./value/complex.js";
import * as M from "./value/matrix.js";

export const realPartName = (name: string): string => `\\Re ${name}`;
export const imaginaryPartName = (name: string): string => `\\Im ${name}`;

/** A structure that is no linear condition on the entries is left out, so what holds of these holds of any. */
function entriesOf(name: string, type: Type | undefined, at: Evaluator, part: (name: string) => Expr): M.Matrix {
  if (type?.random) throw new Undecided("a random thing has no entries of its own");
  const [rows = 1, columns = 1] = type?.shape?.map((size) => at.size(size)) ?? [];
  const has = (pattern: RegExp): boolean => type?.structure?.some((structure) => pattern.test(structure)) === true;
  const own = (label: string): C.Complex =>
    type?.complex ? { re: part(realPartName(label)), im: part(imaginaryPartName(label)) } : C.real(part(label));
  const entry = (i: number, j: number): C.Complex => {
    if ((i > j && has(/diagonal|upper/)) || (i < j && has(/diagonal|lower/))) return C.NOUGHT;
    if (i >= j && has(/skew/)) return i === j ? C.NOUGHT : C.negated(entry(j, i));
    if (i > j && has(/^symmetric/)) return entry(j, i);
    const z = own(`(${name})_{${i + 1},${j + 1}}`);
    return i < j || !has(/Hermitian|positive/) ? z : i === j ? C.real(z.re) : C.conjugate(entry(j, i));
  };
  return rows * columns === 1 ? M.scalar(own(name)) : M.matrix(rows, columns, entry);
}

const SYMBOLS: Unknowns = {
  symbol: (name, type, at) => entriesOf(name, type, at, sym),
  applied: (e, args, at) => {
    const entries = args.flatMap((arg) => arg.entries);
    if (!entries.every(C.isReal)) throw new Undecided(`${e.name} of a complex number is not supported`);
    if (e.orders && entries.length !== args.length)
      throw new Undecided(`it is unclear in which entry ${e.name} is differentiated`);
    return entriesOf(e.name, declaredType(at.setting.types, e), at, (name) => ({
      ...e,
      name,
      args: entries.map(({ re }) => re),
    }));
  },
};

export interface Entries {
  readonly sides: readonly [M.Matrix, M.Matrix];
  /** One for each real or imaginary part of an entry that is not plainly the same on both sides, with its place. */
  readonly claims: readonly (Claim & { readonly part: number })[];
  readonly facts: readonly Expr[];
}

export function entriesOfClaim(claim: TypedClaim): Entries {
  const plain = new Evaluator(VALUES, { ...claim, facts: claim.facts.filter((fact) => isPlain(fact, claim)) }, SYMBOLS);
  const facts = claim.facts.flatMap((fact) => {
    const condition = and(plain.real(fact));
    return condition.kind === "and" ? condition.terms : [condition];
  });
  const at = new Evaluator(VALUES, { ...claim, facts }, SYMBOLS);
  const sides = [at.value(claim.lhs), at.value(claim.rhs)] as const;
  const [left, right] = sides.map(M.partsOf) as [Expr[], Expr[]];
  const isEquation = claim.relation === "=" || claim.relation === "approx";
  if (!isEquation && ![left[1]!, right[1]!].every((part) => same(part, ZERO)))
    throw new Undecided("only real numbers can be ordered");
  const parts = left.flatMap((lhs, part) => {
    const isTrivial = lhs.kind === "num" && same(lhs, right[part]!) && part > 0;
    return isTrivial ? [] : [{ lhs, relation: claim.relation, rhs: right[part]!, part }];
  });
  return { sides, claims: parts, facts };
}

/** Whether the unknowns are all numbers, so that the scalar checker can test every entry as it stands. */
export function hasOnlyNumbers({ types, lhs, rhs, transformed }: TypedClaim): boolean {
  const needsInstance = (node: Expr): boolean =>
    (transformed && node.kind === "apply") ||
    isOperation(node, "rank", "eigenvalue", "pseudoinverse", "matrixExponential");
  return (
    [...types.values()].every(({ shape, random, domain }) => !shape && !random && !domain) &&
    ![lhs, rhs].some((side) => contains(side, needsInstance))
  );
}
