// One formula of a note: what it teaches, and which steps it makes.
import type { Context } from "../../context/context.js";
import type { ReadSide } from "../../parse/display/link.js";
import { type ReadChain, type ReadDisplay, readDisplay } from "../../parse/display/read.js";
import { isSign, relationOf } from "../../parse/display/signs.js";
import { orError, ParseError } from "../../parse/error.js";
import type { Step } from "../../parse/step.js";
import { learnCondition, learnDynamics } from "../infer/definitions.js";
import { Link, readable, type Setting, type Shared } from "./link.js";
import { namingStep, takeLastForm } from "./naming.js";
import { relationStep, remember } from "./relations.js";

/** A definition changes how the rest of a display reads. Past this many, the rest is read as it stands. */
const MAX_REREADINGS = 40;

const hasEquation = ({ tokens }: ReadSide): boolean => tokens.some(({ text }) => text === "=");
const isEquation = (side: ReadSide): boolean => hasEquation(side) && side.tokens.filter(isSign).length === 1;
const isBound = (side: ReadSide): boolean => side.tokens.some(isSign) && !hasEquation(side);

export class FormulaReader {
  readonly found: Step[] = [];
  private context: Context;
  private reading: ReadDisplay | ParseError;
  private rereadings = 0;

  constructor(
    private readonly setting: Setting,
    private readonly shared: Shared,
  ) {
    this.context = shared.memory.context;
    this.reading = this.parse();
  }

  read(): ReadDisplay | ParseError {
    const chains = this.reading instanceof ParseError ? [] : this.reading.chains;
    for (const index of chains.keys()) this.chain(index);
    return this.reading;
  }

  private parse(): ReadDisplay | ParseError {
    return orError(() =>
      readDisplay(this.setting.excerpt, this.context, { given: "none", trails: this.setting.trails }),
    );
  }

  /** A chain under what is known by now. */
  private chainAt(index: number): ReadChain | undefined {
    if (this.context !== this.shared.memory.context && this.rereadings++ < MAX_REREADINGS) {
      this.context = this.shared.memory.context;
      this.reading = this.parse();
    }
    return this.reading instanceof ParseError ? undefined : this.reading.chains[index];
  }

  private link(chain: ReadChain, index: number): Link {
    return new Link(chain, index, this.context, this.setting, this.shared);
  }

  private chain(index: number): void {
    const chain = this.chainAt(index);
    if (!chain || chain.links.length === 0) return;
    if (chain.implication) this.implication(chain);
    else if (!this.isCondition(chain)) this.relations(chain, index);
  }

  private isCondition(chain: ReadChain): boolean {
    const tokens = [...chain.sides[0]!.tokens, ...chain.links.flatMap(({ sign, rhs }) => [sign, ...rhs.tokens])];
    const links = chain.links.map((_, i) => this.link(chain, i));
    if (chain.continued || !learnCondition(tokens, links[0]!.place.span, this.shared.memory, this.setting.cues))
      return false;
    for (const link of links) if (relationOf(link.read.sign)) this.found.push(link.given());
    return true;
  }

  private relations(first: ReadChain, index: number): void {
    const { steps, theorems } = this.shared;
    for (const i of first.links.keys()) {
      const chain = this.chainAt(index);
      if (chain?.links[i]) this.step(this.link(chain, i));
    }
    for (const side of first.sides.flatMap((one) => readable(one) ?? [])) steps.see(side);
    const last = this.link(first, first.links.length - 1);
    if (first.trail.equalities && !takeLastForm(last)) remember(last);
    theorems.reach(first, this.setting);
  }

  private step(link: Link): void {
    const { sign, lhs, rhs, relation } = link.read;
    if (!relationOf(sign) || lhs.tokens.length === 0 || rhs.tokens.length === 0) return;
    const isDynamics = relation === "=" && learnDynamics(lhs.tokens, rhs.tokens, link.place.span, this.shared.memory);
    const step = isDynamics ? link.given() : ((relation === "=" ? namingStep(link) : undefined) ?? relationStep(link));
    this.found.push(step);
    if (link.opens && step.work.kind === "given") this.shared.theorems.state(link.chain, step);
  }

  /** A side of `A \implies B` that holds an equation is read as a formula of its own: it may be a chain or a definition. */
  private implication(chain: ReadChain): void {
    const { excerpt, cues } = this.setting;
    for (const link of chain.links.map((_, i) => this.link(chain, i))) {
      const { task, read } = link;
      if (task && [isBound, isEquation].some((test) => test(read.lhs) && test(read.rhs)))
        this.found.push(link.claim(task, "link"));
    }
    for (const [i, side] of chain.sides.entries()) {
      if (side.source !== excerpt || !hasEquation(side) || side.excerpt.text.length >= excerpt.text.length) continue;
      const inner = new FormulaReader(
        { ...this.setting, excerpt: side.excerpt, cues: { ...cues, concludes: i > 0 }, trails: {} },
        this.shared,
      );
      inner.read();
      this.found.push(...inner.found);
    }
  }
}
