// Some problems follow from a claim without being enough for it. They are of use only if they fail.
import type { Problem } from "../../expr/expr.js";
import { attempt } from "../../expr/limits.js";
import { screen } from "../../numeric/index.js";

export const isRefuted = (problem: Problem): boolean => attempt(() => screen(problem, { seed: 0 })) === "differs";
