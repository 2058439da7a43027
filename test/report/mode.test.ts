import { expect, test } from "vitest";
import { readDocument } from "../../src/document/read.js";
import { guessMode } from "../../src/report/mode.js";

const said = (...lines) => lines.map((line) => `<!-- stepcheck: ${line} -->\n$$ 1 = 1 $$\n`).join("");

test.for([
  ["no directive", "So $$ y = x $$", "audit"],
  ["only an ignore", said("ignore meant"), "audit"],
  ["a hint in long prose", `${said("assume x > 0")}${"Some more words. ".repeat(40)}`, "audit"],
  ["a hint among inline equations", `${said("assume x > 0")}Let $a = 1$ and $b = 2$.`, "audit"],
  ["a directive and no prose", said("assume x > 0"), "check"],
  ["a directive and a little prose", `${said("assume x > 0")}Done.`, "check, in doubt"],
  ["only results", `${said("result A", "result B", "result C")}Done.`, "check, in doubt"],
  ["results in a context", `${said("assume x > 0", "result A", "by simplify", "result C")}Done.`, "check"],
])("a file with %s", ([, text, expected]) => {
  const { mode, doubtful } = guessMode(readDocument("a.md", text));
  expect(doubtful ? `${mode}, in doubt` : mode).toBe(expected);
});
