import type { Expr } from "../../expr/expr.js";
import { attempt } from "../../expr/limits.js";
import { Program } from "../evaluate/program.js";
import { Calculus } from "../problem/calculus.js";
import { conjuncts, eliminate, symbolsOf } from "../problem/facts.js";
import { Instances, isCoefficient } from "../problem/instances.js";
import type { Point } from "../result.js";
import { seededRandom } from "./draw.js";
import { Sampler } from "./sampler.js";

const ATTEMPTS = 40;

/** Up to `count` points that meet the facts and give each of `symbols` a value, each from a seed of its own. */
export function findPoints(facts: readonly Expr[], symbols: Iterable<string>, seed: number, count: number): Point[] {
  const search = attempt(() => searchFor(facts, symbols));
  return Array.from({ length: search ? count : 0 }, (_, i) => attempt(() => search!(seed + i)) ?? []).flat();
}

/** Finding none does not show that there is none. */
export const findPoint = (facts: readonly Expr[], symbols: Iterable<string>, seed: number): Point | undefined =>
  findPoints(facts, symbols, seed, 1)[0];

function searchFor(facts: readonly Expr[], symbols: Iterable<string>): (seed: number) => Point | undefined {
  const instances = new Instances(true);
  const lowered = facts.flatMap(conjuncts).map((fact) => new Calculus().lower(instances.instantiate(fact)));
  const { facts: rest, derived } = eliminate(lowered);
  const free = [...new Set([...symbols, ...symbolsOf(lowered)])].filter((name) => !derived.has(name));
  const sampler = new Sampler(rest, free);
  const solver = derived.size > 0 ? new Program([...derived.values()], free) : undefined;
  return (seed) => {
    const random = seededRandom(seed);
    for (let i = 0; i < ATTEMPTS; i++) {
      const values = sampler.point(random, { signed: i > 0, decades: 0.5 + i / 10 }, random);
      const all = values && [...values, ...(solver?.at(values) ?? []).map(({ value }) => value)];
      if (!all?.every(Number.isFinite)) continue;
      const entries = [...free, ...derived.keys()].map((name, axis): [string, number] => [name, all[axis]!]);
      return Object.fromEntries(entries.filter(([name]) => !isCoefficient(name)));
    }
    return undefined;
  };
}
