// The value of a skeleton, once lowered, in an instance.
import { freeNames, MATRIX, type Term } from "../skeleton/term.js";
import { type Complex, complex, FUNCTIONS, UNDEFINED } from "./complex.js";
import type { Instance } from "./instance.js";
import type { Model } from "./model.js";
import {
  conjugate,
  crossProduct,
  determinant,
  digest,
  isMatrix,
  negated,
  powerOf,
  productOf,
  quotientOf,
  sizeOf,
  sumOf,
  trace,
  transposed,
  type Value,
} from "./value.js";

interface Binding {
  readonly key: string;
  readonly value: Value;
  readonly outer: Binding | undefined;
}

/** The most nodes that one evaluation visits. */
const MAX_WORK = 4000;
const MAX_TERMS = 260;
/** Under an infinite sum an arbitrary sequence ends here, so that shifting its index is exact. */
const SUPPORT = 6;
/** Stands for an infinite limit of integration: the algebra of integrals holds for any limit. */
const FAR = 2.37;
const OUTCOMES = 3;

/** Half of the Gauss-Legendre rule of 12 points. */
const GAUSS: readonly (readonly [number, number])[] = [
  [0.1252334085114689, 0.2491470458134028],
  [0.3678314989981802, 0.2334925365383548],
  [0.5873179542866175, 0.2031674267230659],
  [0.7699026741943047, 0.1600783285433462],
  [0.9041172563704749, 0.1069393259953184],
  [0.9815606342467192, 0.0471753363865118],
];
const COARSE: readonly (readonly [number, number])[] = [[0.5773502691896257, 1]];

/** The nodes that may still be visited. Once it is spent, every value is undefined. */
export interface Budget {
  left: number;
}

export class Evaluator {
  /** If set, it is filled with the arbitrary value of each name that is looked up. */
  unknowns: Map<number, Term> | undefined;
  private floor = 0;
  private instance!: Instance;
  private bindings: Binding | undefined;
  private outcome = -1;
  private inIndex = false;
  private integrals = 0;

  constructor(
    private readonly model: Model,
    private readonly budget: Budget,
  ) {}

  at(term: Term, instance: Instance): Value {
    this.instance = instance;
    this.floor = Math.max(0, this.budget.left - MAX_WORK);
    const value = this.value(term);
    return this.isSpent ? UNDEFINED : value;
  }

  private get isSpent(): boolean {
    return this.budget.left < this.floor;
  }

  /** An edit leaves most of a term as it was, so the values of its parts are kept. */
  private value(term: Term): Value {
    if (--this.budget.left < this.floor) return UNDEFINED;
    const known =
      term.size > 1 && !this.bindings && this.outcome < 0 && !this.inIndex ? this.instance.values : undefined;
    let value = known?.get(term);
    if (!value) {
      value = this.compute(term);
      if (!this.isSpent) known?.set(term, value);
    }
    return value;
  }

  private compute(term: Term): Value {
    const { parts } = term;
    switch (term.op) {
      case "number":
        return complex(term.count);
      case "name":
        return this.name(term);
      case "add":
        return sumOf(parts.map((part) => this.value(part)));
      case "negate":
        return negated(this.value(parts[0]!));
      case "multiply": {
        let product = this.value(parts[0]!);
        for (let i = 1; i < parts.length; i++) product = productOf(product, this.value(parts[i]!));
        return product;
      }
      case "divide":
        return quotientOf(this.value(parts[0]!), this.value(parts[1]!));
      case "power":
        return powerOf(this.value(parts[0]!), this.value(parts[1]!));
      case "bracket":
        return this.value(parts[0]!);
      case "call":
        return this.call(term);
      case "sum":
      case "product":
        return this.series(term);
      case "integral":
        return this.integral(term);
      case "between": {
        const [low, high] = parts.slice(2).map((end) => this.where(term, this.end(end)));
        return high ? sumOf([high, negated(low!)]) : low!;
      }
      case "limit":
        return this.where(term, complex(this.instance.symbol(term.name)));
      case "average":
        return this.average(term);
      case "matrix": {
        const entries = parts.map((part) => this.value(part));
        if (entries.length === 1) return entries[0]!;
        return entries.some(isMatrix) ? UNDEFINED : { columns: term.count, entries: entries as Complex[] };
      }
      default:
        return UNDEFINED;
    }
  }

  private name(term: Term): Value {
    for (let binding = this.bindings; binding; binding = binding.outer)
      if (binding.key === term.key) return binding.value;
    const { instance, model } = this;
    const { name, parts, count } = term;
    let arbitrary: number;
    if (parts.length === 0) {
      const integer = instance.integer(name);
      if (integer !== undefined) return complex(integer);
      arbitrary = instance.symbol(name);
    } else {
      const outer = this.inIndex;
      const at: number[] = [];
      for (let i = 0; i < parts.length; i++) {
        this.inIndex = outer || i < count;
        at.push(digest(this.value(parts[i]!)));
      }
      this.inIndex = outer;
      if (model.hasInfiniteSum && at.some((x) => Math.abs(x) > SUPPORT)) return complex(0);
      arbitrary = instance.application(term, at);
    }
    // An index only labels, so it keeps its value whatever is solved for.
    if (this.inIndex || Number.isNaN(arbitrary)) return complex(arbitrary);
    this.unknowns?.set(arbitrary, term);
    const value =
      instance.solved.get(arbitrary) ?? complex(arbitrary, model.complexes.has(name) ? Math.sin(499 * arbitrary) : 0);
    const isRandom = this.outcome >= 0 && count === parts.length && !model.constants.has(name);
    const re = isRandom ? value.re + 0.1 * Math.sin(997 * arbitrary * (this.outcome + 1)) : value.re;
    if (model.isSpatial && term.traits & MATRIX)
      return { columns: 1, entries: [1, 2, 3].map((i) => complex(Math.sin(131 * re * i * i + i))) };
    if (model.isSpatial || !model.isMatrix(term)) return isRandom ? complex(re, value.im) : value;
    return { columns: 2, entries: [1, 2, 3, 4].map((i) => complex(Math.sin(131 * re * i * i + i))) };
  }

