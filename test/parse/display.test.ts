import { describe, expect, it } from "vitest";
import { claimsOf, derivationOf, show, stepsOf, tex } from "./helpers.js";

const display = (latex) => derivationOf(`$$${latex}$$`);
const tasksOf = (latex) => claimsOf(display(latex)).map(({ work }) => work.task);
const aligned = (latex) => tex`\begin{aligned} ${latex} \end{aligned}`;

describe("chains", () => {
  it.each([
    [tex`a = b \le c \approx 1.5.`, ["a = b", "b <= c", "c approx 1.5"]],
    [aligned(tex`a &= b && \text{by parts} \\[2pt] \intertext{so} &= c \tag{3}`), ["a = b", "b = c"]],
    [tex`\boxed{a = b} \le \boxed{c}`, ["a = b", tex`b <= \boxed{c}`]],
    [aligned(tex`a &= b & c &= d \\ -p &= q`), ["a = b", "c = d", "-p = q"]],
    [aligned(tex`a &= b \\ &\quad - c`), [tex`a = b \\ &\quad - c`]],
    [aligned(tex`a &= b = \\ &= c`), ["a = b", "b = c"]],
    [tex`a = b, \qquad c = d \text{ and } p = q`, ["a = b", "c = d", "p = q"]],
    [tex`x > 0, y > 0 \Rightarrow xy > 0`, ["x > 0, y > 0 => xy > 0"]],
    [tex`x^2 = 4 \iff x = 2 \text{ or } x = -2`, [tex`x^2 = 4 <=> x = 2 \text{ or } x = -2`]],
    [tex`[x > 0] = [2x > 0]`, ["[x > 0] <=> [2x > 0]"]],
    ["x := 2y = y + y", ["x = 2y [given]", "2y = y + y"]],
    [tex`a = b = \foo = c = d`, ["a = b", tex`b = \foo [unreadable]`, tex`\foo = c [unreadable]`, "c = d"]],
    [tex`a = \dots = b`, ["a = b"]],
    [tex`\begin{cases} a = b = c \\ p &= q \end{cases}`, ["a = b", "b = c", "p = q"]],
    [tex`\begin{cases} a & x = 1 \\ b & x = 2 \end{cases}`, []],
    [aligned(tex`a &= b \\ \intertext{Now take} c + d`), ["a = b"]],
    [tex`\begin{tabular} a = b \end{tabular}`, [tex`= \begin{tabular} a = b \end{tabular} [unreadable]`]],
    ["a = (b = c", ["a = (b [unreadable]", "(b = c [unreadable]"]],
    ["x = 1, 2", ["x = 1, 2 [unreadable]"]],
    [tex`a_n \to 0`, ["a_n = 0 [unreadable]"]],
    ["a = {b", ["= a = {b [unreadable]"]],
    ["a + b", []],
  ])("%s", (latex, steps) => expect(stepsOf(display(latex))).toEqual(steps));

  it("gives a step the lines before and after it", () => {
    const [first, second] = tasksOf("a = b = c");
    expect([first.earlier, first.later.latex, second.earlier.latex, second.later]).toEqual([
      undefined,
      "c",
      "a",
      undefined,
    ]);
  });

  it("lets + C take up a constant only in a chain that began with an indefinite integral", () => {
    expect(tasksOf(tex`\int x \, dx = x^2/2 + C = (x^2 + 1)/2 + C`)[1].rhs.readings).toHaveLength(2);
    expect(tasksOf("x^2/2 + C = (x^2 + 1)/2 + C")[0].rhs.readings).toHaveLength(1);
  });

  it("takes the limits of a bar for the variable of integration, even if that is defined", () => {
    const [step] = derivationOf("let u = r - x^2", tex`$$\int_r^0 2u \, du = [u^2]_r^0$$`).steps;
    expect(step.work.task.rhs.readings.map(({ expr }) => expr.variable)).toEqual(["u"]);
  });

  it("drops a unit, and reads a scale word both ways", () => {
    const shown = (latex) => tasksOf(latex)[0].rhs.readings.map(({ expr }) => show(expr));
    expect(shown(tex`2 \cdot 4.9 = 9.8 \text{ m/s}^2`)).toEqual(["9.8"]);
    expect(shown(tex`x = 1.25 \text{ million}`)).toEqual(["1.25", "1250000"]);
  });
});

describe("conditions in a display", () => {
  it.each([
    [tex`a = b, \quad x \ge 0,\ y > 0`, [[tex`x \ge 0`, "y > 0"]]],
    [tex`a = b \text{ if } x > 0 \text{ and } y < 1`, [["x > 0", "y < 1"]]],
    [tex`a = b \quad (x, y > 0) \qquad (2)`, [["x > 0", "y > 0"]]],
    [tex`a = b ~~~~ x > 0`, [["x > 0"]]],
    [tex`\text{For } x > 0: a = b`, [["x > 0"]]],
    [tex`a = b, \quad n = 1, 2, \dots`, [[tex`n \in \mathbb{Z}`, tex`n \ge 1`]]],
    [aligned(tex`a &= b, & x > 0, \\ c &= d, & x < 0`), [["x > 0"], ["x < 0"]]],
    [aligned(tex`a &= b && \text{if } x > 0 \\ &= c`), [["x > 0"], ["x > 0"]]],
  ])("%s", (latex, assumptions) => {
    expect(tasksOf(latex).map(({ context }) => context.assumptions.map(show))).toEqual(assumptions);
  });

  it("keeps them to their own chain", () => {
    const { displays } = display(tex`a = u^2, \quad \text{where } u = x + 1, x > 0`);
    expect([displays[0].context.definitions.size, displays[0].context.assumptions]).toEqual([0, []]);
    expect(tasksOf(tex`a = u^2, \quad \text{where } u = x + 1`)[0].context.definitions.has("u")).toBe(true);
  });

  it.each([
    [tex`a = b \quad \text{for large } n`, "may restrict this step"],
    [tex`a = b \text{ for } x \in A`, "a condition on this step was not understood"],
    [tex`a = b \\ c + d`, "read as a factor of the line above"],
    [tex`12 \text{ eggs} = 1 \text{ cartons}`, "different units"],
    [aligned(tex`a &= b & c &= d \\ &= p`), "which column"],
  ])("doubts %s", (latex, doubt) => expect(tasksOf(latex).at(-1).lhs.doubt).toContain(doubt));
});
