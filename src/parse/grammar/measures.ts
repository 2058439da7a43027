// Which declared measure a P, an E or a dQ/dP names.
import type { Context } from "../../context/context.js";
import type { Expr } from "../../expr/expr.js";
import { ParseError } from "../error.js";
import { measureNamed } from "../known.js";
import { joinName, withoutFont } from "../names.js";
import { argumentOf, type Token, type Tokens } from "../tokens/token.js";
import { argumentValue, numberIn } from "./arithmetic.js";
import type { Cursor } from "./cursor.js";
import { partsOf, scriptText, startsName, type WrittenName, writtenName } from "./written-name.js";

export interface Operator {
  readonly measure?: string;
  readonly past?: Expr;
  /** A superscript that is a power, as in `E^2[X]`. */
  readonly exponent?: Token;
}

const TIME = /^(0|[stuT](_.)?|\\tau|t_\{.*\}|t[+-].*)$/;

/** The letter under the accents and the font. */
export const letterOf = (base: string): string => withoutFont(base).replace(/\\[a-z]+\{|\}/g, "");

/** The one measure whose name is decorated like `base`, with P, Q or any other letter in place of its own. */
function decoratedLike(context: Context, base: string, scripts: { sub?: string; label?: string }): string | undefined {
  const withLetter = (letter: string): string =>
    joinName({ base: withoutFont(base).replace(/[A-Z](?=\}*$)/, letter), ...scripts });
  const own = letterOf(base);
  if (own !== "E" && own !== "V") return measureNamed(context, withLetter(own));
  const letters = new Set([
    "P",
    "Q",
    ...[...context.measures.keys()].flatMap((name) => /[A-Z]/.exec(withoutFont(name)) ?? []),
  ]);
  return [...letters].map((letter) => measureNamed(context, withLetter(letter))).find(Boolean);
}

/** What the accents and scripts on an E or a P say. */
export function operatorOf(cursor: Cursor, written: WrittenName): Operator {
  const { context } = cursor.reading;
  const { base, sub, label } = partsOf(written);
  const exponent = label === "2" && !decoratedLike(context, base, { label }) ? written.sup : undefined;
  const upper = exponent ? undefined : label;
  const plain = /^[EPV]$/.test(withoutFont(base));
  const find = (scripts: { sub?: string; label?: string }): Operator | undefined => {
    const named = [scripts.sub, scripts.label].filter((script) => script !== undefined);
    if (plain && named.length === 0)
      return { measure: letterOf(base) === "P" ? measureNamed(context, "P") : undefined };
    const measure =
      (plain && named.length === 1 ? measureNamed(context, named[0]!) : undefined) ??
      decoratedLike(context, base, scripts);
    return measure ? { measure } : undefined;
  };
  const whole = find({ sub, label: upper });
  const isTime = sub !== undefined && (TIME.test(sub) || (/^[nkm]([+-]1)?$/.test(sub) && context.laws.size > 0));
  const timed = !whole && isTime ? find({ label: upper }) : undefined;
  if (!whole && !timed) {
    throw new ParseError(
      `${joinName(partsOf(written))} names no declared measure; add a \`measure\` or \`brownian\` directive`,
      written.token,
    );
  }
  return { ...(whole ?? timed), past: timed && argumentValue(cursor, written.sub!), exponent };
}

/** The time of `\mathcal{F}_t` or `\mathcal{F}(t)`. */
export function filtrationTime(cursor: Cursor, tokens: Tokens): Expr | undefined {
  const inner = cursor.on(tokens, cursor.since(0));
  if (!startsName(inner.peek())) return undefined;
  const { base, sub, sup } = writtenName(inner);
  const isFiltration =
    /^\\math(cal|bb|frak)\{F\}$/.test(base) || (base === "F" && !cursor.reading.context.definitions.has("F"));
  const group = sub ? undefined : inner.take("(");
  // The filtration of one process is the whole one only if nothing else drives anything.
  const { brownians, dynamics } = cursor.reading.context;
  const sources = [
    ...brownians.keys(),
    ...[...dynamics].flatMap(([name, own]) => (own.poisson || own.adapted ? [name] : [])),
  ];
  const isWhole = !sup || (sources.length === 1 && sources[0] === scriptText(sup));
  if (!isFiltration || !isWhole || !inner.done || !(sub ?? group?.items)) return undefined;
  return numberIn(cursor, sub ? argumentOf(sub) : group!.items!, sub ?? group!);
}

function measureAt(
  cursor: Cursor,
  tokens: Tokens,
  at: Token,
): { name: string; measure?: string; time?: Token } | undefined {
  const inner = cursor.on(tokens, at);
  const written = startsName(inner.peek()) ? writtenName(inner) : undefined;
  if (!written || !inner.done) return undefined;
  const name = joinName(partsOf(written));
  const whole = measureNamed(cursor.reading.context, name);
  if (whole || !TIME.test(scriptText(written.sub) ?? "")) return { name, measure: whole };
  return {
    name,
    measure: measureNamed(cursor.reading.context, joinName({ ...partsOf(written), sub: undefined })),
    time: written.sub,
  };
}

/** dQ/dP, given what follows each d, if those are measures. */
export function likelihood(cursor: Cursor, top: Tokens, bottom: Tokens, at: Token): Expr | undefined {
  const [above, below] = [measureAt(cursor, top, at), measureAt(cursor, bottom, at)];
  if (!above || !below) return undefined;
  if (!above.measure || !below.measure) {
    const missing = [above, below].find(({ name, measure }) => !measure && name.includes("\\mathbb"));
    if (missing) throw new ParseError(`${missing.name} is no declared measure; add a \`measure\` directive`, at);
    return undefined;
  }
  if (scriptText(above.time) !== scriptText(below.time))
    throw new ParseError("the two measures are taken at different times", at);
  const node = { kind: "likelihood", measure: above.measure, against: below.measure } as const;
  return above.time ? { ...node, time: argumentValue(cursor, above.time) } : node;
}

/** `dQ/dP` restricted by the `_{\mathcal{F}_t}` that stands `ahead` tokens on, if that is there. */
export function restricted(cursor: Cursor, e: Expr, ahead: number): Expr | undefined {
  const sub = cursor.peek(ahead);
  const time = e.kind === "likelihood" && sub?.text === "_" ? filtrationTime(cursor, argumentOf(sub)) : undefined;
  if (!time || e.kind !== "likelihood") return undefined;
  cursor.at += ahead + 1;
  return { ...e, time };
}
