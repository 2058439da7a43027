import { sym } from "./build.js";
import type { Expr } from "./expr.js";
import { notesOn } from "./notes.js";

const RANGE = ["body", "lower", "upper"];

/** The fields of each kind of node that hold an expression or a list of them. */
export const CHILD_FIELDS: Readonly<Record<Expr["kind"], readonly string[]>> = {
  num: [],
  sym: [],
  const: [],
  add: ["terms"],
  mul: ["factors"],
  pow: ["base", "exponent"],
  call: ["args"],
  apply: ["args"],
  indicator: ["condition"],
  cases: ["conditions", "values"],
  matrix: ["entries"],
  transpose: ["of"],
  operator: ["args"],
  integral: RANGE,
  antiderivative: ["body"],
  derivative: ["body"],
  bar: RANGE,
  sum: RANGE,
  product: RANGE,
  limit: ["body", "to"],
  extremum: RANGE,
  compare: ["left", "right"],
  and: ["terms"],
  or: ["terms"],
  not: ["condition"],
  integer: ["of"],
  expect: ["of", "given", "past"],
  covariance: ["left", "right", "given", "past"],
  likelihood: ["time"],
  differential: ["of"],
  stieltjes: [...RANGE, "integrator"],
  within: ["of", "point"],
  sometime: RANGE,
  hitting: ["body"],
  path: ["body"],
};

type Fields = Record<string, Expr | readonly Expr[] | undefined>;
type Change = (child: Expr, bound: string | undefined) => Expr;

const isList = (value: Expr | readonly Expr[]): value is readonly Expr[] => Array.isArray(value);

const NO_CHILDREN: readonly Expr[] = [];

/** `list` itself, if nothing in it changes. */
function mapList(list: readonly Expr[], change: Change, bound?: string): readonly Expr[] {
  let copy: Expr[] | undefined;
  for (let i = 0; i < list.length; i++) {
    const next = change(list[i]!, bound);
    if (next === list[i]) continue;
    copy ??= list.slice();
    copy[i] = next;
  }
  return copy ?? list;
}

/** Rebuilds `e` from its changed children, or returns `e` itself. `bound` is the variable that `e` binds there. */
export function mapChildren(e: Expr, change: Change): Expr {
  // The commonest kinds are spelled out, since looking up fields by name is slow.
  switch (e.kind) {
    case "num":
    case "sym":
      return e;
    case "add": {
      const terms = mapList(e.terms, change);
      return terms === e.terms ? e : { kind: "add", terms };
    }
    case "mul": {
      const factors = mapList(e.factors, change);
      return factors === e.factors ? e : { kind: "mul", factors };
    }
    case "pow": {
      const base = change(e.base, undefined);
      const exponent = change(e.exponent, undefined);
      return base === e.base && exponent === e.exponent ? e : { kind: "pow", base, exponent };
    }
    default:
      return mapFields(e, change);
  }
}

function mapFields(e: Expr, change: Change): Expr {
  let copy: Fields | undefined;
  for (const field of CHILD_FIELDS[e.kind]) {
    const old = (e as unknown as Fields)[field];
    if (old === undefined) continue;
    const bound = (field === "body" || field === "integrator") && "variable" in e ? e.variable : undefined;
    const next = isList(old) ? mapList(old, change, bound) : change(old, bound);
    if (next === old) continue;
    copy ??= { ...e } as unknown as Fields;
    copy[field] = next;
  }
  return (copy as unknown as Expr | undefined) ?? e;
}

export function children(e: Expr): readonly Expr[] {
  switch (e.kind) {
    case "num":
    case "sym":
      return NO_CHILDREN;
    case "add":
      return e.terms;
    case "mul":
      return e.factors;
    case "pow":
      return [e.base, e.exponent];
    case "call":
      return e.args;
  }
  const found: Expr[] = [];
  for (const field of CHILD_FIELDS[e.kind]) {
    const value = (e as unknown as Fields)[field];
    if (value && isList(value)) for (const child of value) found.push(child);
    else if (value) found.push(value);
  }
  return found;
}

