// What the context says about a name.
import type { Context } from "../context/context.js";
import type { Expr } from "../expr/expr.js";
import { freeSymbols, nodes } from "../expr/traverse.js";
import { withoutFont } from "./names.js";
import { markOf } from "./notation.js";

/** The names that some expressions use, and how. */
interface Mentions {
  readonly symbols: ReadonlySet<string>;
  readonly sequences: ReadonlySet<string>;
  readonly normal: boolean;
}

function cached<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const values = new WeakMap<Key, Value>();
  return (key) => {
    if (!values.has(key)) values.set(key, compute(key));
    return values.get(key)!;
  };
}

const mentionsIn = cached((e: Expr): Mentions => {
  const all = nodes(e);
  return {
    symbols: freeSymbols(e),
    sequences: new Set(all.flatMap((node) => (node.kind === "apply" && node.subscript ? [node.name] : []))),
    normal: all.some((node) => node.kind === "call" && node.name === "Phi"),
  };
});

const assumedSymbols = cached(
  (assumptions: readonly Expr[]) => new Set(assumptions.flatMap((e) => [...freeSymbols(e)])),
);

const mentionedByDefinitions = cached((definitions: Context["definitions"]): Mentions => {
  const all = { symbols: new Set<string>(), sequences: new Set<string>(), normal: false };
  for (const { params, body } of definitions.values()) {
    const { symbols, sequences, normal } = mentionsIn(body);
    for (const name of symbols) if (!params.includes(name)) all.symbols.add(name);
    for (const name of sequences) all.sequences.add(name);
    all.normal ||= normal;
  }
  return all;
});

export const isAssumed = (context: Context, name: string): boolean =>
  assumedSymbols(context.assumptions).has(name) || markOf(context, "real", name) !== undefined;

export const isInteger = (context: Context, name: string): boolean =>
  context.assumptions.some((fact) => fact.kind === "integer" && fact.of.kind === "sym" && fact.of.name === name);

/** Whether a directive puts `name` in ℝ or an interval, so that no notation can make it a whole number. */
export const isDeclaredReal = (context: Context, name: string): boolean =>
  markOf(context, "real", name) !== undefined && !isInteger(context, name);

export const isDefinedSymbol = (context: Context, name: string): boolean =>
  context.definitions.get(name)?.params.length === 0;

/** Whether the context uses `name` as a number. */
export function isScalar(context: Context, name: string): boolean {
  if (isDefinedSymbol(context, name) || isAssumed(context, name) || context.laws.has(name)) return true;
  if (context.types.has(name)) return true;
  const inLaw = [...context.laws.values()].some(({ params }) => params.some((param) => freeSymbols(param).has(name)));
  return inLaw || mentionedByDefinitions(context.definitions).symbols.has(name);
}

/** Whether `name` is a sequence of independent variables, declared as in `X_i \sim N(0, 1)`. */
export const isFamily = (context: Context, name: string): boolean =>
  [..."ijkn"].some((index) => context.laws.has(`${name}_${index}`));

export const isSequence = (context: Context, name: string): boolean =>
  markOf(context, "indexed", name) !== undefined ||
  isFamily(context, name) ||
  mentionedByDefinitions(context.definitions).sequences.has(name) ||
  [...context.dynamics.values()].some(({ differential }) => mentionsIn(differential).sequences.has(name));

export const usesNormalLaw = (context: Context): boolean =>
  mentionedByDefinitions(context.definitions).normal ||
  context.brownians.size > 0 ||
  [...context.laws.values()].some(({ family }) => family === "normal");

export const isProcess = (context: Context, name: string): boolean =>
  context.brownians.has(name) || context.dynamics.has(name) || context.definitions.get(name)?.process === true;

/** Whether `name` takes arguments. */
export const isCallable = (context: Context, name: string): boolean =>
  isProcess(context, name) ||
  context.functions.has(name) ||
  context.densities.has(name) ||
  Boolean(context.definitions.get(name)?.params.length);

/** Whether a directive gave `name` a meaning. */
export const isDeclared = (context: Context, name: string): boolean =>
  isCallable(context, name) || context.definitions.has(name) || context.laws.has(name);

export const paramsOf = (context: Context, name: string): readonly string[] | undefined =>
  (context.definitions.get(name) ?? context.functions.get(name) ?? context.densities.get(name))?.params;

export function measureNamed(context: Context, name: string): string | undefined {
  return context.measures.has(name)
    ? name
    : [...context.measures.keys()].find((key) => withoutFont(key) === withoutFont(name));
}

/** Every node of `e` and of the definitions that it uses, with the symbols that stay free in them. */
export function reach(e: Expr, context: Context): { all: Expr[]; free: Set<string> } {
  const [all, free, seen] = [nodes(e), new Set(freeSymbols(e)), new Set<string>()];
  for (const node of all) {
    if ((node.kind !== "sym" && node.kind !== "apply") || seen.has(node.name)) continue;
    const definition = context.definitions.get(node.name);
    if (!definition || (node.kind === "sym") !== (definition.params.length === 0)) continue;
    seen.add(node.name);
    nodes(definition.body, all);
    for (const name of freeSymbols(definition.body)) if (!definition.params.includes(name)) free.add(name);
  }
  return { all, free };
}

/** The undefined symbols on which `e` depends. */
export const variablesOf = (e: Expr, context: Context): string[] =>
  [...reach(e, context).free].filter((name) => !isDefinedSymbol(context, name));

export function isRandom(e: Expr, context: Context): boolean {
  const random = (node: Expr): boolean =>
    node.kind === "likelihood" ||
    (node.kind === "sym" && context.laws.has(node.name)) ||
    (node.kind === "apply" && (isProcess(context, node.name) || isFamily(context, node.name)));
  return reach(e, context).all.some(random);
}

const CONDITIONS: ReadonlySet<Expr["kind"]> = new Set(["compare", "and", "or", "not", "integer", "within", "sometime"]);

/** Whether `e` is true or false rather than a number. */
export function isCondition(e: Expr, context: Context): boolean {
  const seen = new Set<string>();
  let node = e;
  while ((node.kind === "sym" || node.kind === "apply") && !seen.has(node.name)) {
    seen.add(node.name);
    node = context.definitions.get(node.name)?.body ?? node;
  }
  return CONDITIONS.has(node.kind);
}
