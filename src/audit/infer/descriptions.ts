// What a sentence says of a symbol in words: "the volatility σ", "let n be an integer", "the roots of".
import { add, div, mul, neg, num, pow, sqrt, sub, TWO } from "../../expr/build.js";
import { attempt } from "../../expr/limits.js";
import { toLatex } from "../../expr/print.js";
import { freeSymbols } from "../../expr/traverse.js";
import { polynomialIn } from "../../kernel/index.js";
import { parseExpression } from "../../parse/index.js";
import { isScalar } from "../../parse/known.js";
import { splitAtCommas } from "../../parse/tokens/token.js";
import { MARK } from "../text/sentences.js";
import type { Belief } from "./belief.js";
import { LIST, type Statement } from "./statement.js";
import { isNameLike, usesIn } from "./written.js";

/** Matches both "the NOUN x" and "x is a NOUN". */
const describedAs = (nouns: string): RegExp =>
  new RegExp(
    String.raw`\b(?:${nouns})(?: of)? (${LIST})|(${LIST}) (?:is|are|be|denotes?|:) (?:(?!of |not |in |with |for )[\w-]+ |${MARK} ){0,4}?(?:${nouns})\b`,
    "gi",
  );

const POSITIVE = describedAs(
  `volatilit(?:y|ies)|standard deviation|maturity|expiry|strike(?: price)?|(?:spot|stock) price|barrier(?: level)?|radius|(?<!non-)positive(?: (?:real )?(?:constants?|numbers?|reals?))?`,
);
const WHOLE = describedAs("(?:positive |non-?negative )?integers?|natural numbers?");
const TYPED = describedAs("matri(?:x|ces)|vectors?|complex(?: numbers?)?");
const OBJECT = describedAs("operators?|tensors?|quaternions?|permutations?|groups?|rings?");
const INTRODUCED = new RegExp(
  `\\b(?:[Ll]et (${LIST}) (?:be|denote|have|stand)\\b|(?:[Ww]rit(?:e|ing)|[Dd]enote by|[Cc]all (?:it|this|them)) (${LIST})(?! ?(?:as|in)\\b))`,
  "g",
);
const ROOTS = new RegExp(
  `(${MARK}) and (${MARK}) (?:\\w+ ){0,3}(?:solutions|roots|zeros) of (?:\\w+ ){0,3}(${MARK})`,
  "g",
);

/** The names that the matches of `pattern` are about. */
const subjects = (statement: Statement, pattern: RegExp): string[] =>
  statement.matches(pattern).flatMap((found) => namesIn(statement, found));

function namesIn(statement: Statement, found: RegExpExecArray): string[] {
  const formulas = statement.formulas(found[1] ?? found[2]);
  const parts = formulas.flatMap((formula) => splitAtCommas(statement.tokens(formula)));
  const uses = parts
    .filter((part) => isNameLike(part, statement.context))
    .map((part) => usesIn(part, statement.context)[0]!);
  return uses.map(({ name }) => name);
}

/** Things that are neither numbers nor arrays. */
export const objectsIn = (statement: Statement): string[] => subjects(statement, OBJECT);

/** Arrays and complex numbers, with the adjectives before the noun or after the name. */
function learnTypes(statement: Statement): void {
  const { memory, sentence } = statement;
  for (const found of statement.matches(TYPED)) {
    const before = found[1]
      ? /(?:(?:[\w-]+|[\ue000-\ue0ff]\d*[\ue000-\ue0ff]?),? ){0,5}$/.exec(sentence.words.slice(0, found.index))![0]
      : "";
    const phrase = before.replace(/^.*\b(?:an?|the|for|and)\b/is, "") + found[0];
    for (const name of namesIn(statement, found)) memory.suggestions.describe(name, phrase, memory.sentence);
  }
  for (const formula of sentence.formulas) {
    const [, names, space] = /^([^=]{1,40}?)\\in\\mathbb\{(R\}\^.*|C\}.*)/.exec(statement.latex(formula)) ?? [];
    const words =
      space &&
      `${space.startsWith("C") ? "complex" : ""} ${space.includes("\\times") ? "matrix" : space.includes("^") ? "vector" : ""}`;
    for (const name of words ? names!.trim().split(",") : [])
      memory.suggestions.describe(name, words!, memory.sentence);
  }
}

/** "α < 0 and β > 0 are the roots of a x² + b x + c = 0". */
function learnRoots(statement: Statement, [, first, second, equation]: RegExpExecArray): void {
  const names = [first!, second!].map((mark) => /^(.*?)([<>])0$/.exec(statement.latex(mark)));
  const [left, right = "0"] = statement.latex(equation!).split("=");
  const quadratic = attempt(() => parseExpression(`${left} - (${right})`, statement.context));
  if (!quadratic || !names[0] || !names[1] || names[0][2] === names[1][2]) return;
  for (const unknown of [...freeSymbols(quadratic)].filter((name) => !isScalar(statement.context, name))) {
    const [c, b, a, ...higher] = attempt(() => polynomialIn(quadratic, unknown, [])) ?? [];
    if (!a || !b || !c || higher.length > 0) continue;
    const [middle, half] = [
      div(neg(b), mul(TWO, a)),
      sqrt(div(sub(pow(b, 2), mul(num(4), a, c)), pow(mul(TWO, a), 2))),
    ];
    for (const found of names)
      statement.infer(`let ${found![1]} = ${toLatex(found![2] === "<" ? sub(middle, half) : add(middle, half))}`);
    return;
  }
}

/** The names that stand alone in the prose. */
function mentionedIn(statement: Statement): string[] {
  const parts = statement.sentence.formulas.flatMap((formula) =>
    formula.display ? [] : splitAtCommas(statement.tokens(formula)),
  );
  return parts
    .filter((part) => isNameLike(part, statement.context))
    .map((part) => usesIn(part, statement.context)[0]!.name);
}

/** In a language whose grammar is not known, the capitals in a sentence about matrices are matrices. */
export function learnMatrices(statement: Statement): void {
  const { memory } = statement;
  for (const name of mentionedIn(statement).filter((one) => /^[A-Z]$/.test(one)))
    memory.suggestions.describe(name, "matrix", memory.sentence);
}

export function learnDescriptions(statement: Statement): void {
  const { memory } = statement;
  // A function from another section, which the prose now speaks of afresh, may well be another function.
  const mentioned = mentionedIn(statement);
  const isRedescribed = (belief: Belief): boolean =>
    memory.isDistant(belief) &&
    [...belief.adds.definitions].some(
      ([name, { params, process }]) => params.length > 0 && !process && mentioned.includes(name),
    );
  if (mentioned.length > 0) memory.drop(isRedescribed);
  for (const name of subjects(statement, INTRODUCED)) statement.memory.forget(name);
  const isPlain = (name: string): boolean => !statement.context.definitions.has(name) && !/_[ts]|_T/.test(name);
  for (const name of subjects(statement, POSITIVE).filter(isPlain)) statement.infer(`assume ${name} > 0`);
  const numbers = /positive|negative|natural/.test(statement.sentence.words) ? "N" : "Z";
  for (const name of subjects(statement, WHOLE).filter(isPlain))
    statement.infer(`assume ${name} \\in \\mathbb{${numbers}}`);
  learnTypes(statement);
  for (const found of statement.matches(ROOTS)) learnRoots(statement, found);
}
