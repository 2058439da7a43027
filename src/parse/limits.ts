import { checkpoint } from "../expr/limits.js";
import { ParseError, type Range } from "./error.js";

const LIMITS = {
  nesting: [200, "levels of nesting"],
  tokens: [50_000, "tokens in one formula"],
  order: [20, "for the order of a derivative"],
  directives: [2_000, "directives in force at once"],
  work: [200_000, "factors read in one pass over a side"],
  digits: [1_000, "digits in one numeral"],
} as const;

export function checkLimit(limit: keyof typeof LIMITS, count: number, at: Range): void {
  checkpoint();
  const [most, unit] = LIMITS[limit];
  if (count > most) throw new ParseError(`over the limit of ${most} ${unit}`, at);
}
