import { describe, expect, it } from "vitest";
import { audit } from "../../src/index.js";
import { tex } from "./helpers.js";

const report = (text) => audit(text);
const alarms = (text) => {
  const { steps, notices } = report(text);
  return [...steps.filter(({ verdict }) => verdict === "refuted"), ...notices];
};
const choose = (text, which) => text.replace(/«(.*?)\|(.*?)»/g, (...choices) => choices[which]);
const lineOf = (text) => text.slice(0, text.indexOf("«")).split("\n").length;

/** With the first choice in «right|wrong» that line is confirmed. With the second it has the one finding. */
const PAIRS = {
  rearranging: tex`A spring stores $$E = \frac{1}{2} k x^2 + m g h.$$
So the height is $$h = \frac{E «-|+» k x^2 / 2}{m g}.$$`,
  "eliminating between cited equations": tex`We have $$q = s - u p \tag{1}$$ and $$q = w p^2 + u p. \tag{2}$$
A paragraph about something else. It goes on for a while.
From (1) and (2), $$w p^2 + «2|3» u p = s.$$`,
  "rows of one display": tex`$$\begin{aligned}
\frac{a}{y} + b &= c \\
a &= y (c «-|+» b)
\end{aligned}$$`,
  "taking logarithms": tex`The signal decays as $$I = I_0 e^{-\mu z}.$$
Taking logarithms, $$\ln I = \ln I_0 «-|+» \mu z.$$`,
  differentiating: tex`The ladder satisfies $$x^2 + y^2 = L^2.$$
Differentiating in time, $$x \frac{dx}{dt} «+|-» y \frac{dy}{dt} = 0.$$`,
  "a first-order condition": tex`The cost is $$C(q) = \frac{K D}{q} + \frac{h q}{2}.$$
It is least at $$q^* = \sqrt{\frac{«2|4» K D}{h}}.$$`,
  "a solution of a differential equation": tex`The speed obeys $$\frac{dv}{dt} = g - b v.$$
Hence $$v(t) = \frac{g}{b} \left(1 - e^{«-|»b t}\right).$$`,
  "a solution that misses its initial value": tex`Take $y'' + 4y = 0$ with $y(0) = 3$ and $y'(0) = 2$.
The motion is $$y(t) = «3 \cos 2t + \sin 2t|\cos 2t + 3 \sin 2t».$$`,
  "a solution of a recurrence": tex`The towers take $h_0 = 0$ and $$h_{n+1} = 2 h_n + 1$$ moves.
In closed form, $$h_n = 2^n «-|+» 1.$$`,
  "a solution of a wave equation": tex`The string obeys $$u_{tt} = c^2 u_{xx}.$$
One standing wave is $$u(x, t) = \sin(k x) \cos(«c k|c^2 k» t).$$`,
  "a worked example with a value in the prose": tex`The area is $$A = \pi r^2 + 2 r h.$$
Here $r$ is 3 and $h$ is 5. It comes to $$A \approx «58.27|48.85».$$`,
  "a chain around notation that is not understood": tex`$$G = (\weird{a} + b)^2 - b^2
= \weird{a}^2 «+|-» 2 \weird{a} b$$`,
  "a note in a language with no table of words": tex`Linssin yhtälö on $$\frac{a}{b + c} = d.$$
Tästä saadaan $$c = \frac{a}{d} «-|+» b.$$`,
};

describe("a note as a system of equations", () => {
  it.each(Object.entries(PAIRS))("%s", (_, text) => {
    const line = lineOf(text);
    const right = report(choose(text, 1));
    expect(right.notices).toEqual([]);
    expect(right.steps.findLast((step) => step.line === line).verdict).toMatch(/proved|tested/);
    expect(alarms(choose(text, 2)).map((alarm) => alarm.line)).toEqual([line]);
  });

  it("names the lines that a step follows from", () => {
    const { steps } = report(choose(PAIRS["eliminating between cited equations"], 1));
    expect(steps.at(-1).reason).toBe("it follows from line 1");
  });

  it("gives the edit, and the line that the finding rests on", () => {
    const [notice] = report(choose(PAIRS["rows of one display"], 2)).notices;
    expect(notice).toMatchObject({
      rule: "does-not-follow",
      message: expect.stringMatching(/^this does not (follow from|satisfy) line 2; with this edit it would$/),
      related: [{ line: 2 }],
    });
    expect(notice.fixes[0].text).toBe("-");
  });

  it("blames the line whose edit mends both of its neighbours", () => {
    const text = tex`$$\begin{aligned}
\Theta &= \kappa (\alpha + \beta) (\alpha - \beta) \\
&= \kappa (\alpha^2 + \beta^2) \\
&= \kappa \alpha^2 - \kappa \beta^2
\end{aligned}$$`;
    expect(alarms(text).map(({ line }) => line)).toEqual([3]);
  });

  it("checks the part that changed, beside one that is not explained", () => {
    const text = (sign) => tex`$$Z = \Lambda(u) + \frac{(a + b)^2 - a^2}{b} = \Omega + (2a ${sign} b)$$`;
    expect(alarms(text("+"))).toEqual([]);
    expect(alarms(text("-"))).toHaveLength(1);
  });
});

