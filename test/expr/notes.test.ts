import { expect, test } from "vitest";
import { add, ONE, sym } from "../../src/expr/build.js";
import { serialize } from "../../src/expr/serialize.js";
import { freeSymbols } from "../../src/expr/traverse.js";

test("what is known of a node does not pass to a changed copy, or show in the node", () => {
  const e = Object.freeze(add(sym("x"), ONE));
  expect([serialize(e), [...freeSymbols(e)]]).toEqual(["(add [x 1])", ["x"]]);
  const copy = { ...e, terms: [sym("y"), ONE] };
  expect([serialize(copy), [...freeSymbols(copy)]]).toEqual(["(add [y 1])", ["y"]]);
  expect(Reflect.ownKeys(e)).toEqual(["kind", "terms"]);
});
