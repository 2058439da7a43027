import { describe, expect, it } from "vitest";
import { EMPTY_CONTEXT } from "../../src/context/context.js";
import { parseExpression } from "../../src/parse/index.js";
import { isTyped } from "../../src/parse/typed.js";
import { readings, refusal, sideOf, tex } from "./helpers.js";

const W = "brownian W under P";
const Q = "measure Q from P by e^{-W_T - T/2}";

function readsAs(latex, printed, ...directives) {
  expect(readings(latex, ...directives)).toEqual([printed]);
  expect(sideOf(latex, ...directives).doubt).toBeUndefined();
}

describe("arithmetic and functions", () => {
  it.each([
    ["-x^2 + 2 \\cdot 3", tex`-x^2 + 2 \cdot 3`],
    [tex`a/b \cdot c`, tex`\frac{a c}{b}`],
    ["1,000.5 + 1{,}000.0 + 2\\,000", "1000.5 + 1000.0 + 2000"],
    [tex`\max(1,100)`, tex`\max(1, 100)`],
    [tex`1.5 \times 10^{-3}`, "0.0015"],
    [tex`12.5\%`, "0.125"],
    [tex`\sqrt[3]{x}`, tex`x^{\frac{1}{3}}`],
    ["[x]_+ + (x)^-", "(x)^+ + (-x)^+"],
    [tex`2|x| - \ln|x - |y||`, tex`2 |x| - \ln(|x - |y||)`],
    [tex`\sin 2x \cos x`, tex`\sin(2 x) \cos(x)`],
    [tex`\sin^2 x + \tan^{-1} x`, tex`(\sin(x))^2 + \arctan(x)`],
    [tex`\log \bar\sigma^2`, tex`\ln(\bar{\sigma}^2)`],
    [tex`\log_2 x`, tex`\frac{\ln(x)}{\ln(2)}`],
    [tex`\cos{x} e^{2x}`, tex`\cos(x) e^{2 x}`],
    [tex`\Gamma(a) + \psi(a) + B(a, b) + N(d_1)`, tex`\Gamma(a) + \psi(a) + \mathrm{B}(a, b) + \Phi(d_1)`],
    [tex`t \wedge s`, tex`\min(t, s)`],
    [
      tex`\left\{\begin{array}{ll} x, & \text{if $x > 0$}, \\ 0 & \text{otherwise.} \end{array}\right.`,
      tex`\begin{cases} x & x > 0 \\ 0 & \text{otherwise} \end{cases}`,
    ],
  ])("%s", readsAs);

  it("keeps a factor 0, and the digits of a decimal", () => {
    expect(readings(tex`0 \int_0^\infty x \, dx`)).toEqual([tex`0 \int_0^\infty x \, dx`]);
    expect(parseExpression("-2.50")).toEqual({ kind: "num", n: -5n, d: 2n, decimals: 2 });
  });
});

describe("names, by what is declared", () => {
  it.each([
    [tex`D(\beta - \alpha)`, tex`D \cdot (\beta - \alpha)`],
    [tex`D(\beta - \alpha)`, tex`D(\beta - \alpha)`, "function D"],
    ["S(0) + S_0", "S_0 + S_0"],
    ["N(n + 1)", tex`N \cdot (n + 1)`, tex`assume N \in \mathbb{N}`],
    [tex`\gamma + \pi_u + e_t + E + d`, tex`\gamma + \pi_u + e_t + E + d`],
    ["(1 + i)^n", "(1 + i)^n", "assume i > 0"],
    [tex`\Delta t^2`, tex`\Delta t^2`],
    [tex`\Delta S`, tex`\Delta \cdot S`, tex`assume \Delta > 0`],
    ["V_0^2 + V_0^3", "V_0^2 + V_0^3", "let V_0^1 = 1, V_0^2 = 2"],
    [tex`b(x) + \int_0^b x \, dx`, tex`b(x) + \int_0^b x \, dx`, "function b", "assume b > 0"],
    ["f' + f^{(4)}(0) + f^2(x)", "f'(x) + f^{(4)}(0) + f(x)^2", "let f(x) = x^5"],
    ["v_{xx} + v", "v^{(0, 2)}(t, x) + v(t, x)", "function v(t, x)"],
    ["d_+ - d_-", "d_+ - d_-", tex`let d_\pm = a \pm b`],
    [tex`\theta^{*2}`, tex`(\theta^*)^2`],
    [tex`\{x = \pm 2\}`, tex`x = 2 \text{ or } x = -2`],
    ["2 PV", tex`2 \mathrm{PV}`, "let PV = 100"],
  ])("%s", readsAs);

  it("reads e and π as constants unless they are declared", () => {
    expect([sideOf("e"), sideOf(tex`\pi`)].map(({ readings }) => readings[0].expr.kind)).toEqual(["call", "const"]);
    expect(sideOf("e", "assume 0 < e < 1").readings[0].expr).toEqual({ kind: "sym", name: "e" });
    expect(sideOf("e", "assume x > e").readings[0].expr.kind).toBe("call");
  });

  it("reads both spellings of a process as one", () => {
    const directive = tex`brownian \hat W^{(B)}`;
    const expected = { kind: "apply", name: tex`\hat{W}^{(B)}`, args: [{ kind: "sym", name: "T" }] };
    for (const latex of [tex`\hat W_T^{(B)}`, tex`\widehat{W}^{(B)}(T)`, tex`\hat{W}^B_T`]) {
      expect(sideOf(latex, directive).readings[0].expr).toMatchObject(expected);
    }
  });

  it("keeps the start of a process a symbol only if its definition uses it", () => {
    expect(sideOf("S(0)", W, "let S_t = S_0 e^{W_t}").readings[0].expr).toEqual({ kind: "sym", name: "S_0" });
    expect(sideOf("S_0", W, "let S_t = 100 e^{W_t}").readings[0].expr.kind).toBe("apply");
  });

  it("makes a subscripted symbol a sequence once it is summed over", () => {
    const kinds = (latex) => parseExpression(latex).terms[0].kind;
    expect([kinds("x_1 + x_2"), kinds(tex`x_1 + \sum_{i=2}^n x_i`)]).toEqual(["sym", "apply"]);
  });
});

