// The algebra of matrices of any size: transposes, inverses, traces and determinants, as polynomials and atoms.
import type { Type } from "../../context/types.js";
import { isNum, sym, ZERO } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { Budget, Undecided } from "../../expr/limits.js";
import { same, serialize } from "../../expr/serialize.js";
import { freeSymbols } from "../../expr/traverse.js";
import { isZero } from "../../kernel/index.js";
import * as C from "../value/complex.js";
import * as R from "../value/real.js";
import {
  concatenated,
  constant,
  isNumberWord,
  keyOf,
  type Letter,
  negated,
  ofWord,
  type Polynomial,
  Rewriter,
  scaled,
  sum,
  type Word,
} from "./words.js";

const MAX_WORK = 60_000;

/** A real number that the kernel takes as a symbol. */
export interface Atom {
  readonly random: readonly string[];
  /** It is the trace of this word, which is real. */
  readonly trace?: Word;
  /** It is 0 or 1. */
  readonly isEvent?: boolean;
  /** It is the sum of this over so many terms of a sequence. */
  readonly summed?: { readonly term: Expr; readonly count: Expr };
}

const reversed = (word: Word): Word[] => [word, word.toReversed()];
const isSquare = ({ rows, columns }: Letter): boolean => same(rows, columns);

export class Algebra {
  readonly atoms = new Map<string, Atom>();
  readonly rules: Rewriter = new Rewriter(new Budget(MAX_WORK, "operations on words"), (word) =>
    this.atomOf("tr", word),
  );
  private readonly letters = new Map<string, Polynomial>();
  private readonly inverses: Letter[] = [];

  constructor(readonly complex: boolean) {}

  atom(key: string, about: Atom): Expr {
    if (!this.atoms.has(key)) this.atoms.set(key, about);
    return sym(key);
  }

  randomIn(e: Expr): string[] {
    return [...new Set([...freeSymbols(e)].flatMap((name) => this.atoms.get(name)?.random ?? []))];
  }

  randomOf(p: Polynomial): string[] {
    return p.flatMap(({ word, coefficient: { re, im } }) => [
      ...word.flatMap(({ random }) => random),
      ...this.randomIn(re),
      ...this.randomIn(im),
    ]);
  }

  vanishes({ re, im }: C.Complex): boolean {
    return [re, im].every((part) => R.isZero(part) || (part.kind !== "num" && isZero(part, [])));
  }

  trimmed(p: Polynomial): Polynomial {
    return sum(p).filter(({ coefficient }) => !this.vanishes(coefficient));
  }

  /** A declared matrix, with the rules that its structure gives. */
  named(name: string, type: Type, random: readonly string[]): Polynomial {
    const known = this.letters.get(name);
    if (known) return known;
    const has = (pattern: RegExp): boolean => type.structure?.some((structure) => pattern.test(structure)) === true;
    const [rows, columns] = type.shape!;
    const variant = (turned: boolean, barred: boolean): Polynomial => {
      if (barred && !type.complex) return variant(turned, false);
      if (turned && has(/^symmetric|diagonal/)) return variant(false, barred);
      if (turned && has(/skew/)) return negated(variant(false, barred));
      if (turned && has(/Hermitian|positive/)) return variant(false, !barred);
      const shape = turned ? { rows: columns, columns: rows } : { rows, columns };
      const key = `${name}${turned ? "ᵀ" : ""}${barred ? "*" : ""}`;
      return ofWord([
        {
          key,
          ...shape,
          random,
          transposed: () => variant(!turned, barred),
          conjugated: () => variant(turned, !barred),
        },
      ]);
    };
    const plain = variant(false, false);
    this.letters.set(name, plain);
    for (const [turned, barred] of [
      [false, false],
      [true, false],
      [false, true],
      [true, true],
    ] as const) {
      const own = variant(turned, barred);
      if (has(/idempotent/)) this.rules.assume(sum(concatenated(own, own), negated(own)));
      for (const conjugates of [...(has(/orthogonal/) ? [false] : []), ...(has(/unitary/) ? [true] : [])])
        if (!turned || same(rows, columns))
          this.rules.assume(sum(concatenated(variant(!turned, barred !== conjugates), own), negated(ofWord([]))));
    }
    return plain;
  }

  inverse(written: Polynomial, size: Expr): Polynomial {
    const p = this.trimmed(written);
    const [first] = p;
    if (!first) throw new Undecided("0 has no inverse");
    if (p.length === 1 && first.word.length !== 1 && first.word.every(isSquare))
      return scaled(
        this.rules.times(...first.word.map((letter) => this.inverse(ofWord([letter]), size)).reverse()),
        C.reciprocal(first.coefficient),
      );
    // Dividing by a coefficient that may be 0 would lose the places where the rest is still invertible.
    const scale = p.length === 1 || C.isRational(first.coefficient) ? C.reciprocal(first.coefficient) : C.UNIT;
    return scaled(this.inverseOfMonic(p.length === 1 ? ofWord(first.word) : scaled(p, scale), size), scale);
  }

