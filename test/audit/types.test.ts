import { expect, it } from "vitest";
import { outcomes, tex, verdicts } from "./helpers.js";

it("confirms matrix algebra from notation alone, and names the reading", () => {
  const [outcome] = outcomes(tex`We get $$ (P + Q)^\top u = P^\top u + Q^\top u. $$`);
  expect(outcome.verdict).toBe("proved");
  expect(outcome.reading.note).toContain("P, Q are matrices");
});

it("never commutes what the text calls matrices, or has transposed", () => {
  const step = "Expanding gives $$ (P + Q)(P - Q) = P^2 - Q^2. $$";
  expect(verdicts(step)).toEqual(["holds"]);
  expect(verdicts(`Take square matrices $P$ and $Q$. ${step}`)).not.toContain("holds");
  expect(verdicts(`Recall $$ (PQ)^T = Q^T P^T. $$ ${step}`).at(-1)).not.toBe("holds");
});

it("takes a structure from the words, unless they deny it", () => {
  const step = "Then $$ u^T S v + v^T S u = 2 u^T S v. $$";
  expect(verdicts(`Take a symmetric matrix $S$. ${step}`)).toEqual(["holds"]);
  expect(verdicts(`Take a non-symmetric matrix $S$. ${step}`)).not.toContain("holds");
});

it("reads a letter as a number again where it can be no vector", () => {
  expect(verdicts("Take a vector $v$. For a speed, $$ (v + 1)^2 = v^2 + 2v + 1. $$")).toEqual(["holds"]);
});

it("refutes nothing that may rest on a property of its arrays", () => {
  const sum = tex`$$ \|\vec{a} - \vec{b}\|^2 = \|\vec{a}\|^2 + \|\vec{b}\|^2. $$`;
  expect(verdicts(`Expanding gives ${sum}`)).not.toContain("refuted");
  const square = "$$ (I + N)^T (I + N)^T = I + 2N^T. $$";
  expect(verdicts(`Take a nilpotent matrix $N$. Expanding gives ${square}`)).not.toContain("refuted");
});
