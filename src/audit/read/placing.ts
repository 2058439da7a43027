// Every formula of a note with its place in the text, for the system of equations.
import { isSign } from "../../parse/display/signs.js";
import { isScript } from "../../parse/tokens/token.js";
import type { Statement } from "../infer/statement.js";
import { tokensOf } from "../infer/written.js";
import type { Placed } from "../system/equation.js";
import type { Cues } from "../text/cues.js";
import type { Formula } from "../text/glue.js";
import { type Sentence, wordsAround } from "../text/sentences.js";
import type { Lexicon } from "../words/lexicon.js";

/** A new section or example is as far away as this many sentences. */
const NEW_SCOPE = 8;

export class Placing {
  readonly formulas: Placed[] = [];
  private sentence = 0;
  private position = 0;
  private cites: readonly string[] = [];
  private pending: readonly string[] = [];
  private isAtStart = false;

  constructor(private readonly words: Lexicon) {}

  newScope(): void {
    if (!this.isAtStart) this.position += NEW_SCOPE;
    this.isAtStart = true;
  }

  /** A sentence with no formula may cite for the next. */
  nextSentence({ cites = [], formulas }: Sentence): void {
    this.sentence++;
    this.position++;
    this.isAtStart = false;
    this.cites = [...this.pending, ...cites];
    this.pending = formulas.some(({ excerpt }) => excerpt.text.includes("=")) ? [] : cites;
  }

  add(formula: Formula, statement: Statement, cues: Cues, isSettled: boolean): void {
    const { sentence, position, cites } = this;
    const { excerpt, display } = formula;
    const [tokens, { context }] = [statement.tokens(formula), statement];
    const placed = { excerpt, tokens, context, display, cues, sentence, position, cites, isSettled };
    this.formulas.push(placed);
    if (tokens.some(isSign) || tokens.filter((token) => !isScript(token)).length !== 1) return;
    const [, joint, value] =
      /^ ?([\p{L} ]{1,16}?) ?(-?\d+(?:\.\d+)?)(?![,.]?\d| ?[-–%])/u.exec(
        wordsAround(formula, statement.sentence).after,
      ) ?? [];
    if (!joint || this.words.values.exec(joint)?.[0] !== joint) return;
    const stated = { ...formula, excerpt: { ...excerpt, text: `${excerpt.text} = ${value}` } };
    this.formulas.push({ ...placed, excerpt: stated.excerpt, tokens: tokensOf(stated, context), isSettled: true });
  }
}
