import { expect, test } from "vitest";
import { lines, problemOf, proofOf } from "./proving.js";

const ALGEBRA = lines`
  (a+b)^3 = a^3 + 3a^2b + 3ab^2 + b^3
  \frac{x^2-1}{x-1} = x + 1
  \frac{1}{x(x+1)} = \frac1x - \frac{1}{x+1}
  \sqrt{8} + \sqrt{2} = \frac{6}{\sqrt{2}}
  2\sqrt{x} = \sqrt{4x}
  \sqrt{x^2} = |x|
  \sqrt{x^2 + 2x + 1} = |x + 1|
  \sqrt[3]{x^3} = x
  assume -1 < \rho < 1 |- \sqrt{1-\rho^2} = \sqrt{1-\rho}\sqrt{1+\rho}
  assume H > 0, S > 0, K > 0 |- 2\ln(H/S) - \ln(K/S) = \ln\frac{H^2}{SK}
  \ln(1 + e^{-x}) = \ln(1 + e^x) - x
  assume x > 0 |- x^{a}x^{b} = x^{a+b}
  assume x > 0, c > 0 |- x^{\frac{a}{c+1} + 1} = x \cdot x^{\frac{a}{c+1}}
  assume n \in \mathbb{N} |- (-1)^{2n+1} = -1
  assume n \in \mathbb{N} |- 2^{n+1} - 2^n = 2^n
  \cosh^2 x - \sinh^2 x = 1
  \sin(2x) = 2\sin x \cos x
  \cos x = 1 - 2\sin^2(x/2)
  1 + \tan^2 x = \sec^2 x
  \sin(\pi/3) + \arctan 1 = \frac{\sqrt3}{2} + \frac{\pi}{4}
  assume 0 < x < 1 |- \sqrt{1 - \sin^2 x} = \cos x
  \Phi(x) + \Phi(-x) = 1
  \operatorname{erf}(x/\sqrt{2}) = 2\Phi(x) - 1
  assume a > 0 |- \Gamma(a+2) = a(a+1)\Gamma(a)
  \Gamma(5/2) = \frac{3}{4}\sqrt{\pi}
  \binom{6}{2} = \frac{5!}{8}
  \max(a, b) + \min(a, b) = a + b
  (x - K)^+ - (K - x)^+ = x - K
  |xy| = |x| \cdot |y|
  assume a + b = 1 |- a^2 - b^2 = a - b
  assume D > 0, c > 0; let \beta = \frac{-\mu + \sqrt{\mu^2 + 4Dc}}{2D} |- D\beta^2 + \mu\beta = c
  assume D > 0, c > 0; let \beta = \frac{-\mu + \sqrt{\mu^2 + 4Dc}}{2D} |- \beta > 0
  assume D > 0, c > 0; let \beta = \frac{-\mu + \sqrt{\mu^2 + 4Dc}}{2D}; assume \beta > 1 |- c > \mu + D
  x^2 + 2x + 2 > 0
  a^2 + b^2 \ge 2ab
  e^x \ge 1 + x
  assume a > 0, b > 0 |- \frac{a+b}{2} \ge \sqrt{ab}
  assume |x| < 1 |- \ln(1 - x^2) = \ln(1 - x) + \ln(1 + x)
  assume a > 0 |- \int \frac{dx}{\sqrt{a^2-x^2}} = \arcsin\frac{x}{a} + C
  assume 0 < K, K \le H |- \max(\ln K, \ln H) = \ln H
  assume a < b, b < c, 0 < d |- ad < cd
  assume S > 0, K > 0, \sigma > 0 |- S e^{\sigma w} \le K \iff w \le \frac{1}{\sigma}\ln\frac{K}{S}
  x > 2 \implies x^2 > 4
`;

