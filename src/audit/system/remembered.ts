// An editor reads a note again after every edit. What was found of an equation is kept by its text and its arguments'.
import { spell } from "../../parse/tokens/token.js";
import type { Ambiguity } from "../skeleton/cursor.js";
import type { Argument } from "./argument.js";
import type { Side } from "./equation.js";

/** One argument that went through, by its place among the equation's arguments. */
export interface Success {
  readonly index: number;
  readonly reading: Ambiguity | undefined;
  readonly isConfirmed: boolean;
}

const MAX_ENTRIES = 20_000;
const remembered = new Map<string, readonly Success[]>();
const spellings = new WeakMap<Side, number>();
const numbers = new Map<string, number>();

/** Equal sides get one number, which keeps the keys short. */
function numberOf(side: Side): number {
  if (!spellings.has(side)) {
    const text = `${side.term.key} ${spell(side.tokens)} ${[...side.ambiguities]} ${side.formula.isSettled}`;
    if (!numbers.has(text)) numbers.set(text, numbers.size);
    spellings.set(side, numbers.get(text)!);
  }
  return spellings.get(side)!;
}

export function keyOf(all: readonly Argument[], setting: string): string {
  const { left, right, isLink, isApproximate } = all[0]!.equation;
  const lines = all.map(({ facts, solves, isRenamed }) => {
    const used = facts.map(({ sides, equation, move, left }) =>
      sides ? sides.map(numberOf).join("=") : `${numberOf(equation.right)} ${move} ${left.key}`,
    );
    return `${used} ${solves.length} ${isRenamed}`;
  });
  return [setting, numberOf(left), numberOf(right), isLink, isApproximate, ...lines].join(";");
}

export const recall = (key: string): readonly Success[] | undefined => remembered.get(key);

export function remember(key: string, successes: readonly Success[]): void {
  remembered.set(key, successes);
}

/** Called between notes, since the numbers of one note's sides must stay as they are. */
export function forgetIfFull(): void {
  if (remembered.size + numbers.size < MAX_ENTRIES) return;
  remembered.clear();
  numbers.clear();
}
