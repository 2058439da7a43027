import { type Context, EMPTY_CONTEXT } from "../../context/context.js";
import type { Expr } from "../../expr/expr.js";
import { freeSymbols, nodes } from "../../expr/traverse.js";
import type { Origin } from "../../parse/step.js";

/** One directive, written or inferred, with what it added to the context. */
export interface Belief {
  readonly origin: Origin;
  readonly adds: Context;
  /** The names to which it gives a meaning, and those that it speaks of. */
  readonly declares: readonly string[];
  readonly mentions: ReadonlySet<string>;
  /** The number of the sentence that it came from. */
  readonly sentence: number;
  /** It was said of one case only: "for x > 0", "when n = 2". */
  readonly passing?: boolean;
  /** It was found, as a solution is, rather than chosen. */
  readonly derived?: boolean;
}

const NAME_TABLES = [
  "definitions",
  "functions",
  "brownians",
  "measures",
  "laws",
  "densities",
  "dynamics",
  "types",
] as const;
const TABLES = [...NAME_TABLES, "notation"] as const;

function tablesFrom(
  entries: (table: (typeof TABLES)[number]) => Iterable<readonly [string, unknown]>,
): Omit<Context, "assumptions"> {
  return Object.fromEntries(TABLES.map((table) => [table, new Map(entries(table))])) as unknown as Context;
}

/** The free symbols of `e`, and the functions and measures that it names. */
export function namesIn(e: Expr): string[] {
  const others = nodes(e).flatMap((node) => {
    if (node.kind === "likelihood") return [node.measure, node.against];
    return node.kind === "apply" ? node.name : "measure" in node ? (node.measure ?? []) : [];
  });
  return [...freeSymbols(e), ...others];
}

function mentionsOf({ assumptions, definitions, measures, laws, densities, dynamics, brownians }: Context): string[] {
  const expressions = [
    ...assumptions,
    ...[...measures.values()].flatMap(({ density }) => density ?? []),
    ...[...laws.values()].flatMap(({ params }) => params),
    ...[...densities.values()].flatMap(({ of, weight }) => [...of, ...(weight ? [weight] : [])]),
    ...[...dynamics.values()].map(({ differential }) => differential),
  ];
  return [
    ...expressions.flatMap(namesIn),
    ...[...definitions.values()].flatMap(({ params, body }) => namesIn(body).filter((name) => !params.includes(name))),
    ...brownians.values(),
    ...[...densities.values()].flatMap(({ measure }) => measure ?? []),
  ];
}

export function beliefOf(before: Context, after: Context, origin: Origin, sentence: number): Belief {
  const added = tablesFrom((table) =>
    after[table] === before[table]
      ? []
      : [...after[table]].filter(([name, entry]) => before[table].get(name) !== entry),
  );
  const adds = { ...added, assumptions: after.assumptions.filter((fact) => !before.assumptions.includes(fact)) };
  const declares = NAME_TABLES.flatMap((table) => [...adds[table].keys()]);
  return { origin, adds, declares, mentions: new Set(mentionsOf(adds)), sentence };
}

/** A table that only one part fills is shared, and with it whatever has been worked out from it. */
function joined(parts: readonly Context[], table: (typeof TABLES)[number]): ReadonlyMap<string, unknown> {
  const filled = parts.filter((part) => part[table].size > 0);
  if (filled.length <= 1) return (filled[0] ?? EMPTY_CONTEXT)[table];
  const all = new Map<string, unknown>();
  for (const part of filled) for (const [name, entry] of part[table]) all.set(name, entry);
  return all;
}

export function contextFrom(beliefs: readonly Belief[], macros: Context["notation"]): Context {
  const parts = [{ ...EMPTY_CONTEXT, notation: macros }, ...beliefs.map(({ adds }) => adds)];
  return {
    ...(Object.fromEntries(TABLES.map((table) => [table, joined(parts, table)])) as unknown as Context),
    assumptions: parts.flatMap(({ assumptions }) => assumptions),
  };
}

/** Whether it defines a plain symbol, as opposed to a function or a process. */
export const definesSymbol = ({ adds }: Belief): boolean =>
  [...adds.definitions.values()].some(({ params }) => params.length === 0);

/** `x = 3` may be a parameter's value, a solution, or one point of interest. */
export const isValue = (belief: Belief): boolean =>
  belief.origin.inferred === true && definesSymbol(belief) && belief.mentions.size === 0;
