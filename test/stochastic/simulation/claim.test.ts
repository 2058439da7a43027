import { describe, expect, it } from "vitest";
import { outcomeOf, tex } from "../steps.js";

describe("a functional with no built-in law", () => {
  const directives = [tex`brownian W under \mathbb{P}`, "assume T > 0", tex`let \tau = \inf\{t : W_t = 1\}`];
  const laplace = tex`E\left[e^{-\frac12\int_0^T W_t^2\,dt}\right]`;

  it("is simulated, and the report says what that could miss", () => {
    const { verdict, statistical } = outcomeOf(tex`${laplace} = \frac{1}{\sqrt{\cosh T}}`, directives);
    expect(verdict).toBe("tested");
    expect(statistical).toMatch(/confidence 99.99%.*up to \d+% .* could be missed/);
  });

  it("is refuted by two simulations", () => {
    const { verdict, statistical } = outcomeOf(tex`${laplace} = \frac{1}{\cosh T}`, directives);
    expect([verdict, statistical]).toEqual(["refuted", expect.stringContaining("two independent simulations")]);
  });

  it("may be stopped at a hitting time", () => {
    expect(outcomeOf(tex`E[W_{\min(\tau, T)}] = 0`, directives).verdict).toBe("tested");
  });

  it("is left unchecked when it needs the path after every horizon", () => {
    expect(outcomeOf(tex`E[e^{-\tau} W_T^2] = 1`, directives).verdict).toBe("unchecked");
  });
});

describe("an arbitrary function with no built-in law", () => {
  const directives = ["brownian W, B under P", "function b"];
  const area = tex`\int_0^1 W_t^2\,dt`;

  it("is refuted on one instance, which the counterexample names", () => {
    const { verdict, counterexample } = outcomeOf(tex`E[b(${area})] = b(3)`, directives);
    expect([verdict, Object.keys(counterexample.functions)]).toEqual(["refuted", ["b(x)"]]);
  });

  it("does not pass on one instance", () => {
    expect(outcomeOf(tex`E[b(${area})] = E[b(\int_0^1 B_t^2\,dt)]`, directives).verdict).toBe("unchecked");
  });
});

it("does not take rounding for a gap between sides that agree on every path", () => {
  const area = tex`\int_0^1 W_t^2\,dt`;
  const step = tex`E[\frac{1}{3 + ${area}}] = \frac13 E[\frac{1}{1 + \frac13 ${area}}]`;
  expect(outcomeOf(step, ["brownian W under P"]).verdict).toBe("tested");
});
