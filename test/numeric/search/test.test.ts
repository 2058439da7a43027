import { describe, expect, it } from "vitest";
import { rows, tested } from "../helpers.js";

const TRUE = rows`
  assume n \in \mathbb{N} :: \lfloor n/3\rfloor + \lfloor (n+1)/3\rfloor + \lfloor (n+2)/3\rfloor = n
  assume b > 1 :: \int_0^\infty (e^y - 1) e^{-by} dy = \frac{1}{b-1} - \frac1b
  assume b > 0 :: e^{-b^2} \int_0^b b e^{by} dy = 1 - e^{-b^2}
  :: \int_0^\infty \frac{\sin^2 x}{x^2}dx = \frac{\pi}{2}
  :: \sum_{k=0}^\infty \frac{1}{(k+6)^2} = \frac{\pi^2}{6} - 1 - \frac14 - \frac19 - \frac1{16} - \frac1{25}
  :: \sum_{k=1}^\infty \frac{1}{k(k+1)} = 1
  assume a > 0 :: \sum_{k=0}^\infty \frac{1}{(k+a)(k+a+1)} = \frac1a
  :: \sum_{k=0}^\infty \frac{(-1)^k}{2k+1} = \frac{\pi}{4}
  :: \sum_{k=0}^\infty \frac{(-1)^k x^{2k+1}}{(2k+1)!} = \sin x
  :: \sum_{k=0}^\infty \frac{x^k}{k!} = e^x
  assume 0<p<1 :: \sum_{k=1}^\infty k^2 (1-p)^{k-1} p = \frac{2-p}{p^2}
  assume 0<p<1, r \in \mathbb{N}, r \ge 1 :: \sum_{k=0}^\infty \binom{k+r-1}{k} (1-p)^k p^r = 1
  assume -1<x<1 :: \sum_{k=0}^\infty \binom{a}{k} x^k = (1+x)^a
  assume \lambda>0 :: \sum_{k=0}^\infty k \frac{\lambda^k}{k!} = \lambda\sum_{k=0}^\infty \frac{\lambda^{k-1}}{(k-1)!}
  :: \sum_{k=0}^n k\binom{n}{k} = n 2^{n-1}
  :: \sum_{k=0}^n q^k = \frac{1-q^{n+1}}{1-q}
  :: \prod_{k=1}^n \frac{k+1}{k} = n+1
  :: \prod_{k=1}^\infty \frac{4k^2}{4k^2-1} = \frac{\pi}{2}
  assume t>0 :: \sum_{n=-\infty}^{\infty} e^{-\pi n^2 t} = \frac{1}{\sqrt t}\sum_{n=-\infty}^\infty e^{-\pi n^2/t}
  :: \frac{(n+1)!}{n!} = n+1
  assume n \in \mathbb{N}, k \in \mathbb{N}, 1 \le k \le n :: \binom{n}{k} + \binom{n}{k-1} = \binom{n+1}{k}
  assume n \in \mathbb{Z} :: \cos(n\pi) = (-1)^n
  assume n \in \mathbb{Z} :: \sin(n\pi) = 0
  assume n \in \mathbb{N}, m \in \mathbb{N}, n \ne m :: \int_0^\pi \sin(nx)\sin(mx)dx = 0
  assume n \in \mathbb{N} :: \int_0^\infty x^n e^{-x}dx = n!
  assume s>0 :: \int_0^\infty x^{s-1} e^{-x}dx = \Gamma(s)
  assume D>0,\lambda>0; let \beta = \frac{-\mu+\sqrt{\mu^2+4D\lambda}}{2D}; assume \beta>1 :: \int_0^\infty e^x e^{-\beta x}dx = \frac{1}{\beta-1}
  :: \int_0^\infty \frac{x}{e^x-1}dx = \frac{\pi^2}{6}
  :: \int_0^1 \frac{\ln(1-x)}{x}dx = -\frac{\pi^2}{6}
  :: \int_0^{\pi/2} \ln(\sin x)dx = -\frac{\pi}{2}\ln 2
  :: \int_0^{\pi/2} \sqrt{\tan x}\,dx = \frac{\pi}{\sqrt2}
  :: \int_{-1}^8 x^{-1/3}dx = \frac92
  :: \int_{-\infty}^\infty \frac{\cos(ax)}{1+x^2}dx = \pi e^{-|a|}
  :: \int_0^\infty \frac{\ln x}{1+x^2}dx = 0
  assume 0<a<1 :: \int_0^\infty \frac{x^{a-1}}{1+x}dx = \frac{\pi}{\sin(\pi a)}
  assume s>0 :: \int_{-\infty}^\infty \frac{e^{-x/s}}{s(1+e^{-x/s})^2}dx = 1
  :: \int_{-\infty}^\infty e^{-x-e^{-x}}dx = 1
  assume b>0 :: \int_{-\infty}^\infty \frac{x^2}{2b}e^{-|x-m|/b}dx = m^2+2b^2
  assume \sigma>0 :: \int_0^\infty \frac{x^2}{x\sigma\sqrt{2\pi}}e^{-\frac{(\ln x-\mu)^2}{2\sigma^2}}dx = e^{2\mu+2\sigma^2}
  assume \sigma>0 :: -\int_{-\infty}^\infty \frac{1}{\sigma\sqrt{2\pi}}e^{-x^2/(2\sigma^2)}\ln\left(\frac{1}{\sigma\sqrt{2\pi}}e^{-x^2/(2\sigma^2)}\right)dx = \frac12\ln(2\pi e\sigma^2)
  assume \nu>2 :: \int_{-\infty}^\infty x^2\frac{\Gamma((\nu+1)/2)}{\sqrt{\nu\pi}\Gamma(\nu/2)}(1+x^2/\nu)^{-(\nu+1)/2}dx = \frac{\nu}{\nu-2}
  assume k>0,l>0 :: \int_0^\infty x\frac{k}{l}(x/l)^{k-1}e^{-(x/l)^k}dx = l\,\Gamma(1+1/k)
  :: \int_{-\infty}^\infty \Phi(a+bx)\frac{e^{-x^2/2}}{\sqrt{2\pi}}dx = \Phi\left(\frac{a}{\sqrt{1+b^2}}\right)
  :: \int_0^{10} \lfloor x\rfloor dx = 45
  :: \int_{-1}^1\int_{-\sqrt{1-x^2}}^{\sqrt{1-x^2}} 1\,dy\,dx = \pi
  :: \int_{-2}^2\int_{-2}^2 1_{\{x^2+y^2<1\}}dy\,dx = \pi
  :: \int_0^1\int_0^1\frac{1}{1-xy}dx\,dy = \frac{\pi^2}{6}
  assume t>0 :: \int_0^t\int_0^t \min(s,u)\,ds\,du = \frac{t^3}{3}
  assume t>0 :: \int_0^t \frac{1}{\sqrt{s(t-s)}}ds = \pi
  :: \lim_{x\to\infty} \left(\sqrt{x^2+x}-x\right) = \frac12
  :: \lim_{x\to 0^+} x^x = 1
  :: \lim_{n\to\infty} n^{1/n} = 1
  :: \lim_{x\to\infty} \frac{\ln x}{x} = 0
  :: \lim_{x\to\infty} \frac{\sin x}{x} = 0
  :: \lim_{x\to 0} x\sin(1/x) = 0
  :: \lim_{x\to 0} \frac{1-\cos x}{x^2} = \frac12
  :: \lim_{h\to 0} \frac{\sin(x+h)-\sin x}{h} = \cos x
  function f :: \lim_{h\to 0} \frac{f(x+h)-f(x)}{h} = f'(x)
  :: \lim_{n\to\infty} \frac{x^n}{n!} = 0
  assume k \in \mathbb{N}, \lambda>0 :: \lim_{n\to\infty}\binom{n}{k}(\lambda/n)^k(1-\lambda/n)^{n-k} = \frac{\lambda^k e^{-\lambda}}{k!}
  :: \lim_{b\to\infty}\int_0^b e^{-x}dx = 1
  :: \lim_{x\to\infty} \frac{x^{10}}{e^x} = 0
  :: \lim_{x\to\infty} \ln x = \infty
  assume S>0,K>0,s>0,S \ne K :: \lim_{T\to 0^+} \Phi\left(\frac{\ln(S/K)+rT}{s\sqrt T}\right) = 1_{\{S>K\}}
  function f :: \frac{d}{dx}\int_0^{x^2} f(t)dt = 2xf(x^2)
  function f, g :: \int_a^b f'(x)g(x)dx = f(b)g(b)-f(a)g(a)-\int_a^b f(x)g'(x)dx
  function f :: \int_{-\infty}^\infty f(x-a)dx = \int_{-\infty}^\infty f(x)dx
  :: \sum_{i=1}^n\sum_{j=1}^m a_{ij} = \sum_{j=1}^m\sum_{i=1}^n a_{ij}
  :: \left(\sum_{i=1}^n x_i y_i\right)^2 \le \sum_{i=1}^n x_i^2 \sum_{i=1}^n y_i^2
  :: \sum_{i=1}^n (x_{i+1}-x_i) = x_{n+1}-x_1
  :: \int x e^x dx = xe^x - \int e^x dx
  :: \int \sin x\cos x\,dx = -\frac12\cos^2 x + C
  :: \pi \approx 3.14
  :: \frac{0.693}{0.0147} \approx 47.15
  :: 1000 e^{0.5} \approx 1649
  :: \sin^2 x+\cos^2 x - 1 = 0
  :: \ln(e^x) - x = 0
  :: \ln\left(\frac{x}{x}\right) = 0
  :: \sqrt{(x-1000)(1001-x)} = \sqrt{x-1000}\sqrt{1001-x}
  assume x>0 :: \ln x \le x-1
  assume x>0 :: 1-\Phi(x) < \frac{e^{-x^2/2}}{x\sqrt{2\pi}}
  :: |x+y| \le |x|+|y|
  :: x^2-5x+6=0 \iff (x-2)(x-3)=0
  :: 2x+1>5 \iff x>2
  :: ax=b \implies x=\frac{b}{a}
  assume x+y=3, x-y=1 :: xy=2
  assume p+q=1 :: (p+q)^2 - 2pq = p^2+q^2
  assume x e^x = 1 :: e^{-x} = x
  :: \lfloor x\rfloor + \lfloor x+1/2\rfloor = \lfloor 2x\rfloor
  :: \Gamma(x)\Gamma(1-x) = \frac{\pi}{\sin(\pi x)}
  :: \sqrt[3]{x^3} = x
  assume x > 20 :: (1+e^{-x^2})^2 = 1+2e^{-x^2}+e^{-2x^2}
  :: \frac{x^2-1}{x-1} = x+1
  :: \int \frac1x dx = \ln|x| + C
  :: \frac{d}{dx}|x| = \operatorname{sgn}(x)
  :: \frac{d}{dx}\int_{-\infty}^\infty 1_{\{z \le x\}} e^{-z^2/2}dz = e^{-x^2/2}
  :: \frac{d^2}{dx^2}\int_{-\infty}^\infty (z-x)^+ e^{-z^2/2}dz = e^{-x^2/2}
  assume a > 0 :: \left[-xe^{-ax}\right]_{x=0}^{\infty} = 0
  :: \left[x\ln x - x\right]_0^1 = -1
  :: \sum_{k=1}^\infty \frac1k = \infty
  :: x^2 = 2 \iff |x| = \sqrt2
  :: -e = -2.718
`;

