// Formulas as LaTeX together with their values, in plain JavaScript.
import type { Dice } from "./family.js";

/** A function of one variable. NaN is no value. */
export interface Term {
  readonly latex: (x: string) => string;
  readonly at: (x: number) => number;
}

const tex = String.raw;
const term = (latex: Term["latex"], at: Term["at"]): Term => ({ latex, at });

export const constant = (c: number): Term =>
  term(
    () => `${c}`,
    () => c,
  );
export const VARIABLE: Term = term(
  (x) => x,
  (x) => x,
);

export const SMOOTH: readonly Term[] = [
  term(
    (u) => `(${u})^2`,
    (u) => u * u,
  ),
  term((u) => tex`\sin(${u})`, Math.sin),
  term((u) => tex`\cos(${u})`, Math.cos),
  term(
    (u) => `e^{-(${u})^2}`,
    (u) => Math.exp(-u * u),
  ),
  term((u) => tex`\arctan(${u})`, Math.atan),
  term(
    (u) => tex`\frac{1}{1 + (${u})^2}`,
    (u) => 1 / (1 + u * u),
  ),
  term(
    (u) => tex`\left(1 - (${u})\right)`,
    (u) => 1 - u,
  ),
];

export const ROUGH: readonly Term[] = [
  term((u) => tex`\left|${u}\right|`, Math.abs),
  term(
    (u) => tex`\max(${u}, 1)`,
    (u) => Math.max(u, 1),
  ),
  term((u) => tex`\lfloor ${u} \rfloor`, Math.floor),
  term((u) => tex`\lceil ${u} \rceil`, Math.ceil),
  term((u) => tex`\operatorname{sgn}(${u})`, Math.sign),
  term(
    (u) => tex`\mathbf{1}_{\{${u} \ge 1\}}`,
    (u) => (Number.isNaN(u) ? u : Number(u >= 1)),
  ),
];

export const SINGULAR: readonly Term[] = [
  term(
    (u) => tex`\frac{1}{${u}}`,
    (u) => (u === 0 ? Number.NaN : 1 / u),
  ),
  term((u) => tex`\sqrt{${u}}`, Math.sqrt),
  term(
    (u) => tex`\ln(${u})`,
    (u) => (u > 0 ? Math.log(u) : Number.NaN),
  ),
];

export const compose = (outer: Term, inner: Term): Term =>
  term(
    (x) => outer.latex(inner.latex(x)),
    (x) => outer.at(inner.at(x)),
  );

/** A formula of at most this depth, made of the given functions, sums and products. */
export function randomTerm(dice: Dice, depth: number, functions: readonly Term[]): Term {
  if (depth === 0) {
    const c = dice.pick([0, 0, 1, 2]);
    return c === 0
      ? VARIABLE
      : term(
          (x) => `(${x} - ${c})`,
          (x) => x - c,
        );
  }
  const a = randomTerm(dice, depth - 1, functions);
  const choice = dice.uniform();
  if (choice < 0.65) return compose(dice.pick(functions), a);
  const b = dice.uniform() < 0.3 ? constant(dice.pick([2, 3])) : randomTerm(dice, depth - 1, functions);
  return choice < 0.85
    ? term(
        (x) => tex`\left(${a.latex(x)} + ${b.latex(x)}\right)`,
        (x) => a.at(x) + b.at(x),
      )
    : term(
        (x) => tex`\left(${a.latex(x)} \cdot ${b.latex(x)}\right)`,
        (x) => a.at(x) * b.at(x),
      );
}
