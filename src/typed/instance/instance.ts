// One concrete value of its type for each unknown of a claim.
import { declaredType, type Type, typeKey } from "../../context/types.js";
import { infinitySign, num, sym } from "../../expr/build.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { attempt, Undecided } from "../../expr/limits.js";
import { isOperation } from "../../expr/operators.js";
import { toLatex } from "../../expr/print.js";
import { children, contains, freeSymbols, nodes, substitute } from "../../expr/traverse.js";
import { findPoint } from "../../numeric/index.js";
import { type Draws, type Range, Rejected } from "../core/draws.js";
import { Evaluator, type Unknowns } from "../core/evaluator.js";
import type { TypedClaim } from "../elaborate.js";
import { drawFormula, type Formula, withOrders } from "../fields/formulas.js";
import { VALUES } from "../kinds.js";
import { drawMatrix } from "../matrix/structure.js";
import { drawSpace, type Unknown } from "../random/sample.js";
import { type Space, upperCase } from "../random/space.js";
import { conditioning } from "../random/typing.js";
import { isTrue } from "../scalar/values.js";
import * as M from "../value/matrix.js";
import * as R from "../value/real.js";

export const MAX_SIZE = 12;
const MAX_TERMS = 6;
const TRIES = 12;

export interface Plan {
  /** The size that each size letter takes if the assumptions allow, by its place among them. */
  readonly size: (place: number) => number;
  readonly rangeOf: (name: string) => Range;
  readonly seed: number;
}

const partsOf = ({ lhs, rhs, facts, types }: TypedClaim): Expr[] => [
  lhs,
  rhs,
  ...facts,
  ...[...types.values()].flatMap(({ normal = [] }) => normal),
];

/** The letters that sizes are made of. */
export function sizeLetters(claim: TypedClaim): string[] {
  const filled = partsOf(claim)
    .flatMap((part) => nodes(part))
    .flatMap((node) => (isOperation(node, "identity", "zeros", "ones") ? node.args : []));
  const sizes = [...claim.types.values()].flatMap(({ shape = [], domain = [] }) => [shape, domain].flat());
  return [...new Set([...sizes, ...filled].flatMap((size) => [...freeSymbols(size)]))];
}

/** A fact about real symbols alone. */
export const isPlain = (fact: Expr, { types }: TypedClaim): boolean =>
  !contains(
    fact,
    (node) =>
      ["operator", "apply", "matrix", "expect", "covariance"].includes(node.kind) ||
      declaredType(types, node) !== undefined,
  );

export function dependsOnOutcome(e: Expr, claim: TypedClaim): boolean {
  const isSampled = (name: string): boolean =>
    claim.types.get(upperCase(name))?.random === true && !claim.types.has(name);
  if (e.kind === "expect" || e.kind === "covariance")
    return conditioning(e.given)[1].length > 0 || [...freeSymbols(e)].some(isSampled);
  if (e.kind === "sum" && isOperation(e.lower, "whole"))
    return [...freeSymbols(e)].some((name) => dependsOnOutcome(sym(name), claim));
  if (e.kind === "sym" && isSampled(e.name)) return true;
  return declaredType(claim.types, e)?.random === true || children(e).some((child) => dependsOnOutcome(child, claim));
}

export class Instance implements Unknowns {
  /** By name; a term of a sequence is named as it is written. */
  readonly values = new Map<string, M.Matrix>();
  readonly formulas = new Map<string, Formula>();
  readonly at: Evaluator;
  space: Space | undefined;
  /** How many terms each random sequence has. */
  terms = 1;
  /** Whether a side is itself random, so that its value depends on the outcome. */
  readonly usesOutcome: boolean;

  constructor(
    readonly claim: TypedClaim,
    readonly draws: Draws,
    private readonly plan: Plan,
  ) {
    this.at = new Evaluator(VALUES, { ...claim, facts: [] }, this);
    this.usesOutcome = [claim.lhs, claim.rhs].some((side) => dependsOnOutcome(side, claim));
    this.drawNumbers();
    this.drawSpace();
  }

