// The steps that every tool is given.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { claimOf, problemsOf } from "../src/check/index.js";
import { readDocument } from "../src/document/read.js";
import { attempt } from "../src/expr/limits.js";
import { readDerivation } from "../src/parse/derivation.js";
import { parseTask } from "../src/parse/index.js";
import type { ClaimTask } from "../src/parse/step.js";
import { type Question, questionOf } from "./peers/question.js";

export interface Case {
  readonly name: string;
  readonly holds: boolean;
  readonly task: ClaimTask;
  /** The same step for a peer: it holds if all of these do. */
  readonly questions: readonly Question[];
}

/** Undefined for a step that cannot be put to the peers, such as an implication. */
function caseOf(name: string, holds: boolean, task: ClaimTask): Case | undefined {
  const claim = claimOf(task);
  if (!claim || task.lhs.readings.length > 1 || task.rhs.readings.length > 1) return undefined;
  const questions = attempt(() => problemsOf(claim, task.context).map(questionOf));
  // The peers get no `by` lines and no earlier equations, so stepcheck gets none either.
  const { lhs, relation, rhs, context } = task;
  return questions && { name, holds, task: { lhs, relation, rhs, context }, questions };
}

/** One JSON object a line, with `given` (directives), `step` (LaTeX) and `expect` ("holds" or "fails"). */
export function casesIn(path: string): (Case | undefined)[] {
  if (statSync(path).isDirectory()) {
    const files = readdirSync(path).filter((name) => name.endsWith(".jsonl"));
    return files.sort().flatMap((name) => casesIn(join(path, name)));
  }
  return readFileSync(path, "utf8")
    .trim()
    .split("\n")
    .flatMap((line, i) => {
      const { given = [], step, expect } = JSON.parse(line) as { given?: string[]; step?: string; expect?: string };
      if (!step || !expect) return [];
      const task = attempt(() => parseTask(step, given));
      return [task && caseOf(`${path}:${i + 1}`, expect === "holds", task)];
    });
}

/** The steps of the derivations, outside the recorded errata. They all hold. */
export function derivationCases(folder: string): (Case | undefined)[] {
  return readdirSync(folder)
    .sort()
    .flatMap((file) => {
      const { steps, displays } = readDerivation(readDocument(file, readFileSync(join(folder, file), "utf8")));
      return steps.flatMap(({ work, display }, i) => {
        const isClaim = work.kind === "claim" && display !== undefined && displays[display]!.erratum === undefined;
        return isClaim && "lhs" in work.task ? [caseOf(`${file} step ${i + 1}`, true, work.task)] : [];
      });
    });
}

/** At most `count` items, evenly spaced. */
export const spread = <T>(items: readonly T[], count: number): T[] =>
  items.length <= count
    ? [...items]
    : Array.from({ length: count }, (_, i) => items[Math.floor((i * items.length) / count)]!);
