// The part of a context that a formula cannot be read without.
import type { Context, Definition } from "../../context/context.js";
import { sym } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { toLatex } from "../../expr/print.js";
import { freeSymbols, nodes } from "../../expr/traverse.js";
import type { Origin } from "../../parse/step.js";
import { delimited as math } from "./prose.js";
import { chained, type Speller, spellerFor, withNamedDerivatives } from "./spelling.js";

export interface Needs {
  /** Every name that the formula depends on, with the sentence that introduces it if it has one. */
  readonly names: ReadonlyMap<string, string | undefined>;
  /** In LaTeX. */
  readonly conditions: readonly string[];
}

interface Meaning {
  readonly sentence: string;
  readonly uses: readonly string[];
}

function namesIn(e: Expr, bound: readonly string[] = []): string[] {
  const labels = nodes(e).flatMap((node) => [
    ...(node.kind === "apply" ? [node.name] : []),
    ...("measure" in node && node.measure ? [node.measure] : []),
    ...("against" in node && node.against ? [node.against] : []),
  ]);
  return [...freeSymbols(e), ...labels].filter((name) => !bound.includes(name));
}

const applied = (name: string, params: readonly string[], subscript = false): string =>
  toLatex(params.length ? { kind: "apply", name, args: params.map(sym), subscript } : sym(name));

const listed = (items: readonly Expr[]): string => items.map((item) => toLatex(item)).join(", ");
const under = (measure: string | undefined): string => (measure ? ` under ${math(measure)}` : "");
const optional = (name: string | undefined): string[] => (name ? [name] : []);

function defined(name: string, { params, body, process }: Definition, spell: Speller): Meaning {
  const isEvent = ["compare", "and", "or", "not", "sometime"].includes(body.kind);
  const [head, value] = spell(name, body) ?? [
    applied(name, params, process),
    isEvent ? `\\{${toLatex(body)}\\}` : toLatex(body),
  ];
  return { sentence: math(`${head} = ${value}`), uses: namesIn(body, params) };
}

function meanings(context: Context, spell: Speller): Map<string, Meaning> {
  const { definitions, functions, brownians, measures, laws, densities, dynamics } = context;
  const all = new Map<string, Meaning>();
  const add = (name: string, sentence: string, uses: readonly string[]): void => {
    const earlier = all.get(name);
    all.set(name, {
      sentence: earlier ? `${earlier.sentence}, and ${sentence}` : sentence,
      uses: [...(earlier?.uses ?? []), ...uses],
    });
  };
  for (const [name, measure] of brownians) add(name, `${math(name)} is a Brownian motion${under(measure)}`, [measure]);
  for (const [name, { family, params, measure }] of laws) {
    const law = math(`${name} \\sim \\operatorname{${family}}(${listed(params)})`);
    add(name, law + under(measure), [...params.flatMap((param) => namesIn(param)), ...optional(measure)]);
  }
  for (const [name, { functional }] of functions) {
    add(name, `${math(name)} is any ${functional ? "functional of a path" : "function"}`, []);
  }
  for (const [name, { time, differential, poisson, adapted }] of dynamics) {
    if (adapted) add(name, `${math(name)} is any bounded adapted process`, []);
    else if (poisson) {
      const sentence = `${math(name)} is a Poisson process with rate ${math(toLatex(poisson.rate))}${under(poisson.measure)}`;
      add(name, sentence, [...namesIn(poisson.rate, [time]), ...optional(poisson.measure)]);
    } else add(name, math(`d${applied(name, [time], true)} = ${toLatex(differential)}`), namesIn(differential, [time]));
  }
  for (const [name, definition] of definitions) all.set(name, defined(name, definition, spell));
  for (const [name, { base, density }] of measures) {
    if (base && density)
      add(name, math(`d${name}/d${base} = ${spell(name, density)?.[1] ?? toLatex(density)}`), [
        base,
        ...namesIn(density),
      ]);
  }
  for (const [name, { params, of, measure, weight }] of densities) {
    const discount = weight ? `, discounted by ${math(toLatex(weight))}` : "";
    const variables = math(of.length > 1 ? `(${listed(of)})` : listed(of));
    const uses = [...of, ...(weight ? [weight] : [])].flatMap((e) => namesIn(e));
    const sentence = `${math(applied(name, params))} is the density of ${variables}${under(measure)}${discount}`;
    add(name, sentence, [...uses, ...optional(measure)]);
  }
  return all;
}

/** An assumption matters if it ties a needed name, and then so do the other names in it. */
export function needsOf(sides: readonly Expr[], context: Context, origins: readonly Origin[]): Needs {
  const known = meanings(context, spellerFor(origins, context));
  const names = new Map<string, string | undefined>();
  const seen = new Set<string>();
  const visit = (name: string): void => {
    if (seen.has(name)) return;
    seen.add(name);
    known.get(name)?.uses.forEach(visit);
    names.set(name, known.get(name)?.sentence);
  };
  const matters = (assumption: Expr): boolean => namesIn(assumption).some((name) => seen.has(name));
  const assumptions = context.assumptions.flatMap((e) => (e.kind === "and" ? e.terms : [e]));
  for (let reached = [...sides], count = -1; count < seen.size; reached = assumptions.filter(matters)) {
    count = seen.size;
    reached.flatMap((e) => namesIn(e)).forEach(visit);
  }
  return { names, conditions: chained(assumptions.filter(matters).map((e) => withNamedDerivatives(e, context))) };
}
