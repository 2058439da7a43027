import { describe, expect, it } from "vitest";
import { check } from "../../src/index.js";

const tex = String.raw;
const verdicts = (latex) =>
  check(`$$${latex}$$`).steps.map(({ verdict }) => (verdict === "tested" ? "proved" : verdict));

describe("ways to type a display", () => {
  it.each([
    [tex`2 \cdot 6 = \mathbf{12 = 3 \cdot 4}`, 2],
    [tex`\text{1,200.5} + 1 = \text{1,201.5}`, 1],
    [tex`\varOmega_{} \cdotp 2 = 2\Omega \postdisplaypenalty=100`, 1],
    [tex`x + x = 2x. \quad \square`, 1],
    [tex`\left. \begin{aligned} 1 + 1 &= 2 \\ 2 + 2 &= 4 \end{aligned} \right\}`, 2],
    [tex`\begin{cases} 1 + 1 = 2 \end{cases} \quad \begin{cases} 2 + 2 = 4 \end{cases}`, 2],
    [tex`|x| = \begin{cases} x & \text{si } x \ge 0 \\ -x & \text{sinon} \end{cases}`, 1],
    [tex`|x| = \begin{cases} x & (x \ge 0) \\ -x & (x < 0) \end{cases}`, 1],
    [tex`\sqrt{x^2} = x \quad \text{при } x > 0`, 1],
    [tex`\sum_{k=1}^3 (f_k(x) + 1) = 3 + \sum_{k=1}^3 f_k(x)`, 1],
    [tex`1 + 1 = 2 \;\;\; 2 + 2 = 4 & \textcircled{2}`, 2],
    [tex`1 + 1 = 2 \qquad \hbox{e} \qquad 2 + 2 = 4`, 2],
    [tex`1 + 1 = 2 \quad \text{a} \quad 2 + 2 = 4`, 2],
    [tex`\sum_{d \mid 6} d = 12`, 1],
    [tex`\sum_{i,j=1}^2 ij = 9`, 1],
    [tex`\prod_{k=1, k \ne 2}^3 (k - 2) = -1`, 1],
    [tex`\sum_{\substack{k=1 \\ k \text{ odd}}}^5 k = 9`, 1],
  ])("confirms %s", (latex, count) => expect(verdicts(latex)).toEqual(Array(count).fill("proved")));

  it.each([tex`2 \cdot 6 = \mathbf{13}`, tex`\sum_{k=1, k \ne 2}^3 k = 6`, tex`\begin{rcases} 1 + 1 = 3 \end{rcases}`])(
    "refutes %s",
    (latex) => expect(verdicts(latex)).toEqual(["refuted"]),
  );

  it.each([
    tex`3 \square = 6`,
    tex`\sum_{k=1}^2 f_k(x) = 2 f_1(x)`,
    tex`\sum_{k=1}^2 x^{j,k} = 2 x^{j,k}`,
    tex`\sigma^\pm = 2`,
  ])("leaves %s undecided", (latex) => expect(verdicts(latex)).toEqual(["unchecked"]));

  it("takes a system in an implication as one condition", () => {
    const [step] = check(tex`$$\begin{cases} x > 1 \\ y > 1 \end{cases} \implies x + y > 2$$`).steps;
    expect(step.verdict).toMatch(/proved|tested/);
  });
});
