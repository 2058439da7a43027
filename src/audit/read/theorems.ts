// A theorem states a formula, and its proof ends in one. The two must agree.
import { same } from "../../expr/serialize.js";
import type { ReadSide } from "../../parse/display/link.js";
import type { ReadChain } from "../../parse/display/read.js";
import { ParseError } from "../../parse/error.js";
import type { Side, Step } from "../../parse/step.js";
import { spell } from "../../parse/tokens/token.js";
import type { Cues } from "../text/cues.js";
import { expressionOf, type Steps } from "./steps.js";

interface Stated {
  readonly step: Step;
  readonly value: Side;
  /** What the proof has found it to be, the latest first. */
  readonly derived: { side: Side; line: number }[];
}

const MAX_DERIVED = 4;

export class Theorems {
  /** For each given step of a theorem, the claim that takes its place. */
  readonly claims = new Map<Step, Step | undefined>();
  private part: "theorem" | "proof" | undefined;
  private readonly stated = new Map<string, Stated>();

  constructor(private readonly steps: Steps) {}

  enter(part: "theorem" | "proof" | undefined): void {
    if (part !== "proof") this.stated.clear();
    this.part = part;
  }

  state({ sides }: ReadChain, step: Step): void {
    const [head, value] = sides as [ReadSide, ReadSide];
    if (this.part !== "theorem" || step.relation !== "=" || value.side instanceof ParseError) return;
    this.stated.set(spell(head.tokens), { step, value: value.side, derived: [] });
  }

  reach({ trail, sides, context }: ReadChain, { cues }: { readonly cues: Cues }): void {
    const stated = this.part === "proof" && trail.equalities ? this.stated.get(spell(trail.first.tokens)) : undefined;
    if (!stated) return;
    for (const { side, excerpt } of sides.slice(1)) {
      if (!(side instanceof ParseError)) stated.derived.unshift({ side, line: this.steps.span(excerpt).line });
    }
    const { step, value, derived } = stated;
    const last = sides.at(-1)!;
    if (last.side instanceof ParseError || [last.side, value].some((side) => this.steps.obstacleIn(side, context)))
      return;
    const task = { lhs: last.side, relation: "=", rhs: value, context } as const;
    const evidence = {
      role: "restatement",
      cues: { ...cues, defines: false, solving: false, rewrites: true },
      display: true,
    } as const;
    const place = { ...step, lhs: last.excerpt, display: step.display! };
    const isCopy = same(expressionOf(last.side), expressionOf(value));
    this.claims.set(
      step,
      isCopy ? undefined : this.steps.claim(place, task, { ...evidence, otherLefts: derived.slice(1, MAX_DERIVED) }),
    );
  }
}
