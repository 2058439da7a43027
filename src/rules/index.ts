// In: the name of a rule, and the user's settings.
// Out: what the rule means, with its examples, and the level at which it is reported.
// Detection is elsewhere: a notice names its rule, and a failing step's rule is its verdict.
import { CATALOG } from "./catalog.js";
import type { Level, Mode, Rule } from "./rule.js";

export const RULES: ReadonlyMap<string, Rule> = new Map(CATALOG.map((rule) => [rule.name, rule]));

/** A notice whose rule is not in the registry is an error, so that none is lost. */
export function defaultLevel(name: string, mode: Mode): Level {
  const level = RULES.get(name)?.level ?? "error";
  return typeof level === "string" ? level : level[mode];
}
