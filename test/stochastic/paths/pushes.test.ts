import { describe } from "vitest";
import { tex, verdicts } from "../steps.js";

describe("the differential of a running extremum", () => {
  verdicts(
    [
      tex`brownian W, B under P`,
      tex`assume t > 0`,
      tex`let M_t = \max_{0 \le s \le t} W_s`,
      tex`let m_t = \min_{0 \le s \le t} W_s`,
      tex`function f(x, y)`,
    ],
    {
      proves: [
        tex`dM_t \, dW_t = 0`,
        tex`(M_t - W_t)\,dM_t = 0`,
        tex`d(M_t m_t) = m_t\,dM_t + M_t\,dm_t`,
        tex`d\left[(M_t - W_t)^2\right] = -2(M_t - W_t)\,dW_t + dt`,
        tex`d f(W_t, M_t) = f_x(W_t, M_t)\,dW_t + f_y(W_t, M_t)\,dM_t + \frac12 f_{xx}(W_t, M_t)\,dt`,
        tex`|W_t|\,dm_t = -W_t\,dm_t`,
        tex`\int_0^t 2\,dM_s = 2 M_t`,
      ],
      refutes: [tex`dM_t = 0`, tex`d(M_t - W_t) = -dW_t`, tex`(m_t - W_t)\,dM_t = 0`, tex`\int_0^t dM_s = W_t`],
      declines: [tex`1_{\{W(t/2) > W_t\}}\,dM_t = 0`, tex`dM_t \ge 0`],
    },
  );
});

describe("the same under an assumption on the extremum", () => {
  verdicts(
    [
      tex`brownian W, B under P`,
      tex`assume t > 0`,
      tex`let M_t = \max_{0 \le s \le t} W_s`,
      tex`let m_t = \min_{0 \le s \le t} W_s`,
      tex`assume M_t > W_t`,
    ],
    {
      declines: [tex`dM_t = 0`],
    },
  );
});
