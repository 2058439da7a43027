import { expect, test } from "vitest";
import { testProblem } from "../../../src/numeric/index.js";
import { withAllowance } from "../../../src/numeric/search/allowance.js";
import { parseExpression } from "../../../src/parse/index.js";

const tested = (lhs: string, rhs: string) =>
  testProblem({ lhs: parseExpression(lhs), relation: "=", rhs: parseExpression(rhs), facts: [] }, { seed: 1 }).status;

test("integrals that have no value use up the allowance, and cheap ones are still decided after that", () => {
  withAllowance((allowance) => {
    expect(tested(String.raw`\int_0^1 \int_0^1 (a + xy)\,dx\,dy`, String.raw`a + \frac14`)).toBe("agrees");
    expect(allowance.wasReached).toBe(false);
    const wave = String.raw`\int_{-\infty}^\infty \int_{-\infty}^\infty \cos(axy^2)\,dx\,dy`;
    expect(tested(wave, `2${wave}`)).toBe("undecided");
    expect(allowance.wasReached).toBe(true);
    expect(tested(String.raw`\int_0^1 ax\,dx`, "a")).toBe("differs");
  });
});
