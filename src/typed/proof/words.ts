// Polynomials in matrices: sums of words, which do not commute, with coefficients that do.
import { isNum, ONE } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import type { Budget } from "../../expr/limits.js";
import * as C from "../value/complex.js";

export interface Letter {
  /** Equal keys mean equal matrices. */
  readonly key: string;
  readonly rows: Expr;
  readonly columns: Expr;
  /** The random things that it depends on. */
  readonly random: readonly string[];
  transposed(): Polynomial;
  conjugated(): Polynomial;
  /** What it is the inverse of, if it was made as one. */
  readonly inverts?: Polynomial;
}

/** The empty word is the identity, of whatever size its place needs. */
export type Word = readonly Letter[];

export interface Term {
  readonly word: Word;
  readonly coefficient: C.Complex;
}

export type Polynomial = readonly Term[];

export const keyOf = (word: Word): string => word.map(({ key }) => key).join(" ");
export const constant = (coefficient: C.Complex): Polynomial =>
  C.isZero(coefficient) ? [] : [{ word: [], coefficient }];
export const ofWord = (word: Word): Polynomial => [{ word, coefficient: C.real(ONE) }];
export const scaled = (p: Polynomial, factor: C.Complex): Polynomial =>
  p.map(({ word, coefficient }) => ({ word, coefficient: C.times(coefficient, factor) }));
export const negated = (p: Polynomial): Polynomial => scaled(p, C.negated(C.UNIT));

/** The product as it stands, with no rule applied. */
export const concatenated = (p: Polynomial, q: Polynomial): Polynomial =>
  p.flatMap((a) =>
    q.map((b) => ({ word: [...a.word, ...b.word], coefficient: C.times(a.coefficient, b.coefficient) })),
  );

/** Longer words come first. Every rule replaces a word by later ones, so rewriting ends. */
export const order = (a: Word, b: Word): number =>
  b.length - a.length || (keyOf(a) < keyOf(b) ? 1 : keyOf(a) > keyOf(b) ? -1 : 0);

export function sum(...parts: Polynomial[]): Polynomial {
  const terms = new Map<string, Term>();
  for (const { word, coefficient } of parts.flat())
    terms.set(keyOf(word), { word, coefficient: C.plus(terms.get(keyOf(word))?.coefficient ?? C.NOUGHT, coefficient) });
  return [...terms.values()].filter(({ coefficient }) => !C.isZero(coefficient)).sort((a, b) => order(a.word, b.word));
}

export const isNumberWord = (word: Word): boolean =>
  word.length > 0 && isNum(word[0]!.rows, 1) && isNum(word.at(-1)!.columns, 1);

/** Equations between words, applied from left to right. */
export class Rewriter {
  private readonly rules = new Map<string, Polynomial>();
  private longest = 0;

  /** `numberOf` gives the value of a word that is 1 by 1. */
  constructor(
    private readonly budget: Budget,
    private readonly numberOf: (word: Word) => C.Complex,
  ) {}

  /** Records that `zero` is 0, if its first word can be isolated without dividing by something that may vanish. */
  assume(zero: Polynomial): void {
    const [first, ...rest] = sum(zero);
    if (!first || first.word.length === 0 || !C.isRational(first.coefficient)) return;
    this.rules.set(keyOf(first.word), scaled(rest, C.negated(C.reciprocal(first.coefficient))));
    this.longest = Math.max(this.longest, first.word.length);
  }

  /** The word after one rule, if one applies. */
  step(word: Word): Polynomial | undefined {
    for (let length = Math.min(this.longest, word.length); length > 0; length--) {
      for (let at = 0; at + length <= word.length; at++) {
        const value = this.rules.get(keyOf(word.slice(at, at + length)));
        if (value) return value.map((term) => ({ ...term, word: word.toSpliced(at, length, ...term.word) }));
      }
    }
    return undefined;
  }

  reduced(word: Word): Polynomial {
    this.budget.spend(1 + word.length);
    const next = this.step(word);
    if (next) return sum(...next.map((term) => scaled(this.reduced(term.word), term.coefficient)));
    const end = word.findIndex(
      (letter, i) => isNum(letter.columns, 1) && word.slice(0, i + 1).some(({ rows }) => isNum(rows, 1)),
    );
    if (end < 0) return ofWord(word);
    const start = word.findLastIndex(({ rows }, i) => i <= end && isNum(rows, 1));
    return scaled(this.reduced(word.toSpliced(start, end + 1 - start)), this.numberOf(word.slice(start, end + 1)));
  }

  times(...factors: Polynomial[]): Polynomial {
    const pair = (p: Polynomial, q: Polynomial): Polynomial =>
      sum(
        ...p.flatMap((a) =>
          q.map((b) => scaled(this.reduced([...a.word, ...b.word]), C.times(a.coefficient, b.coefficient))),
        ),
      );
    return factors.reduce(pair, ofWord([]));
  }

  transposed(p: Polynomial): Polynomial {
    return sum(
      ...p.map(({ word, coefficient }) =>
        scaled(this.times(...word.map((letter) => letter.transposed()).reverse()), coefficient),
      ),
    );
  }

  conjugated(p: Polynomial): Polynomial {
    return sum(
      ...p.map(({ word, coefficient }) =>
        scaled(this.times(...word.map((letter) => letter.conjugated())), C.conjugate(coefficient)),
      ),
    );
  }
}
