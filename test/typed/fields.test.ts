import { describe } from "vitest";
import { cases } from "../soundness/cases.js";
import { under } from "./under.js";

const tex = String.raw;

describe("arbitrary fields", () =>
  under(tex`function \mathbf{v}: \mathbb{R}^3 \to \mathbb{R}^3, h: \mathbb{R}^3 \to \mathbb{R}`)`
    proved  | \operatorname{curl} \operatorname{grad} h = \mathbf{0}
    proved  | \nabla \times (h\mathbf{v}) = h \nabla \times \mathbf{v} - \mathbf{v} \times \nabla h
    refuted | \nabla \times (h\mathbf{v}) = h \nabla \times \mathbf{v} + \mathbf{v} \times \nabla h
    proved  | (\mathbf{v} \cdot \nabla) h = \mathbf{v} \cdot \nabla h
    refuted | \nabla \cdot \mathbf{v} = \nabla \times \mathbf{v}
  `);

describe("other fields", () =>
  cases`
    proved  |  | \nabla^2 (x^2 - 3y^2 + 2z^2) = 0
    refuted |  | \nabla \cdot (xy, yz, zx) = x + y - z
    true    |  | \nabla^2 r^2 = 6
    passes  | function \mathbf{v}: \mathbb{R}^3 \to \mathbb{R}^3; assume \nabla \times \mathbf{v} = 0 | \nabla^2 \mathbf{v} = \nabla(\nabla \cdot \mathbf{v})
    passes  | function h: \mathbb{R}^k \to \mathbb{R}; assume u, v \in \mathbb{R}^k | \frac{d}{dt} h(u + tv) = v^T \nabla h(u + tv)
  `);
