import { describe, expect, it } from "vitest";
import { outcomes, rules, tex, verdicts } from "./helpers.js";

/** Each text holds with the first choice in «right|wrong», and has one refuted step with the second. */
const PAIRS = {
  arithmetic: tex`The total is $3 \cdot 17 + 4 = «55|56»$ apples.`,
  "a Portuguese sine": tex`$$\int_0^\pi \operatorname{sen}(x) \, dx = «2|1»$$`,
  "a Russian tangent": tex`$$\frac{d}{dx} \operatorname{tg} x = 1 «+|-» \operatorname{tg}^2 x$$`,
  "an item under its label": "- Expanding\n  - $(k+2)^2 = k^2 + «4|5»k + 4$",
  "a paragraph under its label": "**Factorised**\n\n$k^2 - 9 = (k - 3)(k + «3|2»)$",
  "an expansion": "Expanding, $(x+1)^2 = x^2 + 2x + «1|2»$.",
  "a factorisation with no cue": "$$x^2 - 5x + 6 = (x - 2)(x «-|+» 3)$$",
  "a chain": tex`$$f(x) = (x-1)(x+2) = x^2 + x «-|+» 2$$`,
  "a derivative": tex`$$\frac{d}{dx} \sin(x^2) = «2x|x» \cos(x^2)$$`,
  "a derivative of a defined function": "Let $f(x) = x^3 + x$. Then $f'(x) = «3|2»x^2 + 1$.",
  "a value of a defined function": "Let $f(x) = x^2 + 1$. Then $f(3) = «10|11»$.",
  "an antiderivative": tex`$$\int x e^x\,dx = (x «-|+» 1) e^x + C$$`,
  "a substitution": tex`Let $u = x^2 + 1$. $$\int \frac{x}{x^2+1}\,dx = \frac{1}{«2|3»} \int \frac{du}{u}$$`,
  "an implicit substitution": tex`Substitute $2x - 1 = \sin\theta$. $$\int \frac{dx}{\sqrt{1 - (2x-1)^2}} = \frac{1}{«2|4»} \int d\theta$$`,
  "a where clause": tex`$$g = (a + b)^2 - 2ab = s^2 - «2|4»p,$$ where $s = a + b$ and $p = ab$.`,
  "a law": tex`Let $X \sim N(\mu, \sigma^2)$. Then $$E[e^{tX}] = e^{\mu t + \frac{1}{«2|4»}\sigma^2 t^2}.$$`,
  "a law in words": tex`Let $X$ be exponential with rate $\lambda$. Then $E[X^2] = \frac{«2|1»}{\lambda^2}$.`,
  "a Brownian motion": tex`Let $W_t$ be a Brownian motion. Then $E[W_t^4] = «3|2»t^2$.`,
  "a power series": tex`$$\ln(1 + x) = \sum_{n=1}^\infty \frac{(-1)^{«n+1|n»} x^n}{n}$$`,
  "an ellipsis": tex`By induction, $$1 + 2 + \dots + n = \frac{n(n «+|-» 1)}{2}$$`,
  "an elided bracket": tex`Expanding, $$\int_0^1 2 \exp\{3x + 1\}\,dx = 2 \int_0^1 e \cdot e^{3x}\,dx$$ $$\int_0^1 2 \exp\{\dots\}\,dx = \frac{2}{«3|5»}(e^4 - e)$$`,
  "a subscript lost in a definition": tex`Let $a = r - q_B$ and $b = r - «q_B|q»$. Then $$\int_0^T e^{at}\,dt = \frac{e^{bT} - 1}{b}$$`,
  "independent variables": tex`Let $X \sim N(0, 1)$ and $Y \sim N(0, 1)$. Here $X$ and $Y$ are independent. Then $$E[(X + Y)^2] = «2|7 - \pi»$$`,
  "rounded values": tex`With $r = 0.05$ and $T = 2$, the factor is $e^{-rT} = «0.905|0.950»$.`,
  units: tex`$$v = \frac{120}{1.5} = «80|90» \text{ km/h}$$`,
  "another expression": tex`The value is $$\frac{a}{1 - q} - a$$ Another expression for it is $$\frac{aq}{1 «-|+» q}$$`,
  "a chain in two displays": "$$(a - b)^3 = (a - b)(a^2 - 2ab + b^2)$$\n\n$$= a^3 - 3a^2b + 3ab^2 «-|+» b^3$$",
  "a line that is left out": tex`$$(x + 2)^3 - 8 = \dots = x^3 + 6x^2 + «12|10»x$$`,
  "Unicode outside dollars": "Expanding gives (x + 1)² = x² + «2|3»x + 1.",
  "a differential": tex`Let $u = x^2 + 1$, so that $du = «2|3»x\,dx$.`,
  "an expectation that is dropped": tex`Let $X \sim N(0, 1)$. $$E[(X + a)^2] = «E|»[X^2 + 2aX + a^2] = 1 + a^2$$`,
  "a factorisation after a root":
    "Solving $x^2 - 1 = 0$ gives $x = 1$. $$g(x) = x^3 - 3x + 2 = (x - 1)^2 (x «+|-» 2)$$",
  "a miscopied digit": tex`So $\sqrt{2} \approx «1.414|1.514»$.`,
  "a Greek of a call": tex`Let $d_1 = \frac{\ln(S/K) + \sigma^2 T/2}{\sigma\sqrt{T}}$ and $d_2 = d_1 - \sigma\sqrt{T}$.
    The call is $C = S N(d_1) - K N(d_2)$, so $\frac{\partial C}{\partial S} = N(d_«1|2»)$.`,
  "solving an equation": tex`$$3x + 2 = 11 \implies x = «3|4»$$`,
  "an inequality": tex`For $x > 0$, $$(x + 1)^2 = x^2 + 2x + 1 «>|<» x^2$$`,
  "a theorem and its proof": tex`**Theorem:** The area is $$A = \frac{(a + b) h}{«2|3»} + a b.$$

**Proof:** Cut it up: $$A = \frac{ah}{2} + \frac{bh}{2} + ab = \frac{h(a + b) + 2ab}{2}.$$`,
};