describe("calculus", () => {
  it.each([
    [tex`\int_0^1 x^2 + 1 \, dx`, tex`\int_0^1 (x^2 + 1) \, dx`],
    [tex`\int_0^c \int_x^c y \, dy \, dx`, tex`\int_0^c \int_x^c y \, dy \, dx`],
    [tex`\int \frac{x \, dx}{1 + x}`, tex`\int \frac{x}{1 + x} \, dx`],
    [tex`\int_0^1 dx \int_0^x dy \, y`, tex`\int_0^1 \int_0^x y \, dy \, dx`],
    [tex`\int_{\mathbb{R}} x \, \mathrm dx`, tex`\int_{-\infty}^\infty x \, dx`],
    [tex`\left[ x^2 \right]_0^1`, tex`\left. x^2 |_{x = 0}^{x = 1}`],
    [tex`a m \Big|_{m=b}^{m=w}`, tex`\left. a m |_{m = b}^{m = w}`],
    ["d^2y/dx^2", tex`\frac{\partial}{\partial x}[\frac{\partial}{\partial x}[y]]`, "let y = x^3"],
    [tex`\ddot x`, "x''(t)", "let x(t) = t^3"],
    [tex`\iint_{\mathbb{R}^2} x^2 \, dx \, dy`, tex`\int_{-\infty}^\infty \int_{-\infty}^\infty x^2 \, dx \, dy`],
    [
      tex`\frac{\partial L}{\partial \sigma^2}`,
      tex`\frac{\frac{\partial}{\partial \sigma}[L]}{\frac{\partial}{\partial \sigma}[\sigma^2]}`,
      tex`let L = \ln \sigma`,
    ],
    ["y'", tex`\frac{\partial}{\partial x}[y]`, "let y = a x^3"],
    [tex`\frac{d}{dx} x \sin x`, tex`\frac{\partial}{\partial x}[x \sin(x)]`],
    [tex`\frac{\partial v}{\partial x}(0, 1)`, "v^{(0, 1)}(0, 1)", "function v(t, x)"],
    [tex`\frac{d_1}{d_2}`, tex`\frac{d_1}{d_2}`],
    [tex`\sum_{i=1}^n x_i + y_i - 1`, tex`\sum_{i = 1}^n (x_i + y_i) - 1`],
    [tex`\sum_{1 \le i < n} i`, tex`\sum_{i = 1}^{n - 1} i`],
    [tex`\sum_{x \in \{2, 3\}} x^2`, "2^2 + 3^2"],
    [tex`\prod_{i=1}^n a_i \prod_{i=1}^n b_i`, tex`(\prod_{i = 1}^n a_i) \prod_{i = 1}^n b_i`],
    [tex`\lim_{x \to 0^+} x \ln x`, tex`\lim_{x \downarrow 0} x \ln(x)`],
    [tex`1 + 2 + \dots + n`, tex`\sum_{k = 1}^n k`],
    [tex`1 + 2 + 4 + \cdots + 2^n`, tex`\sum_{k = 1}^{n + 1} 2^{k - 1}`],
    [tex`a_1 + \dots + a_n`, tex`\sum_{k = 1}^n a_k`],
    [tex`1 + x + \frac{x^2}{2!} + \frac{x^3}{3!} + \dots`, tex`\sum_{k = 1}^\infty \frac{x^{k - 1}}{(k - 1)!}`],
    [tex`1 \cdot 2 \cdots n`, tex`\prod_{k = 1}^n k`],
  ])("%s", readsAs);
});

