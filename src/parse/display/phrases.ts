// Words and units among the formulas of a display.
import { num } from "../../expr/build.js";
import { productOf } from "../grammar/literal.js";
import { shifted } from "../grammar/numerals.js";
import { likeliest, type Readings } from "../sides.js";
import { isDigit, isGroup, someToken, spell, type Token, type Tokens, wordSet } from "../tokens/token.js";

export type Phrase = "condition" | "and" | "next" | "restriction" | "remark";

const CONDITION =
  "for( all| every| any| each)?|if|when(ever)?|where|with|provided( that)?|given( that)?|assuming|as long as|valid for";
const PHRASES: readonly (readonly [RegExp, Phrase])[] = [
  [new RegExp(`^(${CONDITION})$`), "condition"],
  [/^and$/, "and"],
  [/^(and )?(so( that)?|then|hence|thus|therefore|while|whereas|but|similarly|giving|gives|i\.e|that is)$/, "next"],
  [new RegExp(`^(${CONDITION}|as|at|on|unless|otherwise|else|only)\\b`), "restriction"],
];

/** What some words do to the formulas around them. A restriction is a condition that is put in words. */
export function phraseOf(token: Token): Phrase {
  if (token.text === "\\forall") return "condition";
  if (token.text === "\\therefore") return "next";
  const words = (token.words ?? "").toLowerCase().replace(/^[(,;. ]+|[,:;. ]+$/g, "");
  return PHRASES.find(([pattern]) => pattern.test(words))?.[1] ?? "remark";
}

/** Whether tokens start as `h \to 0` and `n \to \infty` do. */
export const statesLimit = (tokens: Tokens): boolean =>
  /^(?:\\quad ?|&)*(?:\\Delta ?)?(?:[A-Za-z]|\\[a-zA-Z]+) ?\\(?:to|downarrow|uparrow)(?![a-z])/.test(
    spell(tokens.slice(0, 6)),
  );

export const isWords = (token: Token | undefined): boolean =>
  ["\\text", "\\forall", "\\therefore"].includes(token?.text ?? "");

/** The number in a `(2)` that stands at the end of a line. */
export const equationNumber = (token: Token | undefined): string | undefined =>
  isGroup(token, "(") ? /^(\d+(\.\d+)*[a-z]?|\*+|\\dagger)$/.exec(spell(token.items))?.[0] : undefined;

const UNITS =
  wordSet(`m km cm mm nm s sec ms min h hr kg g mg N J kJ W kW Pa K Hz V A L mL mol rad radians ft in mi lb lbs
  mph units unit dollars USD EUR years year yr days day hours hour minutes seconds metres meters feet miles joules litres liters`);
const NO_UNITS = /hundred|thousand|illion|cent|degree|times|squared|cubed/;
const SCALES: ReadonlyMap<string, number> = new Map(
  Object.entries({ thousand: 3, million: 6, billion: 9, trillion: 12 }),
);

function unitWords(token: Token): string | undefined {
  if (token.text === "\\text") return token.words;
  return token.text === "\\mathrm" && token.space ? spell(token.args![0]!.items!) : undefined;
}

/** In `12.7 \text{ billion}`, the other side may or may not be counted in billions too. */
export function withScale(side: Readings, scale: number | undefined): Readings {
  if (!scale) return side;
  const e = likeliest(side);
  const scaled = e.kind === "num" ? shifted(e, -scale) : productOf([e, num(10n ** BigInt(scale))]);
  return {
    ...side,
    readings: [
      { expr: e, note: "both sides are counted in one unit" },
      { expr: scaled, note: "the word multiplies the number" },
    ],
  };
}

/** In `\frac{1}{4} \times 100 = 25\%` the sign only names what the other side has worked out. */
export function withPercentAsUnit(side: Readings): Readings {
  const e = likeliest(side);
  if (e.kind !== "num") return side;
  const readings = [
    { expr: shifted(e, -2), note: "both sides are in per cent" },
    { expr: e, note: "the per cent sign divides by 100" },
  ];
  return { ...side, readings };
}

/** Splits `9.8 \text{ m/s}^2` into the number and its unit. */
export function withoutUnit(tokens: Tokens): { tokens: Tokens; unit?: string; scale?: number } {
  const inUnit = (token: Token): boolean =>
    unitWords(token) !== undefined || /^(\^|\/|\\cdot|\\mathrm)$/.test(token.text);
  let start = tokens.findLastIndex((token) => !inUnit(token)) + 1;
  while (start < tokens.length && unitWords(tokens[start]!) === undefined) start++;
  const [number, unit] = [tokens.slice(0, start), tokens.slice(start)];
  if (unit.length === 0 || number.length === 0 || /^([-+/]|\\cdot|\\times)$/.test(number.at(-1)!.text))
    return { tokens };
  const words = unitWords(unit[0]!)!;
  const numeric = someToken(number, isDigit) && !someToken(number, ({ text }) => /^[A-Za-df-z]$/.test(text));
  const known = words.split(/[ /.]+/).every((word) => UNITS.has(word) || word === "per" || word === "");
  const plain = numeric && /^[a-z ]+s$/.test(words);
  const scale = numeric ? SCALES.get(words.split(" ")[0]!) : undefined;
  if (scale) return { tokens: number, unit: spell(unit), scale };
  return (known || plain) && !NO_UNITS.test(words) ? { tokens: number, unit: spell(unit) } : { tokens };
}