const FALSE = rows`
  assume x > 0, b > 0 :: x^{\sqrt{b} + \pi} = (-x)^{\sqrt{b} + \pi}
  :: \frac{1}{1 - e^a} = \frac{1}{e^a - e^a}
  :: x = \begin{cases} x & x \le 0 \\ 0 & x > x \end{cases}
  assume b > 0 :: \int_0^\infty (e^y - 1) e^{-by} dy = \frac{1}{b-1} - \frac1b
  :: \sum_{k=1}^\infty \frac{1}{k(k+2)} = 1
  :: \sum_{k=0}^\infty \frac{(-1)^k x^{2k}}{(2k+1)!} = \sin x
  :: \sum_{k=0}^\infty q^k = \frac{1}{1-q}
  :: \sum_{k=1}^\infty \frac{(-1)^{k+1}x^k}{k} = \ln(1+x)
  :: \sum_{k=0}^n q^k = \frac{1-q^{n}}{1-q}
  assume n \in \mathbb{N}, m \in \mathbb{N} :: \int_0^\pi \sin(nx)\sin(mx)dx = 0
  :: \int_0^\infty x^{s-1} e^{-x}dx = \Gamma(s)
  assume k>0 :: \int_k^\infty e^{-(\beta-1)x}dx = \frac{e^{-(\beta-1)k}}{\beta-1}
  assume D>0,\lambda>0; let \beta = \frac{-\mu+\sqrt{\mu^2+4D\lambda}}{2D} :: \int_0^\infty e^x e^{-\beta x}dx = \frac{1}{\beta-1}
  assume K>0,H>0,S>0; let k=\ln(K/S); let h=\ln(H/S) :: \int_{-\infty}^h (K-Se^x)^+ e^{-x^2}dx = \int_{-\infty}^k (K-Se^x)e^{-x^2}dx
  :: \sqrt{\sigma^2 T} = \sigma\sqrt{T}
  :: \ln(xy) = \ln x + \ln y
  :: \arcsin(\sin x) = x
  :: \int \frac1x dx = \ln x + C
  assume T>0 :: \Phi(x/T) = \Phi(x/\sqrt{T})
  :: (x-K)^+ = 2(x-K)^+
  :: \int_0^{\pi} \sec^2 x\,dx = 0
  :: \int_{-1}^{1} \frac1x dx = 0
  :: \int_{-\infty}^\infty \frac{x}{1+x^2}dx = 0
  :: \lim_{x\to\infty} \frac{3x^2+1}{x^2-5} = 2
  :: \lim_{n\to\infty} (-1)^n = 1
  :: \lim_{n\to\infty} q^n = 0
  function f, g :: \int_a^b f'(x)g(x)dx = f(b)g(b)-f(a)g(a)+\int_a^b f(x)g'(x)dx
  function f :: f(x+y) = f(x)+f(y)
  :: \sum_{i=1}^n x_i y_i = \sum_{i=1}^n x_i \sum_{i=1}^n y_i
  :: \pi \approx 4.14
  assume x>10 :: 1-\Phi(x) = 2\Phi(-x)
  assume 0<x<1 :: \Phi(10+x) = \Phi(10-x)
  :: x + 10^{-20} = x + 2\cdot 10^{-20}
  :: (x + 10^{-20})^2 = x^2
  :: 1_{\{x>0.3\}} + 1_{\{x<0.3\}} = 1
  :: 1_{\{1000<x<1000.001\}} = 0
  :: 1_{\{x>5000\}}1_{\{y<-7000\}} = 0
  assume x>0 :: \ln x < x-1
  :: x^2 \ge x
  :: x^2 - 200x + 9999.99 > 0
  :: 2x+1>5 \iff x>3
  :: -2x>4 \iff x>-2
  :: ax=ay \implies x=y
  :: \psi(x+1) = \psi(x) - \frac1x
  assume x > 50 :: e^{-x^2} = 3e^{-x^2}
  assume x > 20 :: (1+e^{-x^2})^2 = 1+e^{-x^2}
  :: e^{\pi\sqrt{67}} = 5280^3 + 744
  assume x > 0 :: \min(x, 70000) = x
  :: x^2 + y^2 > 2xy
  :: x \ge 0 \implies x > 0
  :: x^2 = 2 \implies x = \sqrt2
  :: e = 2.720
`;

