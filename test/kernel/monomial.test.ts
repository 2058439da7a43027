import fc from "fast-check";
import { expect, test } from "vitest";
import { ONE } from "../../src/expr/build.js";
import { scopeFor } from "../../src/kernel/index.js";
import { UNIT } from "../../src/kernel/monomial.js";
import { term } from "../../src/kernel/polynomial.js";

test("monomials have the same key exactly when they are equal", () => {
  const scope = scopeFor([]);
  const atoms = [..."abcd"].map((name) => scope.symbol(name));
  const rows = fc.sample(fc.array(fc.integer({ min: -40, max: 40 }), { minLength: 4, maxLength: 4 }), {
    seed: 1,
    numRuns: 100_000,
  });
  const keyOf = (row) =>
    term(
      ONE,
      row.flatMap((k, i) => (k ? [[atoms[i], (k * UNIT) / 2]] : [])),
    ).key;
  const keys = rows.map(keyOf);
  expect(rows.map(keyOf)).toEqual(keys);
  expect(new Set(keys).size).toBe(new Set(rows.map(String)).size);
});