  private inverseOfMonic(p: Polynomial, size: Expr): Polynomial {
    const { rules } = this;
    const [letter] = p.length === 1 && p[0]!.word.length === 1 ? p[0]!.word : [];
    if (letter?.inverts) return letter.inverts;
    const partners = letter ? [letter.transposed(), rules.conjugated(letter.transposed())] : [];
    const partner = partners.find(
      (other) => this.trimmed(sum(rules.times(other, p), negated(ofWord([])))).length === 0,
    );
    if (partner) return partner;
    const known = this.inverses.find(
      ({ inverts, rows }) => same(rows, size) && this.trimmed(sum(inverts!, negated(p))).length === 0,
    );
    if (known) return ofWord([known]);
    const made: Letter = {
      key: `inverse${this.inverses.length}`,
      rows: size,
      columns: size,
      random: this.randomOf(p),
      inverts: p,
      transposed: () => this.inverse(rules.transposed(p), size),
      conjugated: () => this.inverse(rules.conjugated(p), size),
    };
    this.inverses.push(made);
    for (const join of [(word: Word) => [...word, made], (word: Word) => [made, ...word]])
      rules.assume(
        sum(
          p.map((term) => ({ ...term, word: join(term.word) })),
          negated(ofWord([])),
        ),
      );
    return ofWord([made]);
  }

  /** The word that `word` becomes letter by letter, and its sign. Undefined if a letter becomes a sum. */
  private image(word: Word, change: (letter: Letter) => Polynomial): [Word, number] | undefined {
    const parts = word.map(change);
    const signs = parts.map(([term, more]) =>
      term && !more && C.isReal(term.coefficient) && term.word.length === 1
        ? Number(isNum(term.coefficient.re, 1)) - Number(isNum(term.coefficient.re, -1))
        : 0,
    );
    return signs.includes(0) ? undefined : [parts.map(([term]) => term!.word[0]!), signs.reduce((a, b) => a * b, 1)];
  }

  /** One name for all the spellings of a trace or a determinant: turned round, transposed, or conjugated. */
  private atomOf(head: "tr" | "det", word: Word): C.Complex {
    const spellings: { word: Word; key: string; sign: number; barred: boolean }[] = [];
    for (const [turned, base] of reversed(word).entries()) {
      const flipped = turned ? this.image(base, (letter) => letter.transposed()) : ([base, 1] as [Word, number]);
      const barred = flipped && this.complex ? this.image(flipped[0], (letter) => letter.conjugated()) : undefined;
      for (const [i, image] of [flipped, barred].entries()) {
        const sign = image ? image[1] * (i ? flipped![1] : 1) : 0;
        // The sign that a letter gives to a determinant depends on its size.
        if (!image || (head === "det" && sign < 0)) continue;
        const turns = isNumberWord(word)
          ? [image[0]]
          : image[0].map((_, k) => [...image[0].slice(k), ...image[0].slice(0, k)]);
        spellings.push(...turns.map((own) => ({ word: own, key: keyOf(own), sign, barred: i === 1 })));
      }
    }
    const least = spellings.reduce((a, b) => (b.key < a.key ? b : a));
    const partOf = (name: string, isImaginary: boolean): Expr => {
      const signs = new Set(
        spellings
          .filter(({ key }) => key === least.key)
          .map(({ sign, barred }) => (isImaginary && barred ? -sign : sign)),
      );
      if (signs.size > 1) return ZERO;
      const about = {
        random: word.flatMap(({ random }) => random),
        ...(head === "tr" && !this.complex && { trace: least.word }),
      };
      return R.times(
        { kind: "num", n: BigInt([...signs][0]!), d: 1n },
        this.atom(`${name}${head}(${least.key})`, about),
      );
    };
    return { re: partOf("", false), im: this.complex ? partOf("Im ", true) : ZERO };
  }

  trace(p: Polynomial, size: Expr): C.Complex {
    return C.total(p.map(({ word, coefficient }) => C.times(coefficient, this.traceOfWord(word, size))));
  }

  private traceOfWord(word: Word, size: Expr): C.Complex {
    if (word.length === 0) return C.real(size);
    for (let k = 1; k < word.length; k++) {
      const turned = [...word.slice(k), ...word.slice(0, k)];
      const shorter = this.rules.step(turned)?.every((term) => term.word.length < word.length);
      if (shorter || isNumberWord(turned)) return this.trace(this.rules.reduced(turned), turned[0]!.rows);
    }
    return this.atomOf("tr", word);
  }

  determinant(written: Polynomial, size: Expr): C.Complex {
    const p = this.trimmed(written);
    const [first] = p;
    if (!first) return C.NOUGHT;
    if (p.length > 1 || !C.isReal(first.coefficient)) {
      const key = (own: Polynomial): string =>
        own
          .map(({ word, coefficient }) => `${serialize(coefficient.re)} ${serialize(coefficient.im)} ${keyOf(word)}`)
          .join(" + ");
      const name = `det(${[key(p), key(this.rules.transposed(p))].sort()[0]}; ${serialize(size)})`;
      return {
        re: this.atom(name, { random: this.randomOf(p) }),
        im: this.complex ? this.atom(`Im ${name}`, { random: this.randomOf(p) }) : ZERO,
      };
    }
    const ofLetter = (letter: Letter): C.Complex =>
      letter.inverts ? C.reciprocal(this.determinant(letter.inverts, size)) : this.atomOf("det", [letter]);
    const factors = first.word.every(isSquare) ? first.word.map(ofLetter) : [this.atomOfProduct(first.word)];
    return factors.reduce(C.times, C.real(R.power(first.coefficient.re, size)));
  }

  /** A determinant of oblong factors, which cannot be turned round. */
  private atomOfProduct(word: Word): C.Complex {
    const [name, about] = [`det[${keyOf(word)}]`, { random: word.flatMap(({ random }) => random) }];
    return { re: this.atom(name, about), im: this.complex ? this.atom(`Im ${name}`, about) : ZERO };
  }
}

export const numberIn = (p: Polynomial): C.Complex => {
  if (p.some(({ word }) => word.length > 0)) throw new Undecided("a matrix stands where a number should");
  return C.total(p.map(({ coefficient }) => coefficient));
};

export const ofReal = (e: Expr): Polynomial => constant(C.real(e));
