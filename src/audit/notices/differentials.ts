import type { Notice } from "../../document/document.js";
import type { ReadDisplay } from "../../parse/display/read.js";
import { relationOf } from "../../parse/display/signs.js";
import { ParseError } from "../../parse/error.js";
import type { Steps } from "../read/steps.js";
import type { Formula } from "../text/glue.js";

/** An author who leaves out this many differentials, and this share of them, does so by style. */
const HABIT = { count: 3, share: 0.2 };

/** Finds an integral with no differential. */
export class Differentials {
  private readonly missing: Notice[] = [];
  private integrals = 0;

  read({ excerpt }: Formula, { chains }: ReadDisplay, steps: Steps): void {
    this.integrals += excerpt.text.match(/\\int|∫/g)?.length ?? 0;
    for (const { side, source } of chains
      .filter(({ links }) => links.some(({ sign }) => relationOf(sign)))
      .flatMap(({ sides }) => sides)) {
      if (!(side instanceof ParseError) || side.rule !== "missing-differential" || source !== excerpt) continue;
      // In `dx_1 \cdots dx_n` the differentials are there, though they were not read.
      if (/dots\s*(?:\\[,;]\s*)?(?:\\mathrm\{d\}|d)/.test(excerpt.text)) continue;
      this.missing.push({ span: steps.span(excerpt, side), rule: side.rule, message: side.message });
    }
  }

  notices(): Notice[] {
    return this.missing.length >= Math.max(HABIT.count, HABIT.share * this.integrals) ? [] : this.missing;
  }
}
