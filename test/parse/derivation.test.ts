import { describe, expect, it } from "vitest";
import { checkStepCount } from "../../src/parse/derivation.js";
import { claimsOf, derivationOf, show, stepsOf, tex } from "./helpers.js";

const noticesOf = (...lines) =>
  derivationOf(...lines).notices.map(({ span, rule, message }) => `${span.line} ${rule}: ${message}`);
const lastTask = (...lines) => claimsOf(derivationOf(...lines)).at(-1).work.task;

describe("steps", () => {
  it("span from the sign to the end of the right side", () => {
    const [step] = derivationOf("$$\na + b\n  = \\left( b + a \\right), \\quad a > 0\n$$").steps;
    expect(step.span).toMatchObject({ line: 3, column: 3, endLine: 3, endColumn: 25 });
  });

  it("go on from the last chain of values, past an implication", () => {
    const derivation = derivationOf("$$a$$", "$$= b$$", tex`$$x > 0 \iff 2x > 0$$`, "$$= c$$");
    expect(stepsOf(derivation)).toEqual(["a = b", "x > 0 <=> 2x > 0", "b = c"]);
    expect(derivation.displays[1].continues).toBe(0);
  });

  it("know their neighbours in other displays", () => {
    const [first, second] = derivationOf("$$a = b$$", "$$= c$$").steps.map(({ work }) => work.task);
    expect([first.later.latex, second.earlier.latex]).toEqual(["c", "a"]);
  });

  it("follow from the last statement after a leading arrow", () => {
    expect(stepsOf(derivationOf("$$2x = 2$$", tex`$$\Rightarrow x = 1$$`)).at(-1)).toBe("2x = 2 => x = 1");
  });

  it("are unreadable where there is nothing to go on from", () => {
    expect(derivationOf("$$= b$$").steps[0].work.reason).toBe(
      "this goes on from an earlier display, but there is none",
    );
  });

  it("include what directives claim", () => {
    const { steps } = derivationOf(
      "assume x > 0",
      "brownian W",
      "measure Q from P by 1",
      "let X_t = W_t",
      "brownian X under Q",
    );
    expect(steps.map(({ work }) => `${work.kind} ${work.task.property.kind}`)).toEqual([
      "obligation consistent",
      "obligation measure",
      "claim brownian",
    ]);
  });
});

describe("a file with too many steps", () => {
  it("is refused at the first one over the limit", () => {
    const [step] = derivationOf("$$a = b$$").steps;
    expect(() => checkStepCount(Array(50_001).fill(step))).toThrow(
      "notes.md:1: over the limit of 50000 steps; split the file",
    );
  });
});

describe("sections", () => {
  it("end a directive, and let an inner one redefine", () => {
    const derivation = derivationOf(
      "# A",
      "let a = 1",
      "## B",
      "given",
      "$$a = 2$$",
      "$$a = a$$",
      "## C",
      "$$a = a$$",
      "# D",
      "$$a = a$$",
    );
    const bodies = derivation.steps.slice(1).map(({ work }) => work.task.context.definitions.get("a")?.body);
    expect(bodies.map((body) => body && show(body))).toEqual(["2", "1", undefined]);
    expect(derivation.steps[2].origins.map(({ text }) => text)).toEqual(["let a = 1"]);
  });
});

describe("given", () => {
  const scopeAfter = (...lines) => derivationOf(...lines).displays.at(-1).context;

  it("defines a fresh name, and assumes anything else", () => {
    const context = scopeAfter("given", "$$a = 2b$$", "given", "$$a = 3$$", "given", "$$b = a + c$$");
    expect([[...context.definitions.keys()], context.assumptions.map(show)]).toEqual([["a"], ["a = 3", "b = a + c"]]);
  });

  it("makes an SDE for a new process its dynamics", () => {
    expect(scopeAfter("brownian W", "given", tex`$$dS_t = S_t \, dW_t$$`).dynamics.has("S")).toBe(true);
  });

  it("is needed for a definition to be one", () => {
    expect(scopeAfter("$$a = 2b$$").definitions.size).toBe(0);
  });

  it("leaves a name in doubt if its definition cannot be read", () => {
    expect(lastTask("given", tex`$$a = \foo$$`, "$$a = 1$$").lhs.doubt).toContain("could not be read");
    expect(stepsOf(derivationOf(tex`assume a \in \foo`, "$$a = 1$$"))).toEqual(["a = 1 [unreadable]"]);
  });
});

describe("errata", () => {
  it("are corrected from where they went on", () => {
    const derivation = derivationOf("$$a = b$$", "erratum a sign", "$$= -c$$", "$$= c$$", "$$= d$$");
    expect(stepsOf(derivation)).toEqual(["a = b", "b = -c", "b = c", "c = d"]);
    expect(derivation.displays.map(({ erratum, corrects }) => erratum ?? corrects)).toEqual([
      undefined,
      "a sign",
      1,
      undefined,
    ]);
  });

  it("define nothing and are no lemma", () => {
    const task = lastTask("erratum a sign", tex`$$a := -c \tag{1}$$`, "$$= c$$");
    expect([task.lhs.latex, task.context.definitions.size, task.lemmas]).toEqual(["a", 0, undefined]);
  });
});

describe("by and labels", () => {
  it("gives successive steps their own lines", () => {
    const { steps } = derivationOf("by search", "by simplify", "$$a = b = c = d$$");
    expect(steps.map(({ work }) => work.task.hints?.[0].name)).toEqual([undefined, "simplify", undefined]);
  });

  it("makes a labelled chain a lemma from its first side to its last", () => {
    const [{ label, claim }] = lastTask("$$a = b$$", tex`$$= c \tag{2}$$`, "by apply (2)", "$$x = y$$").lemmas;
    expect([label, show(claim.lhs), show(claim.rhs)]).toEqual(["2", "a", "c"]);
  });
});

describe("remarks", () => {
  it("are recorded", () => {
    const derivation = derivationOf(
      "# Title",
      "source A. Author",
      "misprint a word",
      "result price",
      "$$a$$",
      "skip a figure",
      "$$b$$",
    );
    expect(derivation).toMatchObject({ title: "Title", source: "A. Author", misprints: [{ note: "a word" }] });
    expect([derivation.displays[0].result, derivation.steps[0].work]).toEqual([
      "price",
      { kind: "skipped", reason: "a figure" },
    ]);
  });
});

describe("notices", () => {
  it.each([
    [["lett a = 1"], "1 bad-directive: unknown directive `lett`; did you mean `let`?"],
    [["skip"], "1 bad-directive: `skip` needs some words after it"],
    [["by apply", "$$a = b$$"], "1 bad-directive: expected the label of an equation, as in `apply (2)`"],
    [["by simplify"], "1 dangling-directive: this `by` has no effect: no display follows it"],
    [["given", "# Next"], "1 dangling-directive: this `given` has no effect: its section ends before the next display"],
    [
      ["by parts", "by parts", "$$a = b$$"],
      "3 dangling-directive: this `by` has no effect: the next display has too few steps",
    ],
    [["erratum a sign", "$$a = b$$"], "1 dangling-directive: no correction follows this erratum"],
    [[tex`$$a = \int_0^1 x = b$$`], "1 missing-differential: this integral has no differential"],
  ])("%j", (lines, notice) => expect(noticesOf(...lines)).toEqual([notice]));

  it("are not given for a measure's own notation", () => {
    expect(noticesOf(tex`$$a = \int z \, \nu(dz)$$`)).toEqual([]);
  });
});