const OPEN = rows`
  :: \pi \approx \frac{22}{7} :: more than rounding
  :: \sin x \approx x :: more than rounding
  :: 9^{9^{9^9}} = 9^{9^{9^9}} + 1 :: accurately
  :: \ln(-1-x^2) = \sqrt{-1-x^2} :: neither side has a value
  assume x > 1, x^2 < 1 :: x = 2 :: no point was found
  assume y = x^2 :: \frac{d}{dx}(xy) = 3x^2 :: ambiguous
  function f; assume f'(x) = f(x) :: f''(x) = f(x) :: meant for all
  :: e^{\int \frac1x dx} = x :: constant of an indefinite integral
  assume x > 40 :: \int_0^1 t\,dt + e^{-x^2} = \frac12 :: too small
`;

describe("the numerical test", () => {
  it.each(TRUE)("agrees: %s | %s", (given, step) => {
    expect(tested(step, given)).toMatchObject({ status: "agrees" });
  });

  it.each(FALSE)("differs: %s | %s", (given, step) => {
    expect(tested(step, given)).toMatchObject({ status: "differs" });
  });

  it.each(OPEN)("declines: %s | %s", (given, step, reason) => {
    expect(tested(step, given)).toEqual({ status: "undecided", reason: expect.stringContaining(reason) });
  });
});