describe("probability", () => {
  it.each([
    [tex`I\!\!E(W_t^2)`, tex`\mathbb{E}[W_t^2]`, W],
    [tex`\mathbb{E} W_t^2`, tex`\mathbb{E}[W_t^2]`, W],
    ["E_Q[W_T]", tex`\mathbb{E}^{Q}[W_T]`, W, Q],
    ["E[W_T; Q]", tex`\mathbb{E}^{Q}[W_T]`, W, Q],
    [tex`\hat{\mathbb{E}}[W_T]`, tex`\mathbb{E}^{\hat{P}}[W_T]`, W, tex`measure \hat P from P by 1`],
    [tex`\mathbb{Q}(W_T > 0)`, tex`\mathbb{E}^{Q}[\mathbf{1}_{\{W_T > 0\}}]`, W, Q],
    [tex`E[W_t \mid \mathcal{F}_s]`, tex`\mathbb{E}[W_t \mid \mathcal{F}_s]`, W],
    ["E_s[W_t]", tex`\mathbb{E}[W_t \mid \mathcal{F}_s]`, W],
    ["E[W_t; W_t > 0]", tex`\mathbb{E}[W_t \mathbf{1}_{\{W_t > 0\}}]`, W],
    ["P(|W_t| > 1 | W_s > 0)", tex`\mathbb{E}^{P}[\mathbf{1}_{\{|W_t| > 1\}} \mid W_s > 0]`, W],
    [tex`P\{W_t \in dx\}`, tex`\mathbb{E}^{P}[\mathbf{1}_{\{W_t \in dx\}}]`, W],
    [tex`P(A \cap A^c)`, tex`\mathbb{E}^{P}[\mathbf{1}_{\{A \text{ and } \neg (A)\}}]`, W, tex`let A = \{W_1 > 0\}`],
    [tex`\text{Var}(W_t)`, tex`\operatorname{Cov}[W_t, W_t]`, W],
    [
      tex`I\{0 < x\} + \mathbf{1}_{[0, 1)}(x)`,
      tex`\mathbf{1}_{\{0 < x\}} + \mathbf{1}_{\{x \ge 0 \text{ and } x < 1\}}`,
    ],
    [tex`\sup_{s \le t} W_s`, tex`\max_{0 \le s \le t} W_s`, W],
    [tex`\max\{-W(s); 0 \le s \le t\}`, tex`\max_{0 \le s \le t} (-W(s))`, W],
    [tex`\inf\{t \ge 0 : W_t = m\}`, tex`\inf\{t : W_t = m\}`, W],
    [tex`\{W_t = y, t \in [0, T]\}`, tex`W_t = y \text{ for some } 0 \le t \le T`, W],
    [tex`\frac{dQ_T}{dP_T}`, tex`\left. \frac{dQ}{dP} |_{\mathcal{F}_T}`, W, Q],
    [tex`\int_0^T W \, dW`, tex`\int_0^T W(t) \, dW(t)`, W],
    [tex`W \, dW + d\ln W_t`, tex`W(t) \mathrm{d}W(t) + \mathrm{d}[\ln(W_t)]`, W],
    [tex`d\langle W \rangle_t`, tex`\mathrm{d}W(t) \mathrm{d}W(t)`, W],
    [tex`\int_0^1 x P(W_t \in dx)`, tex`\int_0^1 x \mathbb{E}^{P}[\mathbf{1}_{\{W_t \in dx\}}] \, dx`, W],
    ["g_t(W)", "g_t(W(s'))", W, "functional g"],
    [tex`\mathbf{h}'\mathbf{h}`, tex`\mathbf{h}^\top \mathbf{h}`, tex`let \mathbf{h} = (a, b)'`],
  ])("%s", readsAs);
});

