// Whether two dollar signs hold a formula. Renderers disagree: Pandoc and GitHub want no space just inside them, and
// MathJax takes any pair. So a tight pair is a formula, and a loose one is unless it holds words.

const RELATION = /[=<>≤≥≈]|\\(?:le|ge|approx)/;
const WORDS = /(?:^|\s)[A-Za-z]{2,}[,.]? [A-Za-z][a-z]{2,}(?:\s|$)|[\u4e00-\u9fff]{4}/;

/** `before` precedes the first sign, and `after` follows the second. */
export function holdsFormula(before: string, between: string, after: string): boolean {
  if (/`|^<\/|\]\(http/.test(between.replace(/`\{?(?:r|python|julia)\}? [^`]*`/g, ""))) return false;
  const bare = between.replace(/\\(?:text|mbox|math|operatorname)\w*\s*\{[^{}]*\}/g, "");
  const isTight = /^\S/.test(between) && /(?:\S|\\ )$/.test(between) && !/\d/.test(after);
  // The columns of R's data frames, as in `a$x = b$y`.
  if (/[A-Za-z]/.test(before) && /^[A-Za-z][^\\]*[A-Za-z]{2}$/.test(between) && /[A-Za-z]/.test(after)) return false;
  if (isTight && (RELATION.test(between) || /[\\{]/.test(between))) return true;
  if (/^\s?[\d.]/.test(between) && (/\d/.test(after) || /[\s(]$/.test(between)) && !/[\\^_]/.test(between)) {
    if (/\d/.test(after) || !/[=<>]/.test(between)) return false;
  }
  if (/\\[([]/.test(bare.replaceAll("\\\\", ""))) return false;
  return !WORDS.test(bare) || (/^\s/.test(between) && /\s$/.test(between) && /[\\{]/.test(between));
}