const choose = (text, which) => text.replace(/«(.*?)\|(.*?)»/g, (...choices) => choices[which]);

describe.each(Object.entries(PAIRS))("%s", (_, text) => {
  it("is confirmed when right", () => {
    const found = verdicts(choose(text, 1));
    expect(found).toContain("holds");
    expect(found.filter((verdict) => /refuted|conditional/.test(verdict))).toEqual([]);
    expect(rules(choose(text, 1))).toEqual([]);
  });

  it("is refuted once when wrong", () => {
    expect(verdicts(choose(text, 2)).filter((verdict) => verdict === "refuted")).toHaveLength(1);
  });
});

it.each([
  "Solve $x^2 - 5x + 6 = 0$.",
  "We have $$3x + 2 = 2x + 7$$ so $x = 5$.",
  "Solve $$(x + 1)(x + 2) = (x + 1)(x + 3)$$",
  "Setting $f'(x) = 3x^2 - 3 = 0$ gives $x = 1$.",
  "The circle $x^2 + y^2 = 1$ meets $y = 2x$.",
  tex`$$\frac{dy}{dx} = 2xy, \quad y'' + y = 0$$`,
  tex`By Newton's law, $F = ma$ and $$E = \frac12 m v^2 = \frac{p^2}{2m}.$$`,
  "A common mistake is to write $(a + b)^2 = a^2 + b^2$.",
  "Then $0 = 1$, a contradiction.",
  tex`$$x^2 = 4 \implies x = 2$$`,
  "Expanding both sides gives $$(a - 2)(a + 3) = a^2 - 4a + 4$$",
  tex`The error is $\frac{16}{3000} \le 0.00533$.`,
  tex`An even $f$ has $$\int_0^a f(x)\,dx = \int_{-a}^0 f(x)\,dx$$`,
  tex`Three terms give $\ln 2 \approx 0.833$.`,
  tex`# One

Here $A = 1$ and $B = 0$.

# Two

$$\frac{x - 3}{x^2 - 3x + 2} = \frac{A}{x - 1} + \frac{B}{x - 2}$$`,
  tex`$$e(n) = \frac{2^{-0.27}}{n^2 + 1} = \frac{0.83}{n^2 + 1}$$`,
  "Is $2^{10} = 1000$?",
  tex`We have $\log 100 = 2$ and $\sin 30 = 0.5$.`,
  "Let $A$ and $B$ be matrices. Then $(A + B)^2 = A^2 + AB + BA + B^2$ and $AB = BA$.",
  tex`$$E[XY] = E[X]E[Y] + \mathrm{Cov}(X, Y)$$`,
  tex`$$e^{i\pi} + 1 = 0, \quad (1 + i)^2 = 2i$$`,
  tex`Since $p + q = 1$, $$p^2 + 2pq + q^2 + p = (p + q)^2 + p = 1 + p$$`,
  "## Example 1\nLet $f(x) = x^2$.\n## Example 2\nThe table shows that $f(3) = 27$.",
  "Let $f(x) = x^2 + 2x + 1$. Now let $f(x) = x^2 + 2x - 1$.",
  tex`Let $X \sim \mathrm{Gamma}(k, \theta)$. Then $E[X] = k\theta$.`,
  tex`$$\frac{1}{3} + \frac{1}{7} = 0.333 + 0.143 = 0.476$$`,
  "It costs $5, and 2 = $10 for a pair.",
  "The register holds $[11110] = -2$, and then $0101 = 5$.",
  tex`Let $z = \frac{y}{x}$. Simplifying, $$x z' + z = \frac{x + xz}{x}$$`,
  tex`For random variables $u$ and $v$, $$\frac{Cov(u,v)}{\sigma_u \sigma_v} = Corr(u,v)$$`,
  tex`$$\int_0^\infty t^2 g(t) e^{-st} dt = \mathcal{L}\{t^2 g(t)\}$$`,
])("raises no alarm on %s", (text) => {
  expect(verdicts(text).filter((verdict) => /refuted|conditional/.test(verdict))).toEqual([]);
  expect(rules(text)).toEqual([]);
});

