const FENCE = "```";

/** The last expectation is taken under the wrong measure. */
export const EXAMPLE: string = String.raw`# Removing a drift

${FENCE}stepcheck
assume T > 0
brownian W under \mathbb{P}
let \hat{W}_t = W_t + \alpha t
let Z = e^{-\alpha W_T - \alpha^2 T/2}
measure \hat{\mathbb{P}} from \mathbb{P} by Z
${FENCE}

Under the new measure, $\hat{W}$ has no drift.
The way back is the density

$$
1/Z = e^{\alpha \hat{W}_T - \alpha^2 T/2}
$$

So the mean under the old measure is

$$
\begin{aligned}
\mathbb{E}[\hat{W}_T]
  &= \mathbb{E}[\hat{W}_T / Z] \\
  &= \alpha T
\end{aligned}
$$
`;
