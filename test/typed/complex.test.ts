import { describe } from "vitest";
import { cases } from "../soundness/cases.js";
import { under } from "./under.js";

const tex = String.raw;

describe("principal branches", () =>
  under(tex`assume p, q \in \mathbb{C}`, "imaginary j")`
    proved  | |p - q|^2 = (p - q)(p^* - \bar{q})
    proved  | \sinh(jp) = j\sin p
    refuted | \ln(pq) = \ln p + \ln q
    refuted | \sqrt{p^2} = p
    refuted | \overline{\ln p} = \ln\bar{p}
    refuted | \sqrt{-2}\sqrt{-8} = 4
    passes  | \ln(-e) = 1 + j\pi
    passes  | e^{\ln p} = p
    refuted | |\cos p| \le 1
    passes  | \Gamma(p + 2) = p(p + 1)\Gamma(p)
  `);

describe("an end on the cut", () =>
  cases`
    refuted | imaginary i; assume -\pi \le a \le 0 | \arg(e^{ia}) = a
    passes  | imaginary i; assume 0 \le a \le \pi | \arg(e^{ia}) = a
  `);

describe("an undeclared unit", () =>
  cases`
    proved  |  | (2 + i)(2 - i) = 5
    proved  |  | (2 + i)(2 - i) = 4 - i^2
    refuted |  | e^{2j\pi} = -1
    refuted | assume i > 0 | (2 + i)(2 - i) = 5
  `);

describe("transforms", () =>
  under("assume c > 0", "function g")`
    passes  | \mathcal{L}\{t e^{ct}\} = \frac{1}{(s - c)^2}
    refuted | \mathcal{L}\{t e^{ct}\} = \frac{1}{(s + c)^2}
    passes  | \mathcal{L}^{-1}\{e^{-cs}/s\} = u(t - c)
    true    | \mathcal{L}^{-1}\{s/(s + c)\} = \delta(t) - c e^{-ct}
    passes  | \mathcal{L}\{t g(t)\} = -\frac{d}{ds} \mathcal{L}\{g(t)\}
    passes  | \mathcal{F}\{e^{-\pi x^2}\}(\xi) = e^{-\pi\xi^2}
    refuted | \mathcal{F}\{g'(t)\}(\omega) = \omega \mathcal{F}\{g(t)\}(\omega)
    true    | \mathcal{F}\{\operatorname{sgn} t\}(\omega) = \frac{2}{\mathrm{i}\omega}
    passes  | \int_{-\infty}^\infty g(t) \delta(2t - c) \, dt = g(c/2)/2
  `);
