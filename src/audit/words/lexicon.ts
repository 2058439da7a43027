// What one language's words say about a formula. Each entry is a list of patterns, parted by `|`; `§` stands for a formula.
export interface Words {
  /** Frequent words, by which the language is recognised. */
  readonly common: string;
  /** It introduces a name: "let", "where". */
  readonly defines: string;
  /** It is supposed, or to be solved, rather than asserted. */
  readonly supposes: string;
  /** It is shown as a mistake or a contradiction. */
  readonly denies: string;
  /** It is said to be another form of the same thing. */
  readonly rewrites: string;
  readonly concludes: string;
  /** It holds for one case only. */
  readonly local: string;
  /** The author changes the model on purpose. */
  readonly varies: string;
  readonly approximates: string;
  /** A derivative is being set to 0. */
  readonly optimises: string;
  /** Ends what is supposed: "if A, then B". */
  readonly asserts: string;
  /** Starts conditions on the formula before. */
  readonly qualifies: string;
  /** Between a name and its value: "g is 9.81". */
  readonly values: string;
  /** Heads an example or an exercise. */
  readonly items: string;
  readonly matrices: string;
}

export type Lexicon = { readonly [Kind in keyof Words]: RegExp };

/** Matches the mark of any formula. */
export const MARK = "[\\ue000-\\ue0ff]";

/** Chinese parts its words by nothing. */
const [START, END] = ["(?<![\\p{Script=Latin}\\p{Script=Cyrillic}])", "(?![\\p{Script=Latin}\\p{Script=Cyrillic}])"];

export const alternatives = (patterns: string): string =>
  patterns
    .trim()
    .replace(/\s*\|\s*/g, "|")
    .replaceAll("§", MARK)
    .replaceAll("…", "\\p{L}*");

export function lexiconOf(words: Words): Lexicon {
  const patterns = Object.entries(words).map(([kind, list]) => [
    kind,
    new RegExp(`${START}(?:${alternatives(list)})${END}`, "iu"),
  ]);
  return Object.fromEntries(patterns);
}
