// The algebra of a formula, with the place of each part. What is not understood is a name like any other.
import type { Range } from "../../parse/error.js";

export type Operator =
  | "number"
  // Parts: its indices, then its arguments.
  | "name"
  | "add"
  | "negate"
  | "multiply"
  | "divide"
  | "power"
  | "bracket"
  // A function or constant that is known by its name.
  | "call"
  // Parts: the body and the variable.
  | "derivative"
  | "differential"
  // Parts: the body, the variable, and the limits if they are written.
  | "sum"
  | "product"
  | "integral"
  | "between"
  | "limit"
  // An expectation or another linear operator. Parts: the body, and what it is conditioned on.
  | "average"
  | "matrix";

/** A command that nothing defines. */
export const OPAQUE = 1;
/** Written as a vector, a matrix or an operator is. */
export const MATRIX = 2;
/** Only roughly modelled: good enough to find a slip, and not to confirm a step. */
export const ROUGH = 4;
export const DECIMAL = 8;
/** Dots or an O-term, which stand for terms that are not shown. */
export const OMISSION = 16;
/** It came from a macro, so its place is that of the whole call. */
export const FROM_MACRO = 32;

export interface Details {
  readonly name?: string;
  /** The value of a number, the number of a name's indices, or the columns of a matrix. */
  readonly count?: number;
  /** How often a name is differentiated in each part. */
  readonly orders?: readonly number[] | undefined;
  /** How many of the last arguments of a probability stand after its bar. */
  readonly given?: number;
  readonly traits?: number;
}

const NOWHERE: Range = { from: -1, to: -1 };

export class Term implements Range {
  readonly from: number;
  readonly to: number;
  readonly name: string;
  readonly count: number;
  readonly orders: readonly number[] | undefined;
  readonly given: number;
  readonly traits: number;
  /** With those of its parts. */
  readonly allTraits: number;
  readonly size: number;
  private spelling: string | undefined = undefined;

  constructor(
    readonly op: Operator,
    readonly parts: readonly Term[],
    at: Range = NOWHERE,
    { name = "", count = 0, orders, given = 0, traits = 0 }: Details = {},
  ) {
    this.from = at.from;
    this.to = at.to;
    this.name = name;
    this.count = count;
    this.orders = orders;
    this.given = given;
    this.traits = traits;
    let [all, size] = [traits, op === "bracket" || op === "negate" ? 0 : 1];
    for (const part of parts) {
      all |= part.allTraits;
      size += part.size;
    }
    this.allTraits = all;
    this.size = size;
  }

  /** The same for terms that differ only in brackets, or in the order of terms and factors. */
  get key(): string {
    this.spelling ??= keyOf(this);
    return this.spelling;
  }

  get indices(): readonly Term[] {
    return this.parts.slice(0, this.count);
  }

  get args(): readonly Term[] {
    return this.parts.slice(this.count);
  }

  withParts(parts: readonly Term[]): Term {
    return new Term(this.op, parts, this, this);
  }

  with(details: Details, parts: readonly Term[] = this.parts): Term {
    const { name, count, orders, given, traits } = this;
    return new Term(this.op, parts, this, { name, count, orders, given, traits, ...details });
  }
}

function keyOf(term: Term): string {
  const { op, name, count, orders, given, parts } = term;
  if (op === "number") return String(count);
  if (op === "bracket") return parts[0]!.key;
  if (op === "name" && parts.length === 0) return name;
  const keys = parts.map(({ key }) => key);
  if (op === "add" || op === "multiply") keys.sort();
  const marks = `${orders?.join("") ?? ""}${given || ""}`;
  if (op !== "name") return `${op}:${name}${count || ""}(${keys})`;
  return `${name}${count ? `[${keys.slice(0, count)}]` : ""}${marks}${count < keys.length ? `(${keys.slice(count)})` : ""}`;
}

export const number = (count: number, at?: Range): Term => new Term("number", [], at, { count });
export const symbol = (name: string, at?: Range, traits = 0): Term => new Term("name", [], at, { name, traits });
export const call = (name: string, parts: readonly Term[], at?: Range): Term => new Term("call", parts, at, { name });

export const ZERO = number(0);
export const ONE = number(1);

export const isNumber = (term: Term, value: number): boolean => term.op === "number" && term.count === value;
export const isSymbol = (term: Term): boolean => term.op === "name" && term.parts.length === 0;
export const unbracketed = (term: Term): Term => (term.op === "bracket" ? unbracketed(term.parts[0]!) : term);
export const isNumeral = (term: Term): boolean => (term.op === "negate" ? term.parts[0]! : term).op === "number";
export const across = (first: Range, last: Range): Range => ({ from: first.from, to: last.to });

export const negate = (term: Term, at?: Range): Term => (term === ZERO ? ZERO : new Term("negate", [term], at));
export const divide = (top: Term, bottom: Term, at?: Range): Term =>
  top === ZERO ? ZERO : new Term("divide", [top, bottom], at);
export const power = (base: Term, exponent: Term, at?: Range): Term => new Term("power", [base, exponent], at);

export function add(terms: readonly Term[], at?: Range): Term {
  const kept = terms.filter((term) => term !== ZERO);
  return kept.length > 1 ? new Term("add", kept, at) : (kept[0] ?? ZERO);
}

export function multiply(factors: readonly Term[], at?: Range): Term {
  if (factors.includes(ZERO)) return ZERO;
  const kept = factors.filter((factor) => factor !== ONE);
  return kept.length > 1 ? new Term("multiply", kept, at) : (kept[0] ?? ONE);
}

export const subtract = (left: Term, right: Term): Term => add([left, negate(right)]);

export function subterms(term: Term, found: Term[] = []): Term[] {
  found.push(term);
  for (const part of term.parts) subterms(part, found);
  return found;
}

export const hasSubterm = (term: Term, test: (part: Term) => boolean): boolean =>
  test(term) || term.parts.some((part) => hasSubterm(part, test));

export const mentions = (term: Term, key: string): boolean =>
  hasSubterm(term, (part) => part.op === "name" && part.key === key);

const BINDERS: ReadonlySet<Operator> = new Set(["sum", "product", "integral", "between", "limit"]);

/** The variable that a term binds in its body. An indefinite integral is still a function of its own. */
export const boundBy = ({ op, parts }: Term): Term | undefined =>
  BINDERS.has(op) && (op !== "integral" || parts.length > 2) ? parts[1] : undefined;

/** The names in a term that no part of it binds, outside indices. */
export function freeNames(term: Term, bound: readonly string[] = [], found: Term[] = []): Term[] {
  if (term.op === "name") {
    if (bound.includes(term.key)) return found;
    found.push(term);
    for (const arg of term.args) freeNames(arg, bound, found);
    return found;
  }
  const variable = boundBy(term);
  for (const [i, part] of term.parts.entries()) {
    if (!variable || i !== 1) freeNames(part, variable && i === 0 ? [...bound, variable.key] : bound, found);
  }
  return found;
}

/** The term with each free name that `values` has a key for replaced. */
export function substitute(term: Term, values: ReadonlyMap<string, Term>): Term {
  const value = term.op === "name" ? values.get(term.key) : undefined;
  if (value || term.parts.length === 0) return value ?? term;
  const variable = boundBy(term)?.key;
  const inner = variable && values.has(variable) ? new Map([...values].filter(([key]) => key !== variable)) : values;
  const parts = term.parts.map((part, i) => substitute(part, i < 2 ? inner : values));
  return parts.every((part, i) => part === term.parts[i]) ? term : term.withParts(parts);
}
