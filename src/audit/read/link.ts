// One relation sign of a formula, with all that it takes to make a step of it.
import type { Context } from "../../context/context.js";
import type { Excerpt } from "../../document/document.js";
import type { ReadLink, ReadSide } from "../../parse/display/link.js";
import type { ReadChain, Trails } from "../../parse/display/read.js";
import { ParseError } from "../../parse/error.js";
import type { ClaimTask, Side, Step } from "../../parse/step.js";
import { spell, type Tokens } from "../../parse/tokens/token.js";
import { beliefOf } from "../infer/belief.js";
import type { Extremes } from "../infer/brownian.js";
import type { Memory } from "../infer/memory.js";
import type { Role } from "../task.js";
import type { Cues } from "../text/cues.js";
import type { ClaimOptions, Place, Steps } from "./steps.js";
import type { Theorems } from "./theorems.js";

/** What formulas share as a note is read. */
export interface Shared {
  readonly memory: Memory;
  readonly steps: Steps;
  readonly theorems: Theorems;
  readonly extremes: Extremes;
}

/** A formula in its sentence. */
export interface Setting {
  readonly excerpt: Excerpt;
  readonly cues: Cues;
  readonly display: boolean;
  readonly index: number;
  readonly trails: Trails;
  /** The ends of earlier chains, if words stand between this formula and the one that it goes on from. */
  readonly otherLefts: ClaimOptions["otherLefts"];
  /** Conditions in the same sentence: "for x > 0". */
  readonly qualifiers: readonly Tokens[];
}

export const readable = ({ side }: ReadSide): Side | undefined => (side instanceof ParseError ? undefined : side);

export class Link {
  readonly read: ReadLink;
  readonly place: Place;
  /** It is the first of its chain. */
  readonly opens: boolean;

  constructor(
    readonly chain: ReadChain,
    private readonly index: number,
    /** The context in which the chain was read, without the chain's own conditions. */
    private readonly outer: Context,
    readonly setting: Setting,
    readonly shared: Shared,
  ) {
    this.read = chain.links[index]!;
    this.opens = index === 0 && !chain.continued;
    const { sign, lhs, rhs, relation } = this.read;
    const span = shared.steps.span(setting.excerpt, { from: sign.from, to: Math.max(rhs.to, sign.to) });
    this.place = { span, lhs: lhs.excerpt, relation, rhs: rhs.excerpt, display: setting.index };
  }

  /** Why a side that was read cannot be checked. */
  obstacleIn(side: ReadSide): string | undefined {
    const isInTable = side.excerpt.text.includes("&") && /\\hline|\\begin\{array\}\{[^}]*\|/.test(side.source.text);
    if (isInTable) return "this stands in a table, whose cells are not told apart";
    const read = readable(side);
    return read && this.shared.steps.obstacleIn(read, this.chain.context);
  }

  /** The side, if it can be checked. */
  usable(side: ReadSide): Side | undefined {
    return this.obstacleIn(side) ? undefined : readable(side);
  }

  get task(): ClaimTask | undefined {
    const { work, lhs, rhs } = this.read;
    return work.kind === "claim" && this.usable(lhs) && this.usable(rhs) ? work.task : undefined;
  }

  given(): Step {
    return this.shared.steps.given(this.place);
  }

  claim(task: ClaimTask, role: Role): Step {
    const { otherLefts } = this.setting;
    const resumes = this.chain.continued && this.index === 0 && otherLefts !== undefined;
    const doubts = resumes && { otherLefts, doubt: "it is unclear which formula this goes on from" };
    return this.shared.steps.claim(this.place, task, { ...this.options(role), ...doubts });
  }

  /** The claim that the right side equals `earlier`, in place of the left side as written. */
  claimFrom(earlier: ReadSide, role: Role, doubt?: string): Step | undefined {
    const [lhs, rhs] = [this.usable(earlier), this.usable(this.read.rhs)];
    if (!lhs || !rhs) return undefined;
    const task = { lhs, relation: "=", rhs, context: this.chain.context } as const;
    return this.shared.steps.claim({ ...this.place, lhs: earlier.excerpt }, task, {
      ...this.options(role),
      ...(doubt && { doubt }),
    });
  }

  private options(role: Role): ClaimOptions {
    const { context, conditions } = this.chain;
    const origin = { text: `assume ${conditions.map(spell).join(", ")}`, span: this.place.span };
    const local = context === this.outer ? [] : [beliefOf(this.outer, context, origin, this.shared.memory.sentence)];
    return { role, cues: this.setting.cues, display: this.setting.display, local };
  }
}