describe("what is no slip", () => {
  it.each([
    [
      "a model that is varied",
      tex`With friction, $$m \ddot x = -k x - c \dot x.$$ With a pump, $$m \ddot x = -k x + c \dot x.$$`,
    ],
    [
      "the rows of a linear system",
      tex`$$\begin{aligned} a + b + c &= 1 \\ a - b + 2c &= 0 \\ 2a + b + 3c &= 1 \end{aligned}$$`,
    ],
    ["a congruence", tex`$$7 \cdot 8 + 1 \equiv 7 \cdot 8 - 1 \pmod 2$$`],
    [
      "a constant that absorbs a factor",
      tex`From $y' = x/y$ we get $$\frac{y^2}{2} = \frac{x^2}{2} + C \implies y^2 = x^2 + C$$`,
    ],
    ["the product of unit vectors", tex`$$W = (F \hat x + G \hat y) \cdot (s \hat x) = F s$$`],
    ["an orthogonal matrix", tex`$$S = Q \Lambda Q^{-1} = Q \Lambda Q^T$$`],
    ["an exercise in German", tex`Bestimmen Sie alle Lösungen der Gleichung $$(x + 3)^2 = x^2 + 3x + 9.$$`],
    ["a mistake shown in French", tex`Il est faux que $$(a - b)^2 = a^2 + 2ab + b^2.$$`],
  ])("%s", (_, text) => expect(alarms(text)).toEqual([]));
});

describe("what is not confirmed", () => {
  const last = (text) => report(text).steps.at(-1).verdict;

  it.each([
    ["an equation that holds only where a symbol is 0", tex`We have $$V (a - b) = k.$$ Then $$V = \frac{k}{a + b}.$$`],
    ["a conclusion taken as its own premise", tex`$$a (s + 1) = b \implies s = \frac{b}{a} + 1$$`],
    ["a definition that is only repeated", tex`Let $w = p^2 + q$. Recall that $$w = p^2 + q.$$`],
    ["an expectation that is dropped", tex`$$M = E[(y - m)^2] = (y - m)^2$$`],
    ["a parameter taken for Euler's constant", tex`$$\int_0^1 \max(\gamma, 1) x\,dx = \frac{1}{2}$$`],
    ["matrices that would have to commute", tex`Let $A$ and $B$ be matrices. Then $$(A + B)(A - B) = A^2 - B^2.$$`],
    ["unknown commands that would have to commute", tex`$$Y = \opa x \opb = \opb x \opa$$`],
  ])("%s", (_, text) =>
    expect(
      report(text)
        .steps.map(({ verdict }) => verdict)
        .join(),
    ).not.toMatch(/proved|tested/),
  );

  it("does not take one root for all that an equation implies", () => {
    const { steps } = report(tex`$$x^2 = 9 \implies x = 3$$`);
    expect(steps.find(({ relation }) => relation !== "=").verdict).not.toMatch(/proved|tested/);
  });

  it("calls a claim that it cannot check unchecked, and an assumption given", () => {
    const start = tex`Let $u = a + b$ and $v = a b$. `;
    expect(last(tex`${start} Therefore $$u^3 + v = \sin(a) + 7.$$`)).toBe("unchecked");
    expect(last(tex`${start} Suppose that $$u^3 + v = \sin(a) + 7.$$`)).toBe("given");
  });
});

describe("faults of shape", () => {
  it.each([
    ["broken-pattern", tex`$$d = (a_1 - b_1)^2 + (a_2 - b_2)^2 + (a_3 - b_«3|2»)^2$$`],
    ["broken-pattern", tex`$$\begin{aligned} F_x &= m a_x \\ F_y &= m a_«y|x» \\ F_z &= m a_z \end{aligned}$$`],
    ["broken-pattern", tex`$$s = c_1 y_1 + c_2 y_2 + \dots «+|-» c_n y_n$$`],
    ["repeated-term", tex`$$r_1 = 1 + \sqrt{7}, \quad r_2 = 1 «-|+» \sqrt{7}$$`],
    ["near-miss", tex`$$T = a_k w_k + a_k v_k = a_k \sin(w_k + «v|\upsilon»_k)$$`],
    ["repeated-term", tex`$$\rho = \frac{w(k + 1, s)}{w(k «|+ 1», s)}$$`],
    ["unused-index", tex`$$\mu = \sum_{k=1}^N w_«k|i» y_«k|i»$$`],
  ])("%s", (rule, text) => {
    expect(alarms(choose(text, 1))).toEqual([]);
    expect(alarms(choose(text, 2)).map((alarm) => alarm.rule)).toEqual([rule]);
  });
});