it.each([
  ["|r| < 1", "|r| < 3"],
  ["0 < r < 1", "0 < r < 2"],
])("checks a power series on all of a stated range: %s, and not %s", (right, wrong) => {
  const series = (range) => verdicts(tex`For $${range}$ we have $$\sum_{n=0}^\infty r^n = \frac{1}{1 - r}$$`);
  expect(series(right)).toContain("holds");
  expect(series(wrong)).not.toContain("holds");
});

it.each([tex`$$3^4 + \cdots + 3 + 1 = 121$$`, tex`$$5^2 + \cdots + 2^2 = 54$$`])(
  "counts down through the dots of %s",
  (text) => expect(verdicts(text)).toEqual(["holds"]),
);

it("names a missing condition, and takes a stated one", () => {
  expect(outcomes(tex`Simplifying, $\sqrt{x^2} = x$.`)).toMatchObject([
    { verdict: "conditional", holdsIf: tex`x \ge 0` },
  ]);
  expect(verdicts(tex`Simplifying, $\sqrt{x^2} = x$ for $x > 0$.`)).toEqual(["holds", "given"]);
});

it.each([
  "Let $y = x^2 + 1$. Recall that $y = x^2 + 1$, that is $x^2 + 1 = y$.",
  "Suppose $a + b = 3$. We have $a + b = 3$.",
  "Let $A$ and $B$ be matrices with $AB = BA$.",
  tex`For a random variable $X$, $E[X^2] = E[X]^2$.`,
  tex`$$\frac{dy}{dx} = 0$$`,
])("confirms nothing in %s", (text) => expect(verdicts(text)).not.toContain("holds"));
