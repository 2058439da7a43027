import type { Kind } from "../core/kind.js";
import { second } from "./second.js";
import { typing } from "./typing.js";
import { values } from "./values.js";

export const MATRICES: Kind = { typing, values, second };
