// Walks a note sentence by sentence, learning its context and collecting its steps.

import type { Block, Document, Notice } from "../../document/document.js";
import { checkStepCount, DerivationReader } from "../../parse/derivation.js";
import { splitDirective } from "../../parse/directives/directive.js";
import type { ReadSide } from "../../parse/display/link.js";
import type { ReadDisplay, Trails } from "../../parse/display/read.js";
import { isSign } from "../../parse/display/signs.js";
import { ParseError } from "../../parse/error.js";
import type { Derivation, Step } from "../../parse/step.js";
import type { Tokens } from "../../parse/tokens/token.js";
import { Extremes, learnMotions } from "../infer/brownian.js";
import { learnDescriptions, learnMatrices, objectsIn } from "../infer/descriptions.js";
import { Ellipses } from "../infer/ellipses.js";
import { learnDensities, learnLaws } from "../infer/laws.js";
import { Memory } from "../infer/memory.js";
import { definedIn, readingOrder } from "../infer/order.js";
import { Statement } from "../infer/statement.js";
import { topicsOf } from "../infer/topics.js";
import { Notices } from "../notices/index.js";
import { type Cues, cuesOf, type Neighbours, qualifiersOf } from "../text/cues.js";
import type { Formula } from "../text/glue.js";
import { isItemHeading, type Passage, passagesOf, type Sentence, wordsAround } from "../text/sentences.js";
import { lexiconFor } from "../words/index.js";
import type { Lexicon } from "../words/lexicon.js";
import { FormulaReader } from "./formula.js";
import { readable, type Setting, type Shared } from "./link.js";
import { Placing } from "./placing.js";
import { Steps } from "./steps.js";
import { Theorems } from "./theorems.js";

/** Directives that speak of the next display. The ordinary reader takes such a display, as `check` would. */
const ABOUT_NEXT_DISPLAY = /^(?:by|given|erratum|skip|result)$/;
const ANOTHER_FORM =
  /\b(?:(?:another|alternative|equivalent) (?:expression|form\w*)|(?:this|which|it)(?: \w+)? (?:can|may) (?:also )?be (?:re-?)?written as|(?:this|which) (?:simplifies|reduces) to|re-?writing as)\b[^\ue000-\ue0ff]{0,40}$/i;
const INDEPENDENT = /^(?!.*\b(?:not|if|whether|unless)\b).*\bare (?:\w+ )?independent\b/is;
const EARLIER_ENDS = 3;

const wordsOf = (passage: Passage | undefined): string => (passage?.kind === "sentence" ? passage.sentence.words : "");

export function inOrder({ sources }: Document): (a: Step | Notice, b: Step | Notice) => number {
  const order = [...sources.keys()];
  return (a, b) => order.indexOf(a.span.path) - order.indexOf(b.span.path) || a.span.start - b.span.start;
}

export class NoteReader {
  readonly memory = new Memory();
  readonly placing: Placing;
  readonly speaksOfMatrices: boolean;
  private readonly passages: readonly Passage[];
  private readonly words: Lexicon;
  private readonly isEnglish: boolean;
  private readonly ordinary: DerivationReader;
  private readonly shared: Shared;
  private readonly notices: Notices;
  private readonly ellipses = new Ellipses();
  private readonly trails: { display: Trails; any: Trails } = { display: {}, any: {} };
  /** The last sides of the latest displays, the latest last. */
  private ends: ReadSide[] = [];
  private annotatedDisplays = 0;

  constructor(
    private readonly document: Document,
    /** Told of each formula that has been read, and of the steps that it made. */
    private readonly watch?: (formula: Formula, steps: readonly Step[]) => void,
  ) {
    this.passages = passagesOf(document);
    const prose = this.passages.map(wordsOf).join(" ");
    this.words = lexiconFor(prose);
    this.isEnglish = this.words === lexiconFor("");
    this.speaksOfMatrices = this.words.matrices.test(prose);
    this.placing = new Placing(this.words);
    this.ordinary = new DerivationReader(document);
    this.memory.defineMacro(topicsOf(document));
    const steps = new Steps(document, this.memory);
    this.shared = { memory: this.memory, steps, theorems: new Theorems(steps), extremes: new Extremes() };
    this.notices = new Notices(steps);
  }