const CALCULUS = lines`
  \frac{d}{dx}\left(x^2 \sin x\right) = 2x\sin x + x^2\cos x
  assume x > 0 |- \frac{d}{dx} x^x = x^x(\ln x + 1)
  let f(x) = \ln x |- f''(2) = -\frac14
  function f, g |- \frac{d}{dx} f(g(x)) = f'(g(x)) g'(x)
  \frac{d}{dx}\int_0^{x^2} e^{t^2} dt = 2x e^{x^4}
  \int \frac{1}{x} dx = \ln|x| + C
  \int \tan x \, dx = \ln|\sec x| + C
  \int x e^x dx = x e^x - \int e^x dx
  \int_0^1 x^2 dx = \frac13
  \int_0^1 \frac{\ln x}{\sqrt{x}} dx = -4
  \int_{-1}^2 |x| dx = \frac52
  \int_0^\pi x \sin x \, dx = \pi
  \int_0^\pi \sin^2 x \, dx = \frac{\pi}{2}
  \int_0^\infty \frac{1}{1+x^2} dx = \frac{\pi}{2}
  \int_0^1 \frac{x}{\sqrt{1-x^2}} dx = 1
  \int_0^1 x\arcsin x\,dx = \frac{\pi}{8}
  assume r > 0 |- \int_{-r}^{r} \sqrt{r^2-x^2}\,dx = \frac{\pi r^2}{2}
  \int_0^1 \sqrt{1+x^2}\,dx = \frac{\sqrt2+\ln(1+\sqrt2)}{2}
  assume -1 < \rho < 1, K > 0 |- \int_{-\infty}^\infty (e^{\rho b + \sqrt{1-\rho^2}z} - K)^+ e^{-z^2/2} dz = \sqrt{2\pi}\left(e^{\rho b + (1-\rho^2)/2}\Phi\left(\frac{\rho b - \ln K}{\sqrt{1-\rho^2}} + \sqrt{1-\rho^2}\right) - K\Phi\left(\frac{\rho b - \ln K}{\sqrt{1-\rho^2}}\right)\right)
  \int_1^\infty \frac{1}{x^2} dx = 1
  assume a > 0 |- \int_0^\infty x^2 e^{-ax} dx = \frac{2}{a^3}
  assume a > 0 |- \int_0^\infty e^{-ax}\cos(bx) dx = \frac{a}{a^2+b^2}
  assume p > -1 |- \int_0^1 x^p dx = \frac{1}{p+1}
  assume s > 0 |- \int_{-\infty}^\infty x^2 e^{-\frac{x^2}{2s}} dx = s\sqrt{2\pi s}
  \int_{-\infty}^a \Phi(x) dx = a\Phi(a) + \frac{e^{-a^2/2}}{\sqrt{2\pi}}
  \int_{-\infty}^\infty \Phi(x + a) \frac{e^{-x^2/2}}{\sqrt{2\pi}} dx = \Phi(a/\sqrt{2})
  \int_b^\infty (k - w)^+ dw = \frac12 ((k-b)^+)^2
  assume K > 0 |- \int_{-\infty}^\infty (e^x - K)^+ \frac{e^{-x^2/2}}{\sqrt{2\pi}} dx = e^{1/2}\Phi(1 - \ln K) - K\Phi(-\ln K)
  assume a > 0, b > 0 |- \int_0^\infty x^{a} e^{-bx} dx = \frac{a\Gamma(a)}{b^{a+1}}
  assume a > 0, b > 0 |- \int_0^1 x^{a-1}(1-x)^{b-1} dx = \frac{\Gamma(a)\Gamma(b)}{\Gamma(a+b)}
  assume a > 0, q > 0 |- \int_0^\infty e^{-qt}\frac{a}{\sqrt{2\pi t^3}} e^{-\frac{a^2}{2t}} dt = e^{-a\sqrt{2q}}
  assume c > 0 |- \int_0^c\int_x^c e^{y^2} dy\,dx = \int_0^c\int_0^y e^{y^2} dx\,dy
  \int_0^1\int_0^x xy \, dy\,dx = \frac18
  function f |- \int_a^c f(x) dx = \int_a^b f(x) dx + \int_b^c f(t) dt
  function f |- \int_0^1 f(2x) dx = \frac12 \int_0^2 f(u) du
  \int_0^1 \left(e^{x^2} + \frac{1}{1+x^3}\right) dx = \int_0^1 e^{x^2} dx + \int_0^1 \frac{1}{1+x^3} dx
  assume n \in \mathbb{N}, n \ge 1 |- \sum_{k=1}^n k^2 = \frac{n(n+1)(2n+1)}{6}
  assume 0 < q < 1 |- \sum_{k=0}^\infty k q^k = \frac{q}{(1-q)^2}
  \sum_{k=1}^\infty \frac{1}{k(k+1)} = 1
  assume \lambda > 0 |- \sum_{k=0}^\infty \frac{\lambda^k e^{-\lambda}}{k!} = 1
  assume n \in \mathbb{N}, n \ge 1; let m = \frac1n\sum_{i=1}^n x_i |- \sum_{i=1}^n (x_i - m)^2 = \sum_{i=1}^n x_i^2 - n m^2
  \lim_{x \to 0} \frac{1 - \cos x}{x^2} = \frac12
  \lim_{x \to 0^+} x \ln x = 0
  \lim_{n \to \infty} \left(1 + \frac{r}{n}\right)^n = e^r
  \lim_{n \to \infty} \left(1 + \frac{a}{n^2}\right) \frac{3n + 1}{n + 2} = 3
  \lim_{n \to \infty} \left(1 + \frac1n\right)^n = e
`;

test.each([...ALGEBRA, ...CALCULUS])("proves %s", (text) => {
  expect(proofOf(problemOf(text))).toBeDefined();
});

test("nerdamer's antiderivative is used once the kernel has checked it", () => {
  const problem = problemOf(String.raw`\int_2^3 \frac{1}{x^2 - 1} dx = \frac12 \ln\frac32`);
  expect(proofOf(problem)).toBeUndefined();
  expect(proofOf(problem, true).moves.map(({ rule }) => rule)).toContain("antiderivative");
});
