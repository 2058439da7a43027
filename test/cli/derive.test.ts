import { expect, test } from "vitest";
import { directives, display } from "../report/derivations.js";
import { project } from "./project.js";

test("derive takes the context at a line of a file, and goes on from the last side", () => {
  const text = [directives("let c = 2u"), display("c = 2u"), "# Later\n\n", directives("let c = 3u")].join("");
  const { run } = project({ "a.md": text });
  const at = (location) => run(["derive", "y = c^2", location, "--by", "substitute c", "--by", "expand"]);
  expect(at("a.md:5")).toEqual({ status: 0, stdout: "4 u^2\n", stderr: "proved\n" });
  expect(at("a.md").stdout).toBe("9 u^2\n");
});

test("derive tells a formula that it cannot read from a transform that does not apply", () => {
  const { run } = project();
  expect(run(["derive", "u +", "--by", "expand"])).toMatchObject({ status: 2, stdout: "" });
  expect(run(["derive", "u", "--by", "parts"])).toMatchObject({ status: 1, stdout: "" });
});

test("check --annotate --write changes the file itself, and keeps its line ends", () => {
  const { run, read } = project({ "a.tex": "Text.\r\n\\[ \\frac{d}{du} u^2 = 2u \\]\r\n" });
  expect(run("check a.tex --annotate --write").status).toBe(0);
  expect(read("a.tex")).toBe("Text.\r\n% stepcheck: by differentiate\r\n\\[ \\frac{d}{du} u^2 = 2u \\]\r\n");
});
