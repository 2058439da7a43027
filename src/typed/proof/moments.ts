// Expectations by linearity and independence. What is left is an atom: the moment of one monomial.
import type { Types } from "../../context/types.js";
import { add, mul, num, ONE } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { same } from "../../expr/serialize.js";
import { areIndependent } from "../random/sample.js";
import * as C from "../value/complex.js";
import { upTo } from "../value/matrix.js";
import * as R from "../value/real.js";
import { type Algebra, numberIn } from "./algebra.js";
import {
  concatenated,
  constant,
  isNumberWord,
  keyOf,
  type Letter,
  ofWord,
  type Polynomial,
  scaled,
  sum,
  type Word,
} from "./words.js";

const MAX_MONOMIALS = 2000;
const MAX_SUMS = 4;

/** The name of the term of the sequence `key` at an index. The index of a sum is `#`. */
export const termAt = (key: string, index: string): string => `${key}⟨${index}⟩`;
const keyIn = (name: string): string => name.replace(/⟨.*⟩$/, "");
const indexIn = (name: string): string | undefined => /⟨(.*)⟩$/.exec(name)?.[1];

export type Monomial = readonly [factor: Expr, atoms: readonly string[]];

/** `e` as a polynomial in the atoms that pass `test`. */
export function monomials(e: Expr, test: (part: Expr) => boolean): Monomial[] {
  if (!test(e)) return [[e, []]];
  if (e.kind === "sym") return [[ONE, [e.name]]];
  if (e.kind === "add") return e.terms.flatMap((term) => monomials(term, test));
  const isPower =
    e.kind === "pow" && e.exponent.kind === "num" && e.exponent.d === 1n && e.exponent.n > 0n && e.exponent.n < 9n;
  const factors =
    e.kind === "mul"
      ? e.factors
      : isPower
        ? upTo(Number((e.exponent as Expr & { n: bigint }).n)).map(() => e.base)
        : undefined;
  if (!factors) throw new Undecided("this is no polynomial");
  return factors
    .map((factor) => monomials(factor, test))
    .reduce((all, next) => {
      if (all.length * next.length > MAX_MONOMIALS) throw new Undecided("the polynomial is too long");
      return all.flatMap(([a, left]) => next.map(([b, right]): Monomial => [R.times(a, b), [...left, ...right]]));
    });
}

/** Every way to part a list into blocks. */
function partitions<T>([first, ...rest]: readonly T[]): T[][][] {
  if (first === undefined) return [[]];
  return partitions(rest).flatMap((blocks) => [
    [[first], ...blocks],
    ...blocks.map((block, i) => blocks.with(i, [first, ...block])),
  ]);
}

export class Moments {
  constructor(
    private readonly algebra: Algebra,
    private readonly types: Types,
  ) {}

  private readonly isRandom = (e: Expr): boolean => this.algebra.randomIn(e).length > 0;

  of(p: Polynomial): Polynomial {
    const parts = p.flatMap(({ word, coefficient }) =>
      (
        [
          [coefficient.re, C.UNIT],
          [coefficient.im, C.I],
        ] as const
      ).flatMap(([part, unit]) =>
        R.isZero(part)
          ? []
          : monomials(part, this.isRandom).map(([factor, atoms]) =>
              scaled(this.ofTerm(atoms, word), C.scaled(unit, factor)),
            ),
      ),
    );
    return sum(...parts);
  }

  private ofTerm(atoms: readonly string[], word: Word): Polynomial {
    const { rules } = this.algebra;
    const [first, last] = [
      word.findIndex(({ random }) => random.length > 0),
      word.findLastIndex(({ random }) => random.length > 0),
    ];
    if (first < 0) return rules.times(constant(this.ofAtoms(atoms)), ofWord(word));
    const core = word.slice(first, last + 1);
    const own = this.randomOf(atoms);
    const split = core.findIndex(
      (_, i) =>
        i > 0 &&
        this.areApart(
          core.slice(0, i).flatMap(({ random }) => random),
          core.slice(i).flatMap(({ random }) => random),
        ),
    );
    const middle =
      atoms.length > 0 &&
      this.areApart(
        own,
        core.flatMap(({ random }) => random),
      )
        ? scaled(this.ofTerm([], core), this.ofAtoms(atoms))
        : atoms.length === 0 && split > 0
          ? rules.times(this.ofTerm([], core.slice(0, split)), this.ofTerm([], core.slice(split)))
          : ofWord([this.letterOf(atoms, core)]);
    return rules.times(ofWord(word.slice(0, first)), middle, ofWord(word.slice(last + 1)));
  }

  private letterOf(atoms: readonly string[], core: Word): Letter {
    const { rules } = this.algebra;
    const after = (p: Polynomial): Polynomial =>
      sum(
        ...p.map(({ word, coefficient }) =>
          this.of(
            scaled(ofWord(word), C.scaled(coefficient, mul(...atoms.map((name): Expr => ({ kind: "sym", name }))))),
          ),
        ),
      );
    return {
      key: `E[${atoms.toSorted().join(" ")}; ${keyOf(core)}]`,
      rows: core[0]!.rows,
      columns: core.at(-1)!.columns,
      random: [],
      transposed: () => after(rules.transposed(ofWord(core))),
      conjugated: () => after(rules.conjugated(ofWord(core))),
    };
  }

