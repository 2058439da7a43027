// Cuts a display into clauses: at commas, at wide gaps, at words, and at the lines that start something new.
import { withoutLayout } from "../grammar/cursor.js";
import { separatesThousands } from "../grammar/numerals.js";
import { isSystem } from "../grammar/systems.js";
import { awaitsOperand } from "../tokens/brackets.js";
import { type Group, isGroup, someToken, splitAt, type Token, type Tokens } from "../tokens/token.js";
import { equationNumber, isWords, phraseOf, statesLimit } from "./phrases.js";
import { isImplication, isSign } from "./signs.js";

export interface Clause {
  readonly tokens: Token[];
  /** Whether a relation, and an implication, is among the tokens. */
  related?: boolean;
  implies?: boolean;
  /** What parts it from the clause before: the token, and whether a line break or a wide gap came with it. */
  readonly joint?: Token;
  readonly newLine?: boolean;
  readonly wide?: boolean;
  /** It follows "for", "if" or the like. */
  readonly introduced?: boolean;
  /** Words after it may restrict it in a way that was not read. */
  doubt?: string;
}

export interface Label {
  readonly name: string;
  readonly at: number;
}

/** How many tokens after a gap or a word can decide what it does. */
const LOOKAHEAD = 120;

const isGap = (token: Token | undefined): boolean => token?.text === "&" || token?.text === "\\quad";
const isOperator = (token: Token | undefined): boolean => /^([-+/*]|\\(cdot|times|pm|mp))$/.test(token?.text ?? "");
const isComma = (token: Token): boolean => token.text === "," || token.text === ";" || token.text === ":";

export function append(clause: Clause, token: Token): void {
  clause.tokens.push(token);
  clause.related ||= isSign(token);
  clause.implies ||= isImplication(token);
}

class Cutter {
  readonly clauses: Clause[] = [];
  readonly labels: Label[] = [];
  /** The clause that is still being written, and what is known of the next. */
  private open: Clause | undefined;
  private coming: Omit<Clause, "tokens"> = {};

  private cut(coming: Omit<Clause, "tokens">): void {
    this.open = undefined;
    this.coming = { ...this.coming, ...coming };
  }

  private add(token: Token): void {
    if (!this.open) this.clauses.push({ ...this.coming, tokens: [] });
    this.open ??= this.clauses.at(-1)!;
    append(this.open, token);
    this.coming = {};
  }

  private get complete(): boolean {
    const last = this.open?.tokens.findLast((token) => !isGap(token));
    return last !== undefined && (!awaitsOperand(last) || last.text === "|") && !isSign(last);
  }

  private get related(): boolean {
    return this.open?.related === true;
  }

  /** Whether a line goes on with the clause above it. */
  private goesOn(line: Tokens): boolean {
    const first = withoutLayout(line)[0];
    const sign = line.findIndex(isSign);
    if (!this.complete || sign < 0 || isSign(first)) return !isWords(first) || !this.complete;
    if (!isOperator(first)) return false;
    return !this.related || first?.text !== "-" || (isGap(line[0]) && !isGap(line[sign - 1]));
  }

  /** Whether what follows a wide gap is something of its own. */
  private standsApart(rest: Tokens): boolean {
    const first = rest.find((token) => !isGap(token));
    if (!first || !this.complete) return false;
    if (isSign(first)) return this.related && rest[0]?.text === "&";
    if (isWords(first)) return true;
    if (isGroup(first, "(") && withoutLayout(rest).every((token, i) => i === 0 || /^[.,;]$/.test(token.text))) {
      return someToken(first.items, (token) => isSign(token) || isWords(token));
    }
    return this.related && (!isOperator(first) || first.text === "-") && splitAt(rest, isWords)[0]!.some(isSign);
  }

  /** Whether words are a part of the formula: a name, or a connective inside a condition. */
  private belongs(token: Token, rest: Tokens): boolean {
    const next = rest.find((other) => !isGap(other));
    if (/^(or|for some)$/.test(token.words ?? "")) return this.open !== undefined;
    if (/^for all$/.test(token.words ?? "") && this.related && rest.some(isImplication)) return true;
    if (phraseOf(token) !== "remark") return false;
    if (!this.open) return this.startsFormula(token.words!, next);
    return (
      !this.complete ||
      /^[A-Za-z/.-]+( (per|[a-z]+s)\b.*)?$|^(?:[A-Za-z]{1,3}(?:\^-?\d)?[ /.])*[A-Za-z]{1,3}\^-?\d$/.test(token.words!)
    );
  }

  /** Whether words that no formula precedes are a name, as in `\text{Area} = 1` or `\operatorname{tr} A`. */
  private startsFormula(words: string, next: Token | undefined): boolean {
    if (isSign(next)) return this.clauses.length === 0 || /^[A-Z][a-z ]*$/.test(words);
    if (isOperator(next) || /^[([_^]$/.test(next?.text ?? "")) return true;
    const isMargin = this.clauses.length > 0 && this.coming.wide && !this.coming.newLine;
    return next !== undefined && !isMargin && /^[A-Za-z]+$/.test(words);
  }

  /** Gives whether the words take the rest of the line with them. */
  private words(token: Token, rest: Tokens): boolean {
    const phrase =
      this.related && statesLimit(rest) && /^\S+$/.test(token.words ?? "") && phraseOf(token) !== "next"
        ? "condition"
        : phraseOf(token);
    const last = this.clauses.at(-1);
    if (phrase === "condition" || phrase === "and" || phrase === "next") {
      this.cut(phrase === "and" ? { joint: token } : { joint: token, wide: true, introduced: phrase === "condition" });
      return false;
    }
    const leads = !last || (!this.open && this.coming.newLine);
    if (phrase === "remark" && (leads || isSign(withoutLayout(rest)[0]))) return false;
    const doubt = `the words "${token.words}" were not understood, and may restrict this step`;
    if (leads) this.coming = { ...this.coming, doubt };
    else if (phrase === "restriction" || someToken(rest, isSign) || !this.coming.wide) last.doubt ??= doubt;
    return !leads;
  }

  private beginLine(line: Tokens): void {
    const resumes = !this.open && this.clauses.length > 0 && !this.coming.joint;
    if (resumes) this.open = this.clauses.at(-1);
    // A sign that starts a line belongs to the chain above it, not to a condition or remark that trails that chain.
    const trailed = this.clauses.length > 1 && !this.open?.newLine;
    const restarts =
      isSign(withoutLayout(line)[0]) && !isImplication(withoutLayout(line)[0]!) && (trailed || this.open?.doubt);
    if (!this.open || restarts || !this.goesOn(line)) this.cut({ newLine: true });
    else if (this.complete && this.related && !isGap(line[0]) && !isOperator(line[0]) && !isSign(line[0])) {
      this.open.doubt ??= "a line with no operator was read as a factor of the line above; indent it, or add `\\times`";
    }
  }

  line(all: Tokens): void {
    const line = this.withoutLabels(all);
    if (withoutLayout(line).length === 0) return;
    this.beginLine(line);
    for (let i = 0; i < line.length; i++) {
      const token = line[i]!;
      const rest = (): Tokens => line.slice(i + 1, i + LOOKAHEAD);
      const endsSentence = token.text === "." && (i === line.length - 1 || isGap(line[i + 1]) || isWords(line[i + 1]));
      if ((isComma(token) && !separatesThousands(line, i)) || endsSentence) this.cut({ joint: token });
      else if (isGap(token)) this.gap(token, rest());
      else if (!this.open && isGroup(token, "(") && this.isAside(token, rest())) this.aside(token.items);
      else if (!isWords(token) || this.belongs(token, rest())) this.add(token);
      else if (this.words(token, rest())) break;
    }
  }

  private gap(token: Token, rest: Tokens): void {
    if (!this.open || this.standsApart(rest)) this.cut({ wide: true });
    else if (token.text === "\\quad") this.add(token);
  }

  private isAside(group: Group, rest: Tokens): boolean {
    const alone = withoutLayout(rest).every(({ text }) => /^[.,;]$/.test(text));
    return (
      this.clauses.length > 0 &&
      alone &&
      !this.coming.newLine &&
      group.items.some((token) => isSign(token) || isWords(token))
    );
  }

  /** `(x > 0)` is a condition, and `(\text{by parts})` a remark. */
  private aside(items: Tokens): void {
    const [first, ...rest] = items;
    if (isWords(first) && this.words(first!, rest)) return;
    this.cut({ introduced: true });
    for (const token of isWords(first) ? rest : items) this.add(token);
  }

  private withoutLabels(line: Tokens): Tokens {
    const isTag = ({ text }: Token): boolean => text === "\\tag" || text === "\\label";
    for (const tag of line.filter(isTag)) this.labels.push({ name: tag.words!, at: tag.from });
    const rest = line.filter((token) => !isTag(token));
    const number =
      rest.at(-2)?.text === "\\quad" || /^[.,]$/.test(rest.at(-2)?.text ?? "")
        ? equationNumber(rest.at(-1))
        : undefined;
    if (number) this.labels.push({ name: number, at: rest.at(-1)!.from });
    return number ? rest.slice(0, -1) : rest;
  }
}

/** The rows of a system are lines of the display, where the system stands by itself. */
function withoutSystemBraces(tokens: Tokens): Tokens {
  const isApart = (token: Token | undefined): boolean =>
    !token ||
    /^(?:[.,;:]|\\\\|\\tag|\\label)$/.test(token.text) ||
    isWords(token) ||
    isSystem(token) ||
    equationNumber(token) !== undefined;
  const beside = (at: number, step: number): boolean => {
    let next = at + step;
    while (isGap(tokens[next])) next += step;
    return isApart(tokens[next]) || (step > 0 && next > at + 1 && !isSign(tokens[next]) && !isOperator(tokens[next]));
  };
  return tokens.flatMap((token, at) => {
    if (!isSystem(token) || !beside(at, -1) || !beside(at, 1)) return token;
    const [from, to] = [token.from, token.from];
    return [{ text: ".", from, to }, { text: "\\\\", from, to }, ...token.items!].slice(at === 0 ? 2 : 0);
  });
}

export function cutClauses(tokens: Tokens): { clauses: Clause[]; labels: Label[] } {
  const cutter = new Cutter();
  for (const line of splitAt(withoutSystemBraces(tokens), ({ text }) => text === "\\\\")) cutter.line(line);
  return cutter;
}