  symbol(name: string, type: Type | undefined, at: Evaluator): M.Matrix {
    const { space } = this;
    if (space?.variables.has(name)) return space.valueOf(name, at.outcome);
    if (!type && space?.nameOf(name)) return space.valueOf(name, space.observed);
    if (!this.values.has(name)) this.values.set(name, this.drawn(name, type));
    return this.values.get(name)!;
  }

  applied(e: ExprOf<"apply">, args: readonly M.Matrix[], at: Evaluator): M.Matrix {
    const type = declaredType(this.claim.types, e);
    if (!args.every((arg) => arg.entries.every(({ im }) => R.isZero(im))))
      throw new Undecided(`${e.name} of a complex number is not supported`);
    const point = args.flatMap(({ entries }) => entries.map(({ re }) => re));
    if (e.subscript && point.every(R.isClosed)) {
      const name = termName(e.name, point);
      if (type?.random && !this.space?.variables.has(name)) throw new R.NoValue(true);
      return this.symbol(name, type ?? {}, at);
    }
    if (e.subscript) throw new Undecided(`the terms of ${e.name} can be summed only between small whole limits`);
    const formula = this.formulaOf(e.name, type, point.length);
    const values = new Map(formula.params.map((name, i) => [name, point[i]!]));
    return M.mapParts(withOrders(formula, e.orders), (part) => R.folded(substitute(part, values)));
  }

  private formulaOf(name: string, type: Type | undefined, arity: number): Formula {
    const known = this.formulas.get(name);
    if (known && known.params.length !== arity)
      throw new Undecided(`${name} is used with different numbers of arguments`);
    if (known) return known;
    if (type?.random) throw new Undecided(`a random function such as ${name} is not supported`);
    const [rows = 1, columns = 1] = type?.shape?.map((size) => this.at.size(size)) ?? [];
    const decays = partsOf(this.claim).some((part) =>
      contains(
        part,
        (node) =>
          node.kind === "integral" &&
          (infinitySign(node.lower) !== 0 || (infinitySign(node.upper) !== 0 && !this.claim.transformed)),
      ),
    );
    const formula = drawFormula(
      { rows, columns, arity, complex: type?.complex === true, decays, law: this.claim.fieldLaws.get(name) },
      this.draws,
    );
    this.formulas.set(name, formula);
    return formula;
  }

  private drawn(name: string, type: Type = {}): M.Matrix {
    const [rows = 1, columns = 1] = type.shape?.map((size) => this.at.size(size)) ?? [];
    if (Math.max(rows, columns) > MAX_SIZE)
      throw new Undecided(`${name} is over the limit of ${MAX_SIZE} rows or columns`);
    return drawMatrix(rows, columns, type.complex === true, type.structure ?? [], this.draws, this.plan.rangeOf(name));
  }

  private holds(fact: Expr): boolean {
    return attempt(() => isTrue(this.at.real(fact))) === true;
  }

