import { describe } from "vitest";
import { tex, verdicts } from "../steps.js";

describe("a window that a random time may leave empty", () => {
  verdicts([tex`brownian W under P`, tex`assume \tau \sim \mathrm{Exp}(1)`], {
    passes: [
      tex`1_{\{\max_{1 \le s \le \tau} W_s > W_1\}} = 1_{\{\tau > 1\}}`,
      tex`\max_{1 \le s \le \tau} W_s \le \max_{0 \le s \le \tau} W_s`,
    ],
    refutes: [
      tex`E[\max_{1 \le s \le \tau} W_s] = 1`,
      tex`1_{\{\max_{1 \le s \le \tau} W_s > W_1\}} = 1`,
      tex`P(\max_{1 \le s \le \tau} W_s > W_1) = 1`,
    ],
  });
});
