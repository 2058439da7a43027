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
