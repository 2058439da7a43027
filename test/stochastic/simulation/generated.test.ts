import fc from "fast-check";
import { expect, it } from "vitest";
import { expand } from "../../../src/context/expand.js";
import { ZERO } from "../../../src/expr/build.js";
import { attempt } from "../../../src/expr/limits.js";
import { evaluateAt } from "../../../src/numeric/index.js";
import { contextOf, parseExpression } from "../../../src/parse/index.js";
import { setUp } from "../../../src/stochastic/claims/lower.js";
import { lowerExpression } from "../../../src/stochastic/index.js";
import { Estimator } from "../../../src/stochastic/simulation/estimate.js";
import { tex } from "../steps.js";

const RUNS = 30;

// The signs and the order of the parameters are left open, so that every case of a law is reached.
const context = contextOf([
  tex`brownian W, B under \mathbb{P}`,
  tex`assume T > 0, u > 0, \tau \sim \mathrm{Exp}(4), U \sim U[-1, 2], N \sim \mathrm{Poisson}(1)`,
  tex`let X_t = \mu t + c W_t`,
  tex`let Y_t = 0.4 W_t - 0.3 B_t + 0.1 t`,
  tex`let M_t = \max_{0 \le s \le t} X_s`,
  tex`let m_t = \min_{0 \le s \le t} X_s`,
  tex`measure \mathbb{Q} from \mathbb{P} by e^{0.3 W_t - 0.4 B_t - t/8}`,
]);

const quantity = fc.constantFrom("X_#", "M_#", "m_#", "Y_#", "(M_# - X_#)", "X_u", "U", "N");
const level = fc.constantFrom("a", "b", "0.3", "-a");
const side = fc.constantFrom("<", tex`\ge`);
const event = fc.oneof(
  fc.tuple(quantity, side, level).map((parts) => parts.join(" ")),
  fc.tuple(quantity, side, level).map(([x, op, y]) => `b e^{${x}} ${op} ${y}`),
  fc.tuple(quantity, side, level).map(([x, op, y]) => `|${x}| ${op} ${y}`),
);
const factor = fc.oneof(
  event.map((condition) => tex`1_{\{${condition}\}}`),
  fc.tuple(quantity, level).map(([x, y]) => `(${x} + ${y})^+`),
  fc.tuple(quantity, level).map(([x, y]) => tex`\min(${x}, ${y})`),
  quantity.map((x) => `e^{${x}/3}`),
);
const expectation = fc
  .tuple(fc.constantFrom("E", tex`E^{\mathbb{Q}}`), factor, factor, fc.constantFrom("T", tex`\tau`))
  .map(([operator, first, second, time]) => tex`${operator}[${first} \cdot ${second}]`.replaceAll("#", `{${time}}`))
  // The density of Q is given up to T, and says nothing of a time that may be later.
  .filter((latex) => !(latex.includes("{Q}") && /X_u|tau/.test(latex)))
  // Both extrema as values, or a random time beside a fixed one or a second line, make slow integrals.
  .filter((latex) => !(/M_/.test(latex) && /m_/.test(latex)) && !(/tau/.test(latex) && /X_u|Y_/.test(latex)));
const size = fc.constantFrom(0.25, 0.5, 0.75, 1.25);
const signed = fc.tuple(size, fc.boolean()).map(([x, negative]) => (negative ? -x - 0.0625 : x + 0.03125));
const point = fc.record({ T: size, u: fc.constantFrom(0.375, 1), "\\mu": signed, c: signed, a: signed, b: signed });

it("agrees with simulation on generated expectations", () => {
  let compared = 0;
  const property = fc.property(expectation, point, (latex, at) => {
    const written = parseExpression(latex, context);
    const exact = attempt(() => evaluateAt(lowerExpression(written, context).expr, at));
    const { scope } = setUp(context);
    const estimator = new Estimator({ lhs: expand(written, context), relation: "=", rhs: ZERO }, scope);
    const estimate = estimator.at(at, { paths: 4000, steps: 4, seed: 3 });
    if (!exact || !estimate) return;
    compared++;
    expect(Math.abs(estimate.lhs - exact.value)).toBeLessThan(4.5 * estimate.error);
  });
  fc.assert(property, { seed: 1, numRuns: RUNS, endOnFailure: true });
  expect(compared).toBeGreaterThan(RUNS / 2);
});
