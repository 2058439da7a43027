// A document, block by block, into steps.

import type { Context } from "../context/context.js";
import { type Block, type Document, type Excerpt, type Span, UnreadableFile } from "../document/document.js";
import { sliceExcerpt } from "../document/position.js";
import { applyDirective, isRemark, splitDirective } from "./directives/directive.js";
import { isIgnore } from "./directives/ignore.js";
import type { Text } from "./directives/text.js";
import type { ReadLink } from "./display/link.js";
import { type ReadChain, type ReadDisplay, readDisplay, type Trails } from "./display/read.js";
import { orError, ParseError } from "./error.js";
import { Lemmas } from "./lemmas.js";
import { checkLimit } from "./limits.js";
import { type DirectiveBlock, Notices } from "./notices.js";
import { withDirectiveRejected } from "./rejected.js";
import { Remarks } from "./remarks.js";
import { Sections } from "./sections.js";
import type { ClaimTask, Derivation, Display, Origin, Property, Step } from "./step.js";

const MAX_STEPS = 50_000;
const ANY_RELATION = /[=<>≤≥≠≈]|\\(le|ge|ne|leq|geq|neq|approx|iff|implies)\b/;

/** Refuses a file with so many steps that they would fill the memory. */
export function checkStepCount(steps: readonly Step[]): void {
  if (steps.length <= MAX_STEPS) return;
  const { path, line } = steps[MAX_STEPS]!.span;
  throw new UnreadableFile(`${path}:${line}: over the limit of ${MAX_STEPS} steps; split the file`);
}

const claimIn = (work: Step["work"] | undefined): ClaimTask | undefined =>
  work?.kind === "claim" && "lhs" in work.task ? work.task : undefined;

/** A correction goes on from where its erratum did: from the first side of the erratum, if it has its own. */
function trailsForCorrection({ sides: [start], trail }: ReadChain): Trails {
  const restart = { ...trail, last: start!, statement: start!, before: undefined, conditions: [], equalities: true };
  return { values: restart, statement: restart };
}

/** The error in a display that has no step, and whether an equation may be hidden behind it. */
function errorIn(
  read: ReadDisplay | ParseError,
  excerpt: Excerpt,
): [error: ParseError, hidesStep: boolean] | undefined {
  if (read instanceof ParseError) return [read, ANY_RELATION.test(excerpt.text)];
  const { side, tokens } =
    read.chains.flatMap(({ sides }) => sides).find(({ side }) => side instanceof ParseError) ?? {};
  const holdsEquation = tokens?.some(({ items }) => items?.some(({ text }) => text === "="));
  return side instanceof ParseError ? [side, holdsEquation === true] : undefined;
}

/** Reads blocks one at a time, so that a caller can look at the context between them. */
export class DerivationReader {
  readonly steps: Step[] = [];
  readonly displays: Display[] = [];
  private readonly notices: Notices;
  private readonly remarks: Remarks;
  private readonly scopes: Context[] = [];
  private readonly sections = new Sections();
  private readonly lemmas = new Lemmas();
  private title: string | undefined;
  /** The chains that a display can go on with, and the display that holds them. */
  private behind: { trails: Trails; display?: number } = { trails: {} };
  /** The erratum that the next display corrects. */
  private erratum: { display: number; block: DirectiveBlock } | undefined;

  constructor(private readonly document: Document) {
    this.notices = new Notices(document);
    this.remarks = new Remarks(this.notices);
  }

  get context(): Context {
    return this.sections.context;
  }

  /** What a display that starts with a relation would go on from. */
  get trails(): Trails {
    return this.behind.trails;
  }

  /** Goes on from a state that the caller worked out for itself. */
  resume(context: Context, origins: readonly Origin[], trails: Trails): void {
    this.sections.context = context;
    this.sections.origins = origins;
    this.behind = { ...this.behind, trails };
  }

  feed(block: Block): void {
    if (block.kind === "macro") this.sections.define(block);
    else if (block.kind === "heading") this.heading(block.level, block.excerpt.text.trim());
    else if (block.kind === "directive") this.directive(block);
    else if (block.kind === "math" && block.display) this.display(block.excerpt, block.environment);
    checkStepCount(this.steps);
  }

  finish(): Derivation {
    const { document, title, displays, steps, remarks, notices } = this;
    remarks.drop("no display follows it");
    if (this.erratum) notices.complain(this.erratum.block, "dangling-directive", "no correction follows this erratum");
    const about = { ...(title && { title }), ...(remarks.sources.length > 0 && { source: remarks.sources.join(" ") }) };
    const scopes = [...this.scopes, this.context];
    return { document, ...about, displays, steps, misprints: remarks.misprints, notices: notices.all, scopes };
  }

  private heading(level: number, name: string): void {
    this.remarks.drop("its section ends before the next display");
    if (this.context !== this.scopes.at(-1)) this.scopes.push(this.context);
    this.title ??= name;
    this.sections.enter(level, name);
  }

  private directive(block: DirectiveBlock): void {
    const line = block.excerpt.text.trim();
    const [{ value: word }, text] = splitDirective(block.excerpt.text);
    if (isRemark(word)) this.remarks.add({ word, text, block });
    else if (line !== "" && !line.startsWith("%") && !isIgnore(block)) this.declaration(block, text);
  }

  private declaration(block: DirectiveBlock, text: Text): void {
    const { excerpt, inferred } = block;
    const declared = orError(() => {
      checkLimit("directives", this.sections.origins.length + 1, text);
      return applyDirective(excerpt.text, this.context);
    });
    if (declared instanceof ParseError) {
      this.notices.complain(block, "bad-directive", declared.message, declared);
      if (!inferred) this.sections.context = withDirectiveRejected(this.context, text);
      return;
    }
    const span = this.notices.spanOfDirective(block);
    this.sections.extend(declared.context, { text: excerpt.text.trim(), span, ...(inferred && { inferred }) });
    if (declared.property) this.requireProperty(declared.property, excerpt, span);
  }