  private randomOf(atoms: readonly string[]): string[] {
    return [...new Set(atoms.flatMap((name) => this.algebra.atoms.get(name)!.random))];
  }

  /** Whether two sets of random things lie in one list of independent ones, and do not overlap. */
  private areApart(left: readonly string[], right: readonly string[]): boolean {
    const keys = [...left, ...right].map(keyIn);
    const differ = (a: string, b: string): boolean =>
      keyIn(a) !== keyIn(b) || (a !== b && [a, b].every((name) => /^\d+$/.test(indexIn(name) ?? "")));
    const isListed = (this.types.get(keys[0] ?? "")?.independent ?? []).some((list) =>
      keys.every((key) => list.includes(key)),
    );
    return isListed && left.every((a) => right.every((b) => differ(a, b)));
  }

  private ofAtoms(written: readonly string[]): C.Complex {
    const { algebra } = this;
    const atoms = written.filter((name, i) => !algebra.atoms.get(name)!.isEvent || written.indexOf(name) === i).sort();
    if (atoms.length === 0) return C.UNIT;
    if (atoms.some((name) => algebra.atoms.get(name)!.summed)) return C.real(this.ofSums(atoms));
    for (const name of this.randomOf(atoms)) {
      const [own, rest] = [true, false].map((has) =>
        atoms.filter((atom) => algebra.atoms.get(atom)!.random.includes(name) === has),
      ) as [string[], string[]];
      if (rest.length > 0 && this.areApart(this.randomOf(own), this.randomOf(rest)))
        return C.times(this.ofAtoms(own), this.ofAtoms(rest));
    }
    const [word, second] = atoms.map((name) => algebra.atoms.get(name)!.trace);
    if (word && atoms.length === 1) return this.ofTrace(word);
    const pair = word && second && atoms.length === 2 ? this.ofTwoForms(word, second) : undefined;
    if (pair) return pair;
    // Terms with one law have the same moments, whatever their index.
    const [only, other] = this.randomOf(atoms);
    const text = atoms.join(" ");
    const isAnyTerm = !other && indexIn(only!) !== undefined && this.types.get(keyIn(only!))?.identical;
    return C.real(algebra.atom(`E[${isAnyTerm ? text.replace(/⟨[^⟩]*⟩/g, "⟨#⟩") : text}]`, { random: [] }));
  }

  /** The word is turned round until its random letters stand together, as in E[x'Ax] = tr(A E[xx']). */
  private ofTrace(word: Word): C.Complex {
    const turns = word
      .map((_, k) => [...word.slice(k), ...word.slice(0, k)])
      .filter(([first]) => first!.random.length > 0);
    const reach = (turn: Word): number =>
      2 * turn.findLastIndex(({ random }) => random.length > 0) + Number(same(turn[0]!.rows, ONE));
    const best = turns.reduce((a, b) => (reach(b) < reach(a) ? b : a));
    return this.algebra.trace(this.ofTerm([], best), best[0]!.rows);
  }

  /** Two numbers with a random letter at an end, as in E[(a'x)(b'x)] = a' E[xx'] b. */
  private ofTwoForms(first: Word, second: Word): C.Complex | undefined {
    const { rules } = this.algebra;
    const facing = (word: Word, end: number): Polynomial | undefined =>
      isNumberWord(word) && word.filter(({ random }) => random.length > 0).length === 1
        ? word.at(end)!.random.length > 0
          ? ofWord(word)
          : word.at(-1 - end)!.random.length > 0
            ? word
                .map((letter) => letter.transposed())
                .reverse()
                .reduce(concatenated)
            : undefined
        : undefined;
    const [left, right] = [facing(first, -1), facing(second, 0)];
    const [term, more] = left && right ? concatenated(left, right) : [];
    if (!term || more) return undefined;
    const at = term.word.findIndex(({ random }) => random.length > 0);
    const mean = rules.times(
      ofWord(term.word.slice(0, at)),
      this.ofTerm([], term.word.slice(at, at + 2)),
      ofWord(term.word.slice(at + 2)),
    );
    return C.times(term.coefficient, numberIn(mean));
  }

  /** A product of sums over one i.i.d. sequence, by which of their indices coincide. */
  private ofSums(atoms: readonly string[]): Expr {
    const sums = atoms.map((name) => this.algebra.atoms.get(name)!.summed);
    const keys = [...new Set(this.randomOf(atoms).map(keyIn))];
    const type = this.types.get(keys[0]!);
    if (
      sums.length > MAX_SUMS ||
      keys.length > 1 ||
      !type?.identical ||
      !areIndependent(type, keys[0]!) ||
      sums.some((own) => !own || !same(own.count, sums[0]!.count))
    )
      throw new Undecided("the moments of this sum are not known");
    const ways = (blocks: number): Expr => mul(...upTo(blocks).map((k) => add(sums[0]!.count, num(-k))));
    const moment = (block: readonly Expr[]): Expr =>
      C.total(this.of(constant(C.real(mul(...block)))).map(({ coefficient }) => coefficient)).re;
    return add(
      ...partitions(sums.map((own) => own!.term)).map((blocks) => mul(ways(blocks.length), ...blocks.map(moment))),
    );
  }
}
