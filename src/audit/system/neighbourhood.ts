// What the formulas and the prose around an equation show.
import { spell } from "../../parse/tokens/token.js";
import { isSymbol, mentions, type Term } from "../skeleton/term.js";
import type { Argument } from "./argument.js";
import type { Equation, Placed, Side } from "./equation.js";
import { type Fact, unknownsIn } from "./facts.js";
import { isCalculus } from "./signs.js";
import type { Surroundings } from "./slip.js";

const AROUND = 12;

export class Neighbourhood implements Surroundings {
  private readonly numbers = new Map<Equation, number>();
  private readonly mentioned = new Map<number, string[]>();

  constructor(
    formulas: readonly Placed[],
    private readonly equations: readonly Equation[],
    private readonly held: ReadonlyMap<Equation, Argument>,
  ) {
    for (const [i, equation] of equations.entries()) this.numbers.set(equation, i);
    for (const { tokens, sentence, display } of formulas) {
      if (!display && tokens.length < 4)
        this.mentioned.set(sentence, [...(this.mentioned.get(sentence) ?? []), spell(tokens)]);
    }
  }

  mentionsBetween(from: number, to: number): string[] {
    const count = Math.max(0, Math.min(to - from + 1, AROUND));
    return Array.from({ length: count }, (_, i) => this.mentioned.get(to - i) ?? []).flat();
  }

  speaksOfCalculus(equation: Equation): boolean {
    const at = this.numbers.get(equation)!;
    return this.equations
      .slice(Math.max(0, at - AROUND / 2), at + 1)
      .some(({ left, right }) => isCalculus(left.term) || isCalculus(right.term));
  }

  rivalsOf(equation: Equation): number {
    const unknownsOf = ({ left, right }: Equation): string[] => [...unknownsIn(left.term), ...unknownsIn(right.term)];
    const [at, own] = [this.numbers.get(equation)!, unknownsOf(equation)];
    const isRival = (other: Equation): boolean =>
      other.first !== equation.first &&
      !other.isLink &&
      equation.formula.position - other.formula.position <= AROUND &&
      unknownsOf(other).some((unknown) => own.includes(unknown));
    return this.equations.slice(Math.max(0, at - 2 * AROUND), at).filter(isRival).length;
  }

  isStray(name: Term, side: Side): boolean {
    const { sentence, excerpt } = side.formula;
    const at = this.equations.findIndex(({ left, right }) => left === side || right === side);
    const others = this.equations
      .slice(Math.max(0, at - AROUND), at + AROUND)
      .flatMap(({ left, right }) => [left, right]);
    const written = isSymbol(name) ? name.name : excerpt.text.slice(name.from, name.to);
    return (
      !others.some((other) => other !== side && mentions(other.term, name.key)) &&
      !this.mentionsBetween(sentence - 6, sentence + 2).includes(written)
    );
  }

  equationBefore(equation: Equation): Equation | undefined {
    const at = this.numbers.get(equation)!;
    return this.equations.slice(Math.max(0, at - AROUND), at).findLast(({ isCondition }) => !isCondition);
  }

  siblingFacts(equation: Equation): Fact[] {
    const before = this.equationBefore(equation);
    return before?.formula === equation.formula ? (this.held.get(before)?.facts ?? []) : [];
  }
}
