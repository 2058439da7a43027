import { describe } from "vitest";
import { cases } from "./cases.js";

describe("a limit is not the value at the point", () => {
  cases`
    false | | \lim_{c \to 0^+} \int_0^\infty \frac{c}{(1 + cx)^2}\,dx = 0
    false | | \lim_{c \to 0^+} \int_0^2 \frac{c}{c^2 + x^2}\,dx = 0
    refuted | | \lim_{y \to 2^+} \lceil y \rceil = 2
    false | function g | \lim_{y \to 0} g(\lfloor 1 - y^2 \rfloor) = g(1)
    passes | | \lim_{c \to 0} \int_1^2 \cos(cx^2)\,dx = 1
    proved | | \lim_{y \to 0} \frac{y - \sin y}{y^3} = \frac16
    false | | \lim_{n \to \infty} \cos(\pi \lfloor n/2 \rfloor) (-1)^{2n} = 1
    false | | \lim_{n \to \infty} (-1)^{\lfloor n/4 \rfloor} = 1
    passes | | \lim_{n \to \infty} \left(1 + \frac{(-1)^{\lfloor n/4 \rfloor}}{n}\right) = 1
  `;
});

describe("a rounded numeral", () => {
  cases`
    refuted | | 0.2 + 0.3 = 0.6
    refuted | | 0.2 + 0.3 = 0.4
    refuted | | \sqrt{2} = 1.42
    refuted | | -\sqrt{2} = -1.42
    refuted | let h = 0.1 | h = 0.13
    passes | | e = 2.71
    passes | | -e = -2.72
    passes | | \frac18 = 0.13
    passes | | \frac18 = 0.12
    true | | \Phi(9) = 0.9999
    passes | | e^{-9} = 0.00
  `;
});

describe("the whole declared domain", () => {
  cases`
    refuted | assume a \in \mathbb{N}, b \in \mathbb{N} | \sum_{k=a}^b 2 = 2(b - a + 1)
    passes | assume a \in \mathbb{N}, b \in \mathbb{N}, a \le b + 1 | \sum_{k=a}^b 2 = 2(b - a + 1)
    refuted | assume uv = u, uw = 2u | v = 1
    passes | assume uv = u, uw = 2u, u > 0 | v + 1 = w
    refuted | | a^4 + b^4 + 2 > 4ab
    false | | y^4 - 4y^2 + 4 + (y^2 - 2)^4 > 0
    passes | assume y > 0, y \ne 1 | y \ln y > y - 1
    refuted | | e^{-10^6 (y - 2.3)^2} + \frac{1}{2 + y^2} < 1
    refuted | assume n \in \mathbb{N} | n! < 900^n
    refuted | assume y > 0 | \ln \ln (y + 3) < 5
    false | assume n \in \mathbb{N} | \sum_{k=1}^n \frac{1}{2k - 1} < 15
    passes | assume n \in \mathbb{N} | \sum_{k=1}^n \frac{1}{k^2} < \frac{\pi^2}{6}
    passes | assume n \in \mathbb{N} | n! \le n^n
    passes | assume y > 0 | \ln(1 + y) > y - \frac{y^2}{2}
  `;
});

describe("a multiple root", () => {
  cases`
    true | assume c > 0; assume 49y^2 - 14cy + c^2 = 0 | 7y = c
    true | assume c > 0; assume 27y^3 - 27cy^2 + 9c^2y - c^3 = 0 | 3y = c
    refuted | assume c > 0; assume 49y^2 - 14cy + c^2 = 0 | 5y = c
  `;
});

describe("a derivative at a kink", () => {
  cases`
    refuted | let g(y) = \max(y, 2) | g'(2) = 1
    passes | let g(y) = \begin{cases} \frac{\sin y}{y} + y & y \ne 0 \\ 1 & y = 0 \end{cases} | g'(0) = 1
    false | let g(y) = y|y| | g''(0) = 2
    passes | let g(y) = y|y| | g''(1) = 2
    false | assume y = 0 | \frac{d}{dy}|y| = 1
    false | | \int \lceil 2y \rceil\,dy = y\lceil 2y \rceil + C
  `;
});

describe("what is only slow to converge", () => {
  cases`
    false | | \int_2^\infty \frac{(\ln y)^{20}}{y^{1.05}}\,dy = \infty
    false | | \sum_{n=2}^\infty \frac{(\ln n)^{8}}{n^{1.2}} = \infty
    true | | \sum_{n=1}^\infty \frac{(-1)^n n}{n^2 + 10^9} < 1
    true | | \lim_{y \to \infty} \frac{y}{y + 10^{40}} = 1
    passes | | \int_1^\infty \frac{\ln y}{\sqrt{y}}\,dy = \infty
    refuted | | \sum_{n=1}^\infty (-1)^n = -\frac12
  `;
});

describe("arbitrary functions at infinity", () => {
  cases`
    false | function g | \lim_{y \to \infty} e^{-y} g(y) = 0
    false | function g | \lim_{y \to 0^+} y^3 g(1/y) = 0
    passes | function g | \lim_{y \to \infty} g(1/y) = g(0)
  `;
});

