import { describe, expect, test } from "vitest";
import { documentOf, reviewOf } from "../../src/library/run.js";
import { FORMATS } from "../../src/report/formats.js";
import { directives, display, TRUE_STEP, TYPO, WITH_ERRATUM } from "./derivations.js";

function report(format: string, text: string, { path = "a.md", verbose = false, mode = "check" } = {}) {
  return FORMATS[format]([reviewOf(documentOf(text, { path }), mode)], { version: "1.2.3", verbose });
}

const MIXED = display(TRUE_STEP) + display(TYPO) + directives("skip a sketch") + display("x = y");

describe("text", () => {
  test("underlines the edit, and gives the counterexample and the fix", () => {
    expect(report("text", MIXED).replace(/at x = .*/, "at x = _")).toBe(
      [
        "error[refuted]: this step does not hold",
        " --> a.md:6:27",
        "  |",
        "6 | (x + 1)(x + 2) = x^2 + 3x - 2",
        "  |                           ^",
        "  = at x = _",
        "  = fix: x^2 + 3x + 2   (proved)",
        "",
        "failed: 1 proved, 1 refuted, 1 skipped in 1 file\n",
      ].join("\n"),
    );
  });

  test("cuts a long line around the underline", () => {
    const [source, underline] = report("text", `${"word ".repeat(200)}$$${TYPO}$$`)
      .split("\n")
      .slice(3);
    expect(source.length).toBeLessThan(120);
    expect(source[underline.indexOf("^")]).toBe("-");
  });

  test("lists the errata, and what was found by reading", () => {
    const text = report("text", WITH_ERRATUM + directives("misprint P is called Q."));
    expect(text).toMatch(
      /^2 errata recorded:\n {2}a.md:\d+: The sign is wrong.\n +at a = .*\n.*P is called Q.\n +found by reading/,
    );
  });

  test("an audit ends in its coverage, and lists unchecked steps only when verbose", () => {
    const text = display(TRUE_STEP) + display("x + 1 = \\nosuchcommand");
    expect(report("text", text, { mode: "audit" })).toMatch(
      /^formulas: 2 found, 1 read, 1 not read\nunknown macros: \\nosuchcommand \(1\).*\nok: checked 1 of 2 claims in 1 file \(1 proved, 1 unchecked\)/,
    );
    expect(report("text", text, { mode: "audit", verbose: true })).toContain("note[unchecked]");
  });
});

test("JSON spans a step from its relation to the end of its right side, and leaves out what does not apply", () => {
  const { version, files } = JSON.parse(report("json", MIXED));
  expect([version, files[0].path, files[0].notices]).toEqual([1, "a.md", []]);
  expect(files[0].steps[1]).toMatchObject({
    ...{ line: 6, column: 16, endLine: 6, endColumn: 30 },
    ...{ lhs: "(x + 1)(x + 2)", relation: "=", rhs: "x^2 + 3x - 2", verdict: "refuted" },
    counterexample: { at: { x: expect.any(Number) }, lhs: expect.any(Number), rhs: expect.any(Number) },
  });
  expect(files[0].steps[1].fixes[0]).toMatchObject({ lhs: "(x + 1)(x + 2)", rhs: "x^2 + 3x + 2" });
  expect(Object.keys(files[0].steps[0])).not.toEqual(expect.arrayContaining(["erratum"]));
});

test("GitHub gets one escaped command for each finding", () => {
  const [command, ending] = report("github", MIXED, { path: "a,b:100%.md" }).split("\n");
  expect(command).toMatch(
    /^::error file=a%2Cb%3A100%25.md,line=6,endLine=6,col=16,endColumn=30,title=stepcheck refuted::.*%0Afix/,
  );
  expect(ending).toBe("1 proved, 1 refuted, 1 skipped in 1 file");
});

test("SARIF carries the fix as a replacement", () => {
  const { version, runs } = JSON.parse(report("sarif", MIXED, { path: "my notes.md" }));
  expect([version, runs[0].tool.driver.rules[0].id, runs[0].results.length]).toEqual(["2.1.0", "refuted", 1]);
  const deletedRegion = { startLine: 6, startColumn: 27, endLine: 6, endColumn: 28 };
  expect(runs[0].results[0].fixes[0].artifactChanges).toEqual([
    { artifactLocation: { uri: "my%20notes.md" }, replacements: [{ deletedRegion, insertedContent: { text: "+" } }] },
  ]);
});

test("JUnit has a case for each claim", () => {
  const xml = report("junit", MIXED);
  expect(xml).toContain('<testsuite name="a.md" tests="3" failures="1" errors="0" skipped="1">');
  expect(xml.match(/<(?:testcase|failure|skipped)/g)).toEqual([
    "<testcase",
    "<testcase",
    "<failure",
    "<testcase",
    "<skipped",
  ]);
});

test.for(Object.keys(FORMATS))("text from a document stays text in %s", (format) => {
  const hostile = '\u001b[2J\u009b1m\u202e ]]></failure><x a="';
  const text =
    directives(`skip ${hostile}`) + display(`x = y ${hostile}`) + display(`1 = \\text{\n::error::${hostile}}`);
  const output = report(format, text, { path: "a\n::warning::\u0007.md", verbose: true });
  expect(output.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
  expect(output).not.toMatch(/^\s*::(?:error|warning)::/m);
  if (format === "junit") expect(output).not.toMatch(/<x|]]>/);
});

test("the summary ties the count of errata to that of the failing steps", () => {
  const text = `${directives("misprint a word", "erratum two slips")}${display("1 + 1 = 3 = 4")}${display("1 + 1 = 2")}`;
  expect(report("summary", text)).toBe(
    "a.md\n  3 steps: 1 proved, 2 failing as recorded\n  2 errata: 1 with the 2 failing steps, 1 found by reading\n\nok: 1 file\n",
  );
});
