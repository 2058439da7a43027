import { describe, expect, it } from "vitest";
import { cases, outcomeOfRow } from "../soundness/cases.js";
import { under } from "./under.js";

const tex = String.raw;
const SQUARE = tex`assume M, N \in \mathbb{R}^{k \times k}, u, v \in \mathbb{R}^k`;
const OBLONG = tex`assume M \in \mathbb{R}^{k \times l}, N \in \mathbb{R}^{l \times k}, u \in \mathbb{R}^l`;

describe("matrices of any size", () =>
  under(SQUARE)`
    proved  | (M^{-1}N)^\top = N^\top M^{-\top}
    refuted | (M^{-1}N)^\top = M^{-\top} N^\top
    proved  | u'Mu = \operatorname{tr}(uu'M)
    refuted | u^T M v = v^T M u
    proved  | |3M| = 3^k \det M
    refuted | \ln\det(MN) = \ln\det M + \ln\det N
    proved  | M u^T v = (u \cdot v) M
    passes  | (MN)_{ij} = \sum_l M_{il} N_{lj}
    refuted | (MN)_{ij} = \sum_l M_{il} N_{jl}
    passes  | \operatorname{vec}(MN) = (N^T \otimes I) \operatorname{vec}(M)
    passes  | \det\begin{pmatrix} M & 0 \\ N & M \end{pmatrix} = (\det M)^2
    refuted | \|cu\| = c\|u\|
    passes  | \|u\|_\infty \le \|u\|_1
    refuted | \|u + v\|^2 \le \|u\|^2 + \|v\|^2
    passes  | \|M\|_2^2 = \lambda_{\max}(MM^T)
    refuted | e^{M} e^{N} = e^{N} e^{M}
    refuted | (MN)^p = M^p N^p
  `);

describe("singular and oblong matrices", () => {
  under(SQUARE)`
    refuted | Mu = Mv \implies u = v
    refuted | M M^+ = I
    refuted | MN = 0 \implies NM = 0
    false   | \|u\|^2 \le 5000
    false   | \det(uv^T) = 0
    false   | \|u\|_1 \le 20\|u\|_\infty
    passes  | MN = NM \implies (M - N)(M + N) = M^2 - N^2
  `;
  under(OBLONG)`
    proved  | \operatorname{tr}(MN) = \operatorname{tr}(NM)
    refuted | \det(MN) = \det(NM)
    refuted | M (M^T M)^{-1} M^T = I
    refuted | (M^T M)^{-1} M^T = M^T (M M^T)^{-1}
  `;
});

describe("structure", () =>
  cases`
    proved  | assume M \in \mathbb{R}^{k \times k} \text{ orthogonal} | M^{-1} = M^T
    proved  | assume M \in \mathbb{R}^{k \times k} \text{ idempotent} | (I - M)M = 0
    refuted | assume M \in \mathbb{R}^{k \times k} \text{ idempotent} | M^T = M
    passes  | assume M \in \mathbb{R}^{k \times k}, M \succ 0 | M^{1/2} M^{-1} M^{1/2} = I
    proved  | assume M \in \mathbb{R}^{k \times k}, u \in \mathbb{R}^k; assume Mu = cu, \|u\| = 1 | u^T M u = c
    proved  | assume M \in \mathbb{C}^{k \times k} \text{ Hermitian}, u \in \mathbb{C}^k | \operatorname{Im}(u^H M u) = 0
    refuted | assume L, M, N \in \mathbb{R}^{k \times k} \text{ positive definite} | \operatorname{tr}(LMN) \ge 0
    refuted | assume u \in \mathbb{C}^k | \|u\|^2 = u^T u
  `);

describe("derivatives in either layout", () =>
  under(SQUARE)`
    proved  | \frac{\partial}{\partial u} v^T M u = M^T v
    proved  | \frac{\partial}{\partial u} v^T M u = v^T M
    refuted | \frac{\partial}{\partial u} v^T M u = M v
    proved  | \nabla_u^2 (u^T M u) = M^T + M
    proved  | \nabla_M (u^T M^{-1} v) = -M^{-T} u v^T M^{-T}
    refuted | \nabla_M \operatorname{tr}(MN) = N
    refuted | \frac{d}{dt}(M + tN)^2 = 2N(M + tN)
  `);

describe("undeclared names", () =>
  cases`
    proved  |  | (PQR)^T = R^T Q^T P^T
    refuted |  | (PQR)^T = P^T Q^T R^T
    false   |  | \mathbf{P}\mathbf{Q} = \mathbf{Q}\mathbf{P}
    true    |  | Q^T Q = I
    proved  |  | \langle a | b \rangle^* = \langle b | a \rangle
    proved  |  | |+\rangle\langle +| + |-\rangle\langle -| = I
    proved  |  | \begin{vmatrix} \mathbf{i} & \mathbf{j} & \mathbf{k} \\ 1 & 0 & 2 \\ 0 & 1 & 3 \end{vmatrix} = (-2, -3, 1)
    proved  |  | |1\rangle|0\rangle = |10\rangle
    passes  |  | (1 + r)^T = (r + 1)^T
  `);

it("names both shapes when sizes cannot agree", () => {
  expect(outcomeOfRow([OBLONG], "Nu = u")).toMatchObject({
    verdict: "refuted",
    rule: "size-mismatch",
    reason: "the factors of a product do not fit: N is l × k, and u is l × 1",
  });
  expect(outcomeOfRow([OBLONG, "assume k = l"], "(Nu)^T = u^T N^T").verdict).toBe("proved");
});

it("gives a counterexample of 2 by 2 small whole numbers", () => {
  const { counterexample } = outcomeOfRow([SQUARE], "MN = NM");
  expect(counterexample.at).toEqual({ k: 2 });
  for (const latex of [...Object.values(counterexample.functions), counterexample.values.lhs])
    expect(latex).toMatch(/^\\begin\{pmatrix\} -?\d & -?\d \\\\ -?\d & -?\d \\end\{pmatrix\}$/);
});

it("names the guess that confirms a step", () => {
  expect(outcomeOfRow([], "(Pu)^T = u^T P^T").reading.note).toContain("P is a matrix; u is a vector");
});
