// Every kind of object, one folder each. A node goes to the first whose rule takes it.
import { COMPLEX_NUMBERS } from "./complex/index.js";
import type { Kind, SecondValues, Typing, Values } from "./core/kind.js";
import { FIELDS } from "./fields/index.js";
import { MATRICES } from "./matrix/index.js";
import { RANDOM_THINGS } from "./random/index.js";
import { SCALARS } from "./scalar/index.js";
import { TRANSFORMS } from "./transforms/index.js";

const KINDS: readonly Kind[] = [TRANSFORMS, RANDOM_THINGS, FIELDS, MATRICES, COMPLEX_NUMBERS, SCALARS];

export const TYPING: readonly Typing[] = KINDS.map(({ typing }) => typing);
export const VALUES: readonly Values[] = KINDS.flatMap(({ values }) => values ?? []);
export const SECOND_VALUES: readonly SecondValues[] = KINDS.flatMap(({ second }) => second ?? []);