  private call({ name, parts }: Term): Value {
    const [a, b] = parts.map((part) => this.value(part)) as [Value, Value];
    switch (name) {
      case "pi":
        return complex(Math.PI);
      case "e":
        return complex(Math.E);
      case "i":
        return complex(0, 1);
      case "plusMinus":
        return complex(this.instance.seed % 2 ? -1 : 1);
      case "nothing":
        return complex(0);
      case "unit":
        return complex(1);
      case "abs":
        return complex(sizeOf(a));
      case "det":
        return determinant(a);
      case "tr":
        return trace(a);
      case "transpose":
        return transposed(a);
      case "conjugate":
        return conjugate(a);
      case "adjoint":
        return conjugate(transposed(a));
      case "cross":
        return crossProduct(a, b);
      case "inner":
        return trace(productOf(transposed(a), b));
      default:
        return !a || isMatrix(a) || (b && isMatrix(b)) ? UNDEFINED : (FUNCTIONS[name]?.(a, b as Complex) ?? UNDEFINED);
    }
  }

  /** The body of a binder, at one value of its variable. */
  private where({ parts }: Term, value: Value): Value {
    const outer = this.bindings;
    this.bindings = { key: parts[1]!.key, value, outer };
    const result = this.value(parts[0]!);
    this.bindings = outer;
    return result;
  }

  private infinitySign(end: Term): number {
    if (end.op === "negate") return -this.infinitySign(end.parts[0]!);
    return Number(end.op === "call" && end.name === "infinity");
  }

  private end(term: Term): Value {
    const sign = this.infinitySign(term);
    return sign ? complex(sign * FAR) : this.value(term);
  }

  private series(term: Term): Value {
    const [lower, upper] = term.parts.slice(2) as [Term, Term];
    const isEndless = this.infinitySign(upper) > 0;
    const first = this.infinitySign(lower) < 0 ? -2 * SUPPORT : digest(this.value(lower));
    const last = isEndless ? first + MAX_TERMS : digest(this.value(upper));
    if (!Number.isInteger(first) || !(last - first <= MAX_TERMS)) return UNDEFINED;
    const values: Value[] = [];
    let [largest, negligible] = [0, 0];
    for (let index = first; index <= last && !this.isSpent; index++) {
      values.push(this.where(term, complex(index)));
      const size = sizeOf(values.at(-1)!);
      if (!Number.isFinite(size)) return UNDEFINED;
      if (isEndless && index > 3 * SUPPORT && size > 0.92 * sizeOf(values.at(-3) ?? complex(size)) && size > 0)
        return UNDEFINED;
      largest = Math.max(largest, size);
      negligible = size <= 1e-15 * largest ? negligible + 1 : 0;
      if (isEndless && negligible > 2 && index > SUPPORT + 2) break;
    }
    if ((isEndless && negligible <= 2) || this.isSpent) return UNDEFINED;
    return term.op === "sum" ? sumOf(values) : values.reduce(productOf, complex(1));
  }

  private integral(term: Term): Value {
    const [, variable, lower, upper] = term.parts;
    const [from, to] = lower
      ? [digest(this.end(lower)), digest(this.end(upper!))]
      : [0.05, digest(this.value(variable!))];
    const rule = this.integrals++ === 0 ? GAUSS : COARSE;
    const pieces = rule === GAUSS && this.model.oscillates ? 3 : 1;
    const half = (to - from) / pieces / 2;
    const values: Value[] = [];
    for (let piece = 0; piece < pieces; piece++) {
      const middle = from + (2 * piece + 1) * half;
      for (const [node, weight] of rule)
        for (const x of [-node, node])
          values.push(productOf(complex(weight * half), this.where(term, complex(middle + x * half))));
    }
    this.integrals--;
    return sumOf(values);
  }

  /** A weighted sum over a few outcomes. What it is conditioned on keeps its value. */
  private average({ name, parts }: Term): Value {
    const [outerBindings, outerOutcome] = [this.bindings, this.outcome];
    const conditions = parts.slice(1);
    for (const known of conditions.flatMap((condition) => freeNames(condition))) {
      if (known.count === known.parts.length)
        this.bindings = { key: known.key, value: this.value(known), outer: this.bindings };
    }
    const label = name + conditions.map(({ key }) => key);
    const weights = Array.from({ length: OUTCOMES }, (_, i) => 0.3 + this.instance.uniform(label, i));
    const total = name.startsWith("E") ? weights.reduce((a, b) => a + b) : 1;
    const values = weights.map((weight, outcome) => {
      this.outcome = outcome;
      return productOf(complex(weight / total), this.value(parts[0]!));
    });
    [this.bindings, this.outcome] = [outerBindings, outerOutcome];
    return sumOf(values);
  }
}