describe("notation with two honest readings", () => {
  it.each([
    [tex`1/2\sigma^2`, [tex`\frac{1}{2} \sigma^2`, tex`\frac{1}{2 \sigma^2}`]],
    ["x/2T", [tex`\frac{x}{2 T}`, tex`\frac{x T}{2}`]],
    [tex`\cos x/2`, [tex`\frac{\cos(x)}{2}`, tex`\cos(\frac{x}{2})`]],
    [tex`\ln x \, y`, [tex`\ln(x) y`, tex`\ln(x y)`]],
    [tex`\ln(x)^2`, [tex`(\ln(x))^2`, tex`\ln(x^2)`]],
    ["u_x", [tex`\frac{\partial}{\partial x}[u]`, "u_x"], "let u = x^2"],
    ["s(1 - s)", ["s(1 - s(x))", "s(x) (1 - s(x))"], "function s(x)"],
    ["81 2^x", [tex`81 \cdot 2^x`, "812^x"]],
    [tex`2\frac12`, [tex`2 \cdot \frac{1}{2}`, tex`2 + \frac{1}{2}`]],
    ["E(W_t - 1)^2", [tex`\mathbb{E}[(W_t - 1)^2]`, tex`(\mathbb{E}[W_t - 1])^2`], W],
    ["a", ["a", tex`\frac{1}{2 x}`], "let a = 1/2x"],
  ])("%s", (latex, expected, ...directives) => {
    expect(readings(latex, ...directives)).toEqual(expected);
    expect(new Set(sideOf(latex, ...directives).readings.map(({ note }) => note)).size).toBe(2);
  });
});

describe("notation that may mean something narrower", () => {
  it.each([
    ["f(x)", "f is not declared"],
    ["D^2(x, z)", "D is not declared"],
    ["g_0(0)", "read as a constant"],
    [tex`\delta_{ij}`, "Kronecker"],
    ["C_n^k", "combinations"],
    ["g(x + h)", "g is not declared"],
    ["a", "f is not declared", "let a = f(1)"],
    ["y'", "may be a derivative"],
    [tex`\frac{d}{dx}(x y)`, "y was held constant"],
    [tex`a \pm b`, "both signs"],
    [tex`2x \, dx`, "d was read as a differential"],
    ["x^10", "only the first digit"],
    [tex`E[W_t + Y]`, "nothing says that Y is random", W],
    [tex`\int_0^1 dx / x`, "stands after its own differential"],
    [tex`\frac{1}{2} + \frac{1}{3} + \dots`, "only a guess"],
  ])("%s", (latex, doubt, ...directives) => expect(sideOf(latex, ...directives).doubt).toContain(doubt));

  it("does not take an undeclared variable in an expectation for a constant", () => {
    expect(isTyped(parseExpression("E[X^2]"), EMPTY_CONTEXT)).toBe(true);
  });
});

describe("errors", () => {
  it.each([
    [tex`1 + \foo x`, tex`\foo`, "cannot read `\\foo` here; if it is a macro, define it"],
    ["(a + b", "(", "this `(` has no partner"],
    ["(a + b]", "(a + b]", "this `(` is closed by `]`"],
    ["{a + b", "{", "this `{` is never closed"],
    ["a +", "+", "something is missing after `+`"],
    [tex`\frac{1}`, tex`\frac`, "`\\frac` lacks an argument"],
    [tex`\int_0^1 x^2`, tex`\int`, "this integral has no differential"],
    [tex`\int_D x \, dx`, "_D", "an integral over a region is not supported; give its limits"],
    [tex`\sum_i x_i`, tex`\sum`, "`\\sum` needs an index and both limits"],
    [
      tex`\frac{dy}{dx}`,
      tex`\frac{dy}{dx}`,
      "nothing says how y depends on x; define it with `let`, or add `function y(x)`",
    ],
    [tex`\frac{d^2}{dx} x`, tex`\frac{d^2}{dx}`, "the orders above and below this derivative differ"],
    [tex`\Gamma(a, x, y)`, tex`\Gamma`, "`\\Gamma` cannot take 3 arguments"],
    [tex`\Gamma^{-1}(p)`, "^{-1}", "an inverse function is not supported"],
    [tex`\hat{E}[1]`, tex`\hat{E}`, "\\hat{E} names no declared measure; add a `measure` or `brownian` directive"],
    [tex`1 + \pi + \dots`, tex`\dots`, "cannot tell the pattern of this sum; write it with `\\sum`"],
    ["1 + (x > 0)", "+", "a condition stands where a number should"],
    [tex`\partial \int_t u`, tex`\partial`, "`\\partial` is not supported here"],
    ["x + O(x, y)", "O", "`O` cannot take 2 arguments"],
  ])("%s", (latex, token, message) => expect(refusal(latex, () => parseExpression(latex))).toEqual([token, message]));
});
