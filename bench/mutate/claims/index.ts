// Random claims against their judges. To cover a new kind of object, add a family to the list.

import { checkTask } from "../../../src/check/index.js";
import type { Outcome } from "../../../src/check/outcome.js";
import { readDocument } from "../../../src/document/read.js";
import { readDerivation } from "../../../src/parse/derivation.js";
import * as algebra from "./algebra.js";
import * as calculus from "./calculus.js";
import { Dice, type Family, type RandomClaim } from "./family.js";
import * as objects from "./objects.js";
import * as probability from "./probability.js";

export const FAMILIES: Readonly<Record<string, Family>> = { ...algebra, ...calculus, ...probability, ...objects };

export interface Judged {
  readonly family: string;
  readonly claim: RandomClaim;
  readonly verdict: string;
  readonly reason?: string;
  /** The verdict contradicts the judge. */
  readonly isWrong: boolean;
}

function judged(family: string, claim: RandomClaim, seed: number): Judged {
  const text = ["```stepcheck", ...claim.directives, "```", "", "$$", claim.step, "$$", ""].join("\n");
  const work = readDerivation(readDocument("claim.md", text)).steps.at(-1)?.work;
  const outcome: Outcome =
    work?.kind === "claim" ? checkTask(work.task, { seed }) : { verdict: "unchecked", reason: "it was not read" };
  const { verdict, reason, counterexample } = outcome;
  const truthThere = counterexample && claim.truthAt ? claim.truthAt(counterexample.at) : claim.truth;
  const isWrong = ["proved", "tested"].includes(verdict)
    ? claim.truth === false
    : verdict !== "unchecked" && claim.truth === true && truthThere === true;
  return { family, claim, verdict, reason, isWrong };
}

/** The families take turns. A claim that its judge cannot decide is drawn again. */
export function* judgeClaims(count: number, seed: number, families = FAMILIES): Generator<Judged> {
  const [dice, entries] = [new Dice(seed), Object.entries(families)];
  for (let i = 0; i < count; i++) {
    const [name, family] = entries[i % entries.length]!;
    let claim = family(dice);
    while (claim.truth === undefined) claim = family(dice);
    yield judged(name, claim, seed);
  }
}

export const described = ({ family, claim, verdict }: Judged): string =>
  `${verdict}, but ${claim.truth} (${family}): ${[...claim.directives, claim.step].join("; ")}`;

export function claimTable(all: readonly Judged[]): string {
  const row = (name: string, own: readonly Judged[]): string => {
    const count = (test: (one: Judged) => boolean): number => own.filter(test).length;
    const cells = ["proved", "tested", "refuted", "unchecked"].map((verdict) =>
      count((one) => one.verdict === verdict),
    );
    return `| ${[name, ...cells, count(({ isWrong }) => isWrong)].join(" | ")} |`;
  };
  const names = [...new Set(all.map(({ family }) => family))];
  const rows = names.map((name) =>
    row(
      name,
      all.filter(({ family }) => family === name),
    ),
  );
  return [
    "| family | proved | tested | refuted | unchecked | wrong |",
    "| --- | ---: | ---: | ---: | ---: | ---: |",
    ...rows,
    row("all", all),
  ].join("\n");
}
