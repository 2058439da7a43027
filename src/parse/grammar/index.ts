// Where reading starts: a cursor with the whole grammar.
import type { Range } from "../error.js";
import type { Reading } from "../reading.js";
import type { Tokens } from "../tokens/token.js";
import { evaluated, startsBar } from "./bars.js";
import { condition } from "./conditions.js";
import { Cursor, type Grammar } from "./cursor.js";
import { startsDifferential } from "./differentials.js";
import { entryOfBracket } from "./objects/names.js";
import { primary } from "./primary.js";
import { primed } from "./primes.js";
import { seriesProduct, seriesSum } from "./series.js";

const GRAMMAR: Grammar = {
  primary,
  condition,
  startsBar,
  evaluated,
  startsDifferential,
  entryOfBracket,
  primed,
  seriesSum,
  seriesProduct,
};

export const startCursor = (tokens: Tokens, reading: Reading, around: Range): Cursor =>
  new Cursor(tokens, reading, around, GRAMMAR);

export const readAll = <T>(tokens: Tokens, reading: Reading, around: Range, rule: (cursor: Cursor) => T): T =>
  startCursor(tokens, reading, around).readAll(rule);
