// Authors copy formulas. A long part that stands once, one small edit from a part that its neighbours have, was miscopied.
import { boundBy, subterms, type Term } from "../skeleton/term.js";
import { applied, onlyScales, type Site, sitesIn } from "./edit.js";
import { editsAt, editsWith } from "./edits.js";
import type { Equation, Side } from "./equation.js";
import { wordsIn } from "./mends.js";
import { wordEvidence } from "./signs.js";
import type { Slip, Surroundings } from "./slip.js";

const SMALLEST = 5;
const LARGEST_SIDE = 150;
/** How far a copy may be, in sentences. */
const REACH = 30;

export class Copies {
  private readonly holders = new Map<string, Side[]>();
  private readonly order = new Map<Side, number>();

  constructor(equations: readonly Equation[]) {
    for (const side of new Set(equations.flatMap(({ left, right }) => [left, right]))) {
      this.order.set(side, this.order.size);
      const keys = new Set(subterms(side.term).flatMap(({ size, key }) => (size >= SMALLEST - 2 ? key : [])));
      for (const key of keys) this.holders.set(key, [...(this.holders.get(key) ?? []).slice(-40), side]);
    }
  }

  /** The sides near `side`, itself too, that have the term in them. */
  near(side: Side, { key }: Term): Side[] {
    return (this.holders.get(key) ?? []).filter(
      ({ formula }) => Math.abs(formula.position - side.formula.position) <= REACH,
    );
  }

  /** `others` are the sides next to it in its chain, or above it in its display. */
  slipsIn(equation: Equation, side: Side, others: readonly Side[], around: Surroundings): Slip[] {
    if (side.formula.isSettled || side.term.size < SMALLEST - 2 || side.term.size > LARGEST_SIDE) return [];
    const sites = new Map<Term, Site>(sitesIn(side.term).map((site) => [site.node, site]));
    const isAlone = (term: Term): boolean => term.size < SMALLEST - 2 || this.near(side, term).length <= 1;
    const bound = subterms(side.term).flatMap((term) => boundBy(term)?.key ?? []);
    const words = wordsIn(others).slice(0, 6);
    return [...sites.values()].flatMap((site) => {
      const enclosing: Term[] = [];
      for (let part = site.parent; part && enclosing.length < 5; part = sites.get(part)?.parent)
        if (part.op !== "bracket" && part.op !== "negate" && isAlone(part)) enclosing.push(part);
      if (enclosing.length === 0) return [];
      const isLeaf = site.node.op === "name" && site.node.size < 3 && !bound.includes(site.node.key);
      const edits = [
        ...editsAt(site),
        ...(isLeaf ? editsWith(site, words).filter(({ kind }) => kind !== "factor") : []),
      ];
      return edits.flatMap((edit): Slip[] => {
        let found: { part: Term; holders: Side[] } | undefined;
        for (const part of edit.kind === "operator" || edit.kind === "term" ? [] : enclosing) {
          const mended = applied(part, edit);
          const holders = this.near(side, mended);
          if (holders.includes(side)) return [];
          if (holders.length === 0 && mended.size >= SMALLEST - 2) break;
          if (mended.size >= SMALLEST) found = { part, holders };
        }
        if (!found) return [];
        const { part, holders } = found;
        const at = this.order.get(side)!;
        const like = holders.find((holder) => others.includes(holder));
        if (!like && holders.length < 2) return [];
        const evidence = {
          [edit.kind]: true,
          link: equation.isLink,
          display: side.formula.display,
          onlyPart: true,
          scaling: onlyScales(part, edit.node),
          adjacent: like !== undefined,
          copies: Math.log2(Math.min(holders.length, 8)),
          enclosed:
            holders.some((holder) => this.order.get(holder)! < at) &&
            holders.some((holder) => this.order.get(holder)! > at),
          size: Math.log2(Math.min(part.size, 64)),
          stray: edit.removes !== undefined && around.isStray(edit.removes, side),
          ...wordEvidence(equation.formula, equation.isLink),
        };
        const nearest = holders.toSorted(
          (a, b) => Math.abs(this.order.get(a)! - at) - Math.abs(this.order.get(b)! - at),
        )[0]!;
        return [
          {
            equation,
            side,
            edit,
            mended: applied(side.term, edit),
            argument: undefined,
            like: like ?? nearest,
            evidence,
          },
        ];
      });
    });
  }
}
