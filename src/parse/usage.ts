import type { Context } from "../context/context.js";
import type { Expr } from "../expr/expr.js";
import { isOperation } from "../expr/operators.js";
import { freeSymbols, nodes } from "../expr/traverse.js";
import { isDeclared, isRandom } from "./known.js";
import { holdsArray } from "./typed.js";

/** How the sides of one chain use their names. It settles what the directives leave open. */
export interface Usage {
  /** Names that stand alone as numbers. */
  readonly symbols: ReadonlySet<string>;
  readonly sequences: ReadonlySet<string>;
  /** The arguments with which each function is first called. */
  readonly calls: ReadonlyMap<string, readonly Expr[]>;
  /** Names before a bracket that holds a lone symbol or numeral, or a list. */
  readonly called: ReadonlySet<string>;
  /** The variables of integration. */
  readonly variables: ReadonlySet<string>;
  /** The time of the differentials, if there are some that can be nothing else. */
  readonly time?: string;
  /** Whether the normal distribution function occurs. */
  readonly normal: boolean;
  /** Whether something in the chain is a vector or a matrix, and whether a capital is. */
  readonly arrays: boolean;
  readonly matrices: boolean;
  /** Whether a gradient, a divergence or a curl occurs. */
  readonly fields: boolean;
  /** Whether a Laplace or a Fourier transform occurs. */
  readonly transforms: boolean;
  /** Whether p(x) and H(X) are about a joint law, and the letters of the densities that show it. */
  readonly densities: boolean;
  readonly laws: ReadonlySet<string>;
}

function timeOf(node: Expr, context: Context): string | undefined {
  if (node.kind === "stieltjes") return node.variable;
  if (node.kind !== "differential") return undefined;
  const { of } = node;
  if (of.kind === "sym") return of.name === "t" || isDeclared(context, of.name) ? "t" : undefined;
  const process = nodes(of).find((inner) => inner.kind === "apply" && isRandom(inner, context));
  const time = process?.kind === "apply" ? process.args[0] : undefined;
  if (time?.kind === "sym") return time.name;
  return [...freeSymbols(of)].some((name) => isDeclared(context, name)) ? "t" : undefined;
}

const isPlainCall = (args: readonly Expr[]): boolean =>
  args.length > 1 || args[0]?.kind === "sym" || args[0]?.kind === "num";

function objectsIn(
  sides: readonly Expr[],
  all: readonly Expr[],
  context: Context,
): Pick<Usage, "arrays" | "matrices" | "fields" | "transforms" | "densities" | "laws"> {
  const arrays =
    sides.some((side) => holdsArray(side, context)) ||
    all.some((node) => isOperation(node, "trace", "determinant", "inner"));
  const transposesCapital = (node: Expr): boolean =>
    node.kind === "transpose" && [...freeSymbols(node)].some((name) => /^[A-Z]|\\mathbf/.test(name));
  // In u^T A v the letter T is no power.
  const isBilinear = (node: Expr): boolean =>
    node.kind === "mul" &&
    node.factors.some(
      (factor, i) =>
        factor.kind === "transpose" &&
        i + 2 < node.factors.length &&
        [...freeSymbols(node.factors[i + 1]!)].some((name) => /^[A-Z]$/.test(name)),
    );
  const arities = new Set(
    all.flatMap((node) => (node.kind === "apply" && node.name === "p" ? [node.args.length] : [])),
  );
  const isAboutLaw = (node: Expr): boolean =>
    isOperation(node, "density", "entropy", "information", "event", "whole") ||
    (node.kind === "apply" &&
      /^([pqH]|[fp]_\{?[A-Z].*)$/.test(node.name) &&
      node.args.every((arg) => arg.kind === "sym" && isRandomName(arg.name)));
  const isRandomName = (name: string): boolean =>
    [name, name.toUpperCase()].some((spelling) => context.types.get(spelling)?.random);
  return {
    arrays,
    matrices: all.some((node) => transposesCapital(node) || isBilinear(node)),
    fields: all.some((node) => isOperation(node, "gradient", "divergence", "curl")),
    transforms: all.some((node) => isOperation(node, "laplace", "inverseLaplace", "fourier", "inverseFourier")),
    densities: arities.size > 1 || all.some(isAboutLaw),
    laws: new Set(all.flatMap((node) => (isOperation(node, "density") ? [node.label!] : []))),
  };
}

export function usageOf(sides: readonly Expr[], context: Context): Usage {
  const [sequences, variables, calls] = [new Set<string>(), new Set<string>(), new Map<string, readonly Expr[]>()];
  const times: string[] = [];
  let normal = false;
  const all = sides.flatMap((side) => nodes(side));
  const called = new Set(
    all.flatMap((node) => (node.kind === "apply" && !node.subscript && isPlainCall(node.args) ? [node.name] : [])),
  );
  for (const node of all) {
    if (node.kind === "apply" && node.subscript) sequences.add(node.name);
    else if (node.kind === "apply" && !calls.has(node.name)) calls.set(node.name, node.args);
    else if (node.kind === "integral" || node.kind === "antiderivative") variables.add(node.variable);
    else if (node.kind === "call") normal ||= node.name === "Phi";
    const time = node.kind === "within" ? "t" : timeOf(node, context);
    if (time) times.push(time);
  }
  const symbols = new Set(sides.flatMap((side) => [...freeSymbols(side)]));
  return {
    ...objectsIn(sides, all, context),
    symbols,
    sequences,
    calls,
    called,
    variables,
    normal,
    time: times.find((time) => time !== "t") ?? times[0],
  };
}
