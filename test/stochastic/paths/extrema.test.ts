import { describe } from "vitest";
import { tex, verdicts } from "../steps.js";

describe("an extremum over one instant", () => {
  verdicts(
    [
      tex`brownian W, B under P`,
      tex`assume t > 0`,
      tex`let M_t = \max_{0 \le s \le t} W_s`,
      tex`let m_t = \min_{0 \le s \le t} W_s`,
    ],
    {
      proves: [tex`M_0 = 0`, tex`M_t - m_0 = M_t`],
    },
  );
});

describe("an extremum of a running extremum", () => {
  verdicts(
    [
      tex`brownian W, B under P`,
      tex`assume t > 0`,
      tex`let M_t = \max_{0 \le s \le t} W_s`,
      tex`let m_t = \min_{0 \le s \le t} W_s`,
      tex`assume a > 0`,
    ],
    {
      proves: [
        tex`\max_{0 \le u \le t} M_u = M_t`,
        tex`\min_{0 \le u \le t} M_u = 0`,
        tex`\max_{0 \le u \le t} e^{-m_u} = e^{-m_t}`,
        tex`P(M_u = a \text{ for some } 0 \le u \le t) = 2\Phi(-a/\sqrt{t})`,
      ],
      refutes: [tex`\min_{t/2 \le u \le t} M_u = M_t`],
    },
  );
});

describe("an extremum on another clock", () => {
  verdicts(["brownian W under P", "assume t > 0, c > 0, a > 0"], {
    proves: [
      tex`\max_{0 \le s \le t} W(cs) = \max_{0 \le s \le ct} W_s`,
      tex`P(\max_{0 \le s \le t} W(s^2) > a) = 2\Phi(-a/t)`,
    ],
    refutes: [tex`\max_{0 \le s \le t} W(\sqrt{s}) = \max_{0 \le s \le t} W_s`],
    "does not pass": [
      tex`\max_{0 \le s \le 2} W((s - 1)^2) = W(1)`,
      tex`\max_{0 \le s \le t} (W(2s) + s) = \max_{0 \le s \le 2t} (W_s + s)`,
    ],
  });
});