/** Applies `change` to every node, leaves first. */
export function rewrite(e: Expr, change: (node: Expr) => Expr): Expr {
  const walk = (node: Expr): Expr => change(mapChildren(node, walk));
  return walk(e);
}

export function contains(e: Expr, test: (node: Expr) => boolean): boolean {
  if (test(e)) return true;
  const inner = children(e);
  for (let i = 0; i < inner.length; i++) if (contains(inner[i]!, test)) return true;
  return false;
}

/** Every node, parents first. */
export function nodes(e: Expr, into: Expr[] = []): Expr[] {
  into.push(e);
  const inner = children(e);
  for (let i = 0; i < inner.length; i++) nodes(inner[i]!, into);
  return into;
}

const keepsVariableFree = (e: Expr): boolean => e.kind === "derivative" || e.kind === "antiderivative";
const NO_NAMES: ReadonlySet<string> = new Set();

export function freeSymbols(e: Expr): ReadonlySet<string> {
  if (e.kind === "num" || e.kind === "const") return NO_NAMES;
  const notes = notesOn(e);
  notes.free ??= e.kind === "sym" ? new Set([e.name]) : "variable" in e ? freeAround(e) : freeAmong(children(e));
  return notes.free;
}

/** Shares the set of the first part for as long as the others add nothing to it. */
function freeAmong(parts: readonly Expr[]): ReadonlySet<string> {
  let names = NO_NAMES;
  let own: Set<string> | undefined;
  for (let i = 0; i < parts.length; i++) {
    const next = freeSymbols(parts[i]!);
    if (names.size === 0) names = next;
    if (next === names || next.size === 0) continue;
    for (const name of next) {
      if (names.has(name)) continue;
      own ??= new Set(names);
      names = own.add(name);
    }
  }
  return names;
}

function freeAround(e: Expr & { variable: string }): ReadonlySet<string> {
  const names = new Set<string>();
  mapFields(e, (child, bound) => {
    for (const name of freeSymbols(child)) if (name !== bound) names.add(name);
    return child;
  });
  return keepsVariableFree(e) ? names.add(e.variable) : names;
}

export const dependsOn = (e: Expr, name: string): boolean =>
  e.kind === "sym" ? e.name === name : freeSymbols(e).has(name);

/** `name`, with as many primes as it takes to be free in none of `around`. */
export function freshName(name: string, ...around: Expr[]): string {
  let fresh = name;
  while (around.some((e) => dependsOn(e, fresh))) fresh += "'";
  return fresh;
}

/** Replaces free symbols, all at once, renaming bound variables that would capture. */
export function substitute(e: Expr, values: ReadonlyMap<string, Expr>): Expr {
  if (e.kind === "sym") return values.get(e.name) ?? e;
  let used = values;
  for (const name of values.keys()) {
    if (dependsOn(e, name)) continue;
    if (values.size === 1) return e;
    used = new Map([...values].filter(([other]) => dependsOn(e, other)));
    break;
  }
  if (used.size === 0) return e;
  if (!("variable" in e)) return mapChildren(e, (child) => substitute(child, used));

  const inner = new Map([...used].filter(([name]) => name !== e.variable));
  const captures = [...inner.values()].some((value) => dependsOn(value, e.variable));
  const variable = captures ? freshName(e.variable, e, ...children(e), ...inner.values()) : e.variable;
  if (captures) inner.set(e.variable, sym(variable));
  const result = mapChildren({ ...e, variable }, (child, bound) => substitute(child, bound ? inner : used));
  if (!keepsVariableFree(e) || !(captures || used.has(e.variable))) return result;
  // A derivative is taken first, and evaluated at the substituted point afterwards.
  return { kind: "bar", variable, body: result, upper: used.get(e.variable) ?? sym(e.variable) };
}

export const replace = (e: Expr, name: string, value: Expr): Expr => substitute(e, new Map([[name, value]]));
