// The special functions, of real arguments.
import type { MathFunction } from "../math-function.js";
import { BESSEL } from "./bessel.js";
import { GAMMA } from "./gamma.js";
import { HYPERGEOMETRIC } from "./hypergeometric.js";
import { INTEGRALS } from "./integrals.js";
import { POLYNOMIALS } from "./polynomials.js";

export const SPECIAL_FUNCTIONS: Readonly<Record<string, MathFunction>> = {
  ...HYPERGEOMETRIC,
  ...BESSEL,
  ...INTEGRALS,
  ...GAMMA,
  ...POLYNOMIALS,
};