describe("an exception at one value", () => {
  cases`
    refuted | | \lim_{n \to \infty} e^{-n y^2} = 0
    refuted | | \sum_{k=1}^\infty \frac{y^4}{(1 + y^4)^k} = 1
    passes | assume y \ne 0 | \lim_{n \to \infty} e^{-n y^2} = 0
    refuted | assume 0 < y \le \pi | \sum_{n=0}^\infty \frac{\sin((2n + 1)y)}{2n + 1} = \frac{\pi}{4}
    refuted | assume n \in \mathbb{N} | \sum_{k=0}^{n} \cos\frac{46\pi k}{n + 1} = \mathbf{1}_{\{n = 0\}}
    false | assume a \in \mathbb{N}, b \in \mathbb{N} | a^2 \ne 29b^2 + 1
    false | | |y - \sqrt{3}| + (z - \ln 2)^2 > 0
    refuted | function g | \int_0^2 |g(y)|\,dy > 0
    refuted | assume n \in \mathbb{N}, y > -3 | (1 + y)^n \ge 1 + ny
  `;
});

describe("what only looks settled", () => {
  cases`
    true | | \lim_{n \to \infty} \frac{5000^n}{n!} = 0
    passes | | \int_0^\infty \frac{dy}{1 + (y - 10^8)^6} > 2
  `;
});

describe("an end, and the strip inside it", () => {
  cases`
    refuted | assume c \ge 0 | \lim_{y \to 0^+} c^y = 1
    refuted | assume c \ge 0 | \lim_{y \to \infty} c^{2/y} = 1
    proved | assume 0 \le c < 1 | \lim_{y \to \infty} c^y = 0
    refuted | assume 0 < y \le 1 | \sum_{n=0}^\infty (-y)^n = \frac{1}{1 + y}
    false | assume 0 < y < 1.002 | \sum_{n=0}^\infty \frac{(-1)^n y^{2n+1}}{2n + 1} = \arctan y
    refuted | assume 0 < y < 3.145 | \arccos(\cos y) = y
    false | assume c > -0.002 | \int_0^1 y^{c-1} \ln^2 y\,dy = \frac{2}{c^3}
    refuted | assume 0 \le y < 3 | \sum_{n=1}^\infty \frac{\sin ny}{n} = \frac{\pi - 1}{2} y
  `;
});

describe("what a sequence of points steps over", () => {
  cases`
    false | | \lim_{y \to \infty} \frac{1}{1 + y\cos^2 y} = 0
    passes | | \lim_{y \to \infty} \cos(e^{-y} \sin y)^{\ln y} = 1
    false | | \sum_{n=0}^\infty \frac{(2n)!}{n! \, 5000^n} < 3
    false | | \int_0^\infty \frac{e^{-y^2}}{(y - 9)^2}\,dy < 1
    refuted | assume y > 1 | \lfloor \ln y \rfloor + 1 = \lceil \ln y \rceil
    refuted | | |\operatorname{sgn}(y^3 - 5)| = 1
    refuted | assume n \in \mathbb{N} | \int_0^\pi \sin(ny)\sin(83y)\,dy = 0
    false | | (y - 4z + 9)^2 + (z - 17)^2 > 0
    refuted | | \cos y + \cos(\sqrt{3}y + 2) > -1.998
    false | function g | \int_0^1 g(y)^2\,dy \le 9g(0)^2 + 9g(1)^2 + 50
  `;
});

describe("an exception that a limit or a derivative hides", () => {
  cases`
    false | | \lim_{L \to \infty} \frac{1}{L} \int_0^L \cos(cy)\,dy = 0
    proved | assume c > 0 | \lim_{L \to \infty} \frac{1}{L} \int_0^L \cos(cy)\,dy = 0
    refuted | assume a > 0, b > 0 | \lim_{n \to \infty} e^{-n(a - b)^2} = 0
    false | | \lim_{y \to \infty} (\lceil y + 2/y \rceil - \lceil y \rceil) = 0
    passes | | \lim_{y \to \infty} \frac{\lfloor 3y \rfloor}{y} = 3
    false | let G(c) = \int_0^2 \ln(y^2 + 4c^2)\,dy | G'(0) = 0
    false | | \int \frac{dy}{3 + \sin y} \Big|_0^{2\pi} = 0
  `;
});

describe("a peak or a jump that moves", () => {
  cases`
    false | | \lim_{n \to \infty} \max_{0 \le y \le 2} 3ny e^{-2ny} = 0
    passes | | \lim_{n \to \infty} \max_{0 \le y \le 2} y e^{-ny} = 0
    passes | | \lim_{n \to \infty} \max_{0 \le y \le 1} \frac{y^2}{n} = 0
    false | assume 0 < c < 2 | \frac{d}{dc} \int_0^2 \arctan\frac{1}{c - y}\,dy = -\int_0^2 \frac{dy}{1 + (c - y)^2}
    passes | assume c > 0 | \frac{d}{dc} \int_0^2 \arctan\frac{1}{c + y}\,dy = -\int_0^2 \frac{dy}{1 + (c + y)^2}
  `;
});

describe("a Fourier series at a rational end", () => {
  cases`
    false | assume 0 < y \le 2 | \sum_{n=1}^\infty \frac{\sin(\pi n y)}{n} = \frac{\pi}{2}(1 - y)
    passes | assume 0 < y < 2 | \sum_{n=1}^\infty \frac{\sin(\pi n y)}{n} = \frac{\pi}{2}(1 - y)
  `;
});