  private requireProperty(property: Property, excerpt: Excerpt, span: Span): void {
    const kind = "names" in property ? "claim" : "obligation";
    const [rhs, task] = [sliceExcerpt(excerpt, excerpt.text.length), { property, context: this.context }];
    this.steps.push({ span, lhs: excerpt, relation: "=", rhs, origins: this.sections.origins, work: { kind, task } });
  }

  private display(excerpt: Excerpt, environment: string | undefined): void {
    const [before, span] = [this.context, this.notices.span(excerpt)];
    const counts = !this.remarks.get("erratum") && !this.remarks.get("skip");
    const given = counts ? this.remarks.get("given") && "all" : "none";
    const read = orError(() =>
      readDisplay(excerpt, before, { given, trails: this.trails, outer: this.sections.outer }),
    );
    const { chains, context, trails } = read instanceof ParseError ? { chains: [], context: before, trails: {} } : read;
    if (context !== before) this.sections.extend(context, { text: `given ${excerpt.text.trim()}`, span });
    for (const chain of chains) this.chain(chain, excerpt, counts);
    if (chains.every(({ links }) => links.length === 0)) this.withoutSteps(excerpt, read);
    if (context.assumptions.length > before.assumptions.length)
      this.requireProperty({ kind: "consistent" }, excerpt, span);
    this.displays.push({ span, excerpt, context, ...this.describe(chains, environment) });
    this.moveOn(chains[0], trails);
    this.remarks.endDisplay();
  }

  private describe(chains: readonly ReadChain[], environment: string | undefined): Partial<Display> {
    const fields = {
      environment,
      section: this.sections.name,
      label: chains.flatMap(({ labels }) => labels).at(-1)?.[0],
      result: this.remarks.get("result")?.text.value,
      erratum: this.remarks.get("erratum")?.text.value,
      corrects: this.erratum?.display,
      continues: chains[0]?.continued ? this.behind.display : undefined,
    };
    return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
  }

  private moveOn(first: ReadChain | undefined, trails: Trails): void {
    const [display, erratum] = [this.displays.length - 1, this.remarks.get("erratum")];
    this.erratum = erratum && { display, block: erratum.block };
    if (!erratum) this.behind = { trails, display };
    else if (first && !first.continued) this.behind = { trails: trailsForCorrection(first), display };
  }

  private addStep(step: Omit<Step, "display" | "origins">): void {
    this.steps.push({ ...step, display: this.displays.length, origins: this.sections.origins });
  }

  private unreadable(error: ParseError, source: Excerpt): Step["work"] {
    return { kind: "unreadable", reason: error.message, at: this.notices.span(source, error) };
  }

  /** A display with no step is still reported if it is skipped, or cannot be read and matters. */
  private withoutSteps(excerpt: Excerpt, read: ReadDisplay | ParseError): void {
    const whole = {
      span: this.notices.span(excerpt),
      lhs: sliceExcerpt(excerpt, 0, 0),
      relation: "=",
      rhs: excerpt,
    } as const;
    const [error, hidesStep] = errorIn(read, excerpt) ?? [];
    const skip = this.remarks.get("skip");
    if (skip) this.addStep({ ...whole, work: { kind: "skipped", reason: skip.text.value } });
    else if (error && (hidesStep || this.remarks.get("result")))
      this.addStep({ ...whole, work: this.unreadable(error, excerpt) });
  }

  /** A chain that `counts` is neither an erratum nor skipped. */
  private chain(chain: ReadChain, excerpt: Excerpt, counts: boolean): void {
    for (const { side, source } of this.remarks.get("skip") ? [] : chain.sides) {
      if (side instanceof ParseError && source === excerpt) this.notices.noteFault(side, source);
    }
    if (chain.continued && counts && !this.erratum) this.linkBack(chain.links[0]!);
    for (const link of chain.links) {
      const { sign, lhs, relation, rhs } = link;
      const span = this.notices.span(excerpt, { from: sign.from, to: Math.max(rhs.to, sign.to) });
      this.addStep({ span, lhs: lhs.excerpt, relation, rhs: rhs.excerpt, work: this.workOf(link) });
    }
    if (counts) this.lemmas.add(chain);
  }

  /** Tells the step that a chain goes on from which side comes next. */
  private linkBack(link: ReadLink): void {
    const last = this.steps.at(-1);
    const [before, next] = [claimIn(last?.work), link.work.kind === "claim" ? link.work.task : undefined];
    if (!last || !before || !next?.earlier) return;
    if (last.rhs.start !== link.lhs.excerpt.start || before.context !== next.context) return;
    this.steps[this.steps.length - 1] = { ...last, work: { kind: "claim", task: { ...before, later: next.rhs } } };
  }

  private workOf({ work }: ReadLink): Step["work"] {
    if (work.kind === "given") return work;
    const skip = this.remarks.get("skip");
    const hints = this.remarks.nextHints(work.kind === "claim" && !skip ? work.task.context : undefined);
    if (skip) return { kind: "skipped", reason: skip.text.value };
    if (work.kind === "unreadable") return this.unreadable(work.error, work.source);
    const lemmas = this.lemmas.for(hints);
    return {
      kind: "claim",
      task: { ...work.task, ...(hints.length > 0 && { hints }), ...(lemmas.length > 0 && { lemmas }) },
    };
  }
}

export function readDerivation(document: Document): Derivation {
  const reader = new DerivationReader(document);
  for (const block of document.blocks) reader.feed(block);
  return reader.finish();
}