  /** The sizes and the real symbols, one after another, each within the facts that it completes. */
  private drawNumbers(): void {
    const { claim, draws, plan, values } = this;
    const [sizes, facts] = [sizeLetters(claim), claim.facts.filter((fact) => isPlain(fact, claim))];
    const isValue = (name: string): boolean =>
      claim.types.has(name) || claim.types.get(upperCase(name))?.random === true;
    const names = [
      ...new Set([
        ...sizes,
        ...partsOf(claim)
          .flatMap((part) => [...freeSymbols(part)])
          .filter((name) => !isValue(name)),
      ]),
    ];
    const isWhole = (name: string): boolean =>
      facts.some((fact) => fact.kind === "integer" && fact.of.kind === "sym" && fact.of.name === name);
    const candidate = (name: string, i: number): Expr => {
      if (sizes.includes(name)) return num(i === 0 ? plan.size(sizes.indexOf(name)) : [2, 3, 4, 5, 1, 6][(i - 1) % 6]!);
      if (isWhole(name))
        return num(draws.pick(draws.style === "generic" && i > 0 ? [2, 3, 4, 5] : [2, 1, 3, 0, 4, -1, -2, 3]));
      if (claim.counters.has(name)) return num(draws.pick(/^[ijk]$/.test(name) ? [1, 2, 1, 2, 3] : [2, 3, 1, 4]));
      return draws.numbers(i < 4 ? plan.rangeOf(name) : i % 2 ? "positive" : "below one")();
    };
    const fits = (name: string): boolean =>
      M.upTo(TRIES).some((i) => {
        values.set(name, M.ofReal(candidate(name, i)));
        const completed = facts.filter(
          (fact) => freeSymbols(fact).has(name) && [...freeSymbols(fact)].every((other) => values.has(other)),
        );
        return completed.every((fact) => this.holds(fact));
      });
    if (names.filter((name) => !fits(name)).length === 0) return;
    const small = sizes.flatMap((name): Expr[] => [
      { kind: "integer", of: sym(name) },
      { kind: "compare", op: "<=", left: sym(name), right: num(MAX_SIZE) },
      { kind: "compare", op: ">=", left: sym(name), right: num(1) },
    ]);
    const point = findPoint([...facts, ...small], [], plan.seed + draws.below(1000));
    if (!point) throw new Rejected();
    for (const [name, x] of Object.entries(point)) values.set(name, M.ofReal(R.decimal(x)));
    this.at.approximate ||= !facts.every((fact) => this.holds(fact));
  }

  private drawSpace(): void {
    const { claim, at } = this;
    const all = partsOf(claim).flatMap((part) => nodes(part));
    const random = [...claim.types].filter(([, type]) => type.random);
    if (random.length === 0) return;
    const terms = all.flatMap((node) =>
      node.kind === "apply" && node.subscript && declaredType(claim.types, node)?.random ? [node] : [],
    );
    const places = [
      ...terms.flatMap(({ args }) => args),
      ...all.flatMap((node) => (node.kind === "sum" || node.kind === "product" ? [node.upper] : [])),
    ];
    const known = places.filter((place) => [...freeSymbols(place)].every((name) => this.values.has(name)));
    this.terms = Math.max(1, ...known.map((place) => attempt(() => at.whole(place)) ?? 1));
    if (terms.length > 0 && this.terms > MAX_TERMS) throw new Rejected();
    // A law may have an atom at any number that the claim compares with.
    const isFixed = (e: Expr): boolean =>
      !contains(e, (node) => node.kind === "apply" || "variable" in node) &&
      [...freeSymbols(e)].every((name) => this.values.has(name));
    const marks = [claim.lhs, claim.rhs]
      .flatMap((side) => nodes(side))
      .flatMap((node) => (node.kind === "compare" ? [node.left, node.right] : []))
      .filter((e) => isFixed(e) && nodes(e).every(({ kind }) => kind !== "operator" && kind !== "matrix"));
    const draw = (name: string, type: Type): M.Matrix =>
      marks.length > 0 && !type.shape && this.draws.style === "special" && this.draws.below(2) === 1
        ? at.value(this.draws.pick(marks))
        : this.drawn(name, type);
    const unknowns = random.flatMap(([key, type]): Unknown[] => {
      const term = terms.find((node) => typeKey(claim.types, node) === key);
      const names = term ? M.upTo(this.terms).map((i) => termName(term.name, [num(i + 1)])) : [key];
      const entries = type.shape ? at.size(type.shape[0]) * at.size(type.shape[1]) : 1;
      const moments = type.normal && ([at.value(type.normal[0]), at.value(type.normal[1])] as const);
      return names.map((name) => ({ name, key, type, entries, moments, draw: () => draw(name, type) }));
    });
    this.space = drawSpace(
      unknowns,
      this.draws,
      all.some((node) => isOperation(node, "density")),
    );
    at.outcome = this.space.observed;
  }
}

export function termName(stem: string, indices: readonly Expr[]): string {
  const index = indices.map(toLatex).join(",");
  return `${stem}_${index.length > 1 ? `{${index}}` : index}`;
}
