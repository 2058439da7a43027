// One table of words for each language. A note in any other is judged by its mathematics alone.
import { CHINESE } from "./chinese.js";
import { ENGLISH } from "./english.js";
import { FRENCH } from "./french.js";
import { GERMAN } from "./german.js";
import { ITALIAN } from "./italian.js";
import { alternatives, type Lexicon, lexiconOf, type Words } from "./lexicon.js";
import { PORTUGUESE } from "./portuguese.js";
import { RUSSIAN } from "./russian.js";
import { SPANISH } from "./spanish.js";

const LANGUAGES: readonly Words[] = [ENGLISH, GERMAN, FRENCH, SPANISH, PORTUGUESE, ITALIAN, RUSSIAN, CHINESE];
const SAMPLE = 4000;

/** The words that head an example or an exercise, in any language. */
export const ITEM = `(?:${LANGUAGES.flatMap(({ items }) => [alternatives(items), alternatives(items).toLowerCase()]).join("|")})`;

const lexicons = new Map<Words, Lexicon>();

export function lexiconFor(prose: string): Lexicon {
  const words =
    prose
      .slice(0, SAMPLE)
      .toLowerCase()
      .match(/\p{Script=Han}|[\p{Script=Latin}\p{Script=Cyrillic}]+/gu) ?? [];
  const scores = LANGUAGES.map(({ common }) => {
    const pattern = new RegExp(`^(?:${common})$`);
    return words.filter((word) => pattern.test(word)).length;
  });
  const language = LANGUAGES[scores.indexOf(Math.max(...scores))]!;
  if (!lexicons.has(language)) lexicons.set(language, lexiconOf(language));
  return lexicons.get(language)!;
}