  read(): Derivation {
    const { passages } = this;
    for (const [i, passage] of passages.entries()) {
      if (passage.kind === "sentence")
        this.sentence(passage.sentence, { previous: wordsOf(passages[i - 1]), following: wordsOf(passages[i + 1]) });
      else if (passage.kind !== "block") this.boundary(passage);
      else if (passage.block.kind === "macro") this.memory.defineMacro(passage.block);
      else this.block(passage.block);
    }
    const derivation = this.ordinary.finish();
    const order = inOrder(this.document);
    const steps = derivation.steps.map((step) => this.shared.theorems.claims.get(step) ?? step);
    return { ...derivation, steps, notices: [...derivation.notices, ...this.notices.all()].sort(order) };
  }

  private boundary(passage: Extract<Passage, { kind: "item" | "part" }>): void {
    if (passage.kind === "part") this.shared.theorems.enter(passage.part);
    else {
      if (passage.opens) this.memory.enterItem();
      else this.memory.leaveItem();
      this.startScope();
    }
  }

  private startScope(): void {
    this.shared.steps.startScope();
    this.placing.newScope();
    this.shared.theorems.enter(undefined);
  }

  private block(block: Extract<Block, { kind: "heading" | "directive" }>): void {
    this.feed(block);
    if (block.kind === "heading") {
      const title = block.excerpt.text.trim();
      this.memory.enterSection(block.level, title, isItemHeading(title));
      if (!/^\W*Proof/.test(title)) this.startScope();
      return;
    }
    const word = splitDirective(block.excerpt.text)[0].value;
    if (ABOUT_NEXT_DISPLAY.test(word))
      this.annotatedDisplays = Math.max(this.annotatedDisplays, word === "erratum" ? 2 : 1);
  }

  /** Hands a block to the ordinary reader, and learns what it made of it. */
  private feed(block: Exclude<Block, { kind: "macro" }>): void {
    const { memory, ordinary } = this;
    const before = memory.context;
    ordinary.resume(
      before,
      memory.beliefs.map(({ origin }) => origin),
      this.trails.display,
    );
    ordinary.feed(block);
    if (block.kind === "heading") return;
    this.trails.display = ordinary.trails;
    const text = `${block.kind === "math" ? "given " : ""}${block.excerpt.text.trim()}`;
    if (ordinary.context !== before)
      memory.adopt(ordinary.context, { text, span: this.shared.steps.span(block.excerpt) });
  }

  private sentence(sentence: Sentence, around: Neighbours): void {
    const { memory, steps, extremes } = this.shared;
    memory.speaksOfBrownianMotion ||= /Brownian|Wiener|Girsanov|Black.Scholes/.test(sentence.words);
    this.placing.nextSentence(sentence);
    if (sentence.formulas.length === 0) return;
    memory.nextSentence();
    const statement = new Statement(sentence, memory, ({ excerpt }) => steps.span(excerpt));
    this.ellipses.learn(statement);
    const defined = definedIn(statement);
    for (const name of objectsIn(statement)) memory.objects.add(name);
    if (INDEPENDENT.test(sentence.words)) memory.independent.push(new Set(statement.uses.map(({ name }) => name)));
    learnDescriptions(statement);
    if (!this.isEnglish && this.words.matrices.test(sentence.words)) learnMatrices(statement);
    learnLaws(statement);
    const qualifiers = qualifiersOf(sentence, this.words);
    const conditions = qualifiers
      .map((formula) => statement.tokens(formula))
      .filter((tokens) => tokens.some(isSign) && !tokens.some(({ text }) => text === "="));
    const learnProcesses = (): void => {
      learnMotions(statement, defined);
      extremes.learn(statement);
      learnDensities(statement);
    };
    learnProcesses();
    for (const formula of readingOrder(statement, qualifiers)) {
      const before = memory.context;
      const cues = cuesOf(formula, sentence, around, this.words);
      this.placing.add(formula, statement, cues, formula.display && this.annotatedDisplays > 0);
      this.formula(formula, statement, cues, conditions);
      if (memory.context !== before && memory.context.brownians.size + memory.context.laws.size > 0) learnProcesses();
    }
    steps.lookBack();
    this.notices.readSentence(statement);
  }

  private formula(formula: Formula, statement: Statement, cues: Cues, qualifiers: readonly Tokens[]): void {
    if (formula.display && this.annotatedDisplays > 0) {
      this.annotatedDisplays--;
      this.feed(formula);
      return;
    }
    const { excerpt, display, environment } = formula;
    if (!display && !statement.tokens(formula).some(isSign)) return;
    const { steps, memory } = this.shared;
    const { displays } = this.ordinary;
    const { before } = wordsAround(formula, statement.sentence);
    const trails = display ? this.trails.display : this.trails.any;
    const setting = {
      excerpt,
      cues,
      display,
      index: displays.length,
      trails,
      otherLefts: this.otherLefts(before),
      qualifiers,
    };
    const reader = new FormulaReader(setting, this.shared);
    const read = reader.read();
    const found =
      read instanceof ParseError
        ? this.broken(formula, read)
        : [...this.anotherForm(read, before, cues), ...reader.found];
    for (const step of found) this.ordinary.steps.push(step);
    checkStepCount(this.ordinary.steps);
    displays.push({ span: steps.span(excerpt), excerpt, ...(environment && { environment }), context: memory.context });
    this.watch?.(formula, found);
    this.moveOn(display, read instanceof ParseError ? undefined : read);
    if (!(read instanceof ParseError)) this.notices.readFormula(formula, read, cues);
  }

  /** After words, a display that starts with `=` may go on from an earlier display than the last. */
  private otherLefts(before: string): Setting["otherLefts"] {
    if (!/[a-z]{2}[^\ue000-\ue0ff]*$|^\s*$/.test(before)) return undefined;
    return this.ends.slice(0, -1).flatMap((end) => {
      const side = readable(end);
      return side ? [{ side, line: this.shared.steps.span(end.excerpt).line }] : [];
    });
  }

  private moveOn(display: boolean, read: ReadDisplay | undefined): void {
    this.trails.any = read?.trails ?? {};
    if (!display) return;
    this.trails.display = this.trails.any;
    const last = read?.chains.findLast(({ implication }) => !implication)?.sides.at(-1);
    if (last) this.ends = [...this.ends, last].slice(-EARLIER_ENDS);
  }

  private broken({ excerpt }: Formula, error: ParseError): Step[] {
    const { steps } = this.shared;
    const place = {
      span: steps.span(excerpt),
      lhs: { ...excerpt, text: "" },
      relation: "=",
      rhs: excerpt,
      display: this.ordinary.displays.length,
    } as const;
    return /[=<>]/.test(excerpt.text) ? [steps.unchecked(place, error.message, steps.span(excerpt, error))] : [];
  }

  /** A display with no relation, after "this can be written as", is a step from the display before it. */
  private anotherForm({ chains, context }: ReadDisplay, before: string, cues: Cues): Step[] {
    const { steps } = this.shared;
    const [from, to] = [
      this.ends.at(-1),
      chains.length === 1 && chains[0]!.links.length === 0 ? chains[0]!.sides[0] : undefined,
    ];
    const [lhs, rhs] = [from && readable(from), to && readable(to)];
    if (!lhs || !rhs || !ANOTHER_FORM.test(before) || [lhs, rhs].some((side) => steps.obstacleIn(side, context)))
      return [];
    const place = {
      span: steps.span(to!.excerpt),
      lhs: from!.excerpt,
      relation: "=",
      rhs: to!.excerpt,
      display: this.ordinary.displays.length,
    } as const;
    return [steps.claim(place, { lhs, relation: "=", rhs, context }, { role: "link", cues, display: true })];
  }
}
