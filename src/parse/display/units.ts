// Quantities with units. Units that agree are dropped, and others are converted to those of the last side.
import { mul, num } from "../../expr/build.js";
import type { Expr, Num } from "../../expr/expr.js";
import { ParseError } from "../error.js";
import { shifted } from "../grammar/numerals.js";
import { nestBraces } from "../tokens/groups.js";
import { lexInPlaceOf } from "../tokens/lexer.js";
import { tidy } from "../tokens/tidy.js";
import { argumentOf, isDigit, isGroup, rangeOf, someToken, spell, type Token, type Tokens } from "../tokens/token.js";

/** Powers of length, mass, time, current, temperature, amount and money. */
type Dimension = readonly number[];

interface Unit {
  /** In SI units. */
  readonly size: Num;
  readonly dimension: Dimension;
}

/** Names, then the size, then the dimension. A star allows the metric prefixes. */
const TABLE = `m* metre meter: 1 L | g* gram: 1/1000 M | s* sec second: 1 T | A*: 1 I | K: 1 K | mol*: 1 N
  | Hz*: 1 T-1 | N* newton: 1 M L T-2 | Pa*: 1 M L-1 T-2 | J* joule: 1 M L2 T-2 | W* watt: 1 M L2 T-3 | C*: 1 I T
  | V* volt: 1 M L2 T-3 I-1 | ohm*: 1 M L2 T-3 I-2 | L* litre liter: 1/1000 L3 | Wh*: 3600 M L2 T-2
  | kilometre kilometer: 1000 L | kilogram: 1 M | min minute: 60 T | h hr hour: 3600 T | day: 86400 T | week: 604800 T
  | in inch inches: 127/5000 L | ft foot feet: 381/1250 L | yd yard: 1143/1250 L | mi mile: 201168/125 L
  | mph: 1397/3125 L T-1 | lb pound: 45359237/100000000 M | bar: 100000 M L-1 T-2 | atm: 101325 M L-1 T-2
  | dollar USD: 1 $ | cent: 1/100 $`;
const BASES = "LMTIKN$";
const PREFIXES: Readonly<Record<string, number>> = {
  p: -12,
  n: -9,
  u: -6,
  m: -3,
  c: -2,
  d: -1,
  h: 2,
  k: 3,
  M: 6,
  G: 9,
};

let units: Map<string, Unit> | undefined;

function readTable(): Map<string, Unit> {
  const table = new Map<string, Unit>();
  for (const row of TABLE.split("|")) {
    const [names, [size, ...powers]] = row.split(":").map((part) => part.trim().split(/\s+/)) as [string[], string[]];
    const [n, d = "1"] = size!.split("/");
    const dimension = [...BASES].map((base) =>
      Number(
        powers
          .find((power) => power[0] === base)
          ?.replace(/^.$/, "_1")
          .slice(1) ?? 0,
      ),
    );
    const unit = { size: num(BigInt(n!), BigInt(d)), dimension };
    for (const name of names) {
      const plain = name.replace("*", "");
      table.set(plain, unit);
      if (plain.length > 2 || /^(?:lb|hr)$/.test(plain)) table.set(`${plain}s`, unit);
      for (const [prefix, power] of name === plain ? [] : Object.entries(PREFIXES))
        table.set(prefix + plain, { size: shifted(unit.size, -power), dimension });
    }
  }
  return table.set("ml", table.get("mL")!);
}

const unitNamed = (name: string): Unit | undefined => {
  units ??= readTable();
  return units.get(name);
};

const times = (a: Num, b: Num, power = 1): Num => {
  const [top, bottom] = power < 0 ? [b.d, b.n] : [b.n, b.d];
  return num(a.n * top ** BigInt(Math.abs(power)), a.d * bottom ** BigInt(Math.abs(power)));
};
const added = (a: Dimension, b: Dimension, power = 1): Dimension => a.map((one, i) => one + power * b[i]!);
const NONE: Unit = { size: num(1), dimension: [...BASES].map(() => 0) };
const isOne = ({ n, d }: Num): boolean => n === d;

function wordsOf(token: Token | undefined): string | undefined {
  // The word for minutes has been taken for the function.
  if (token?.text === "\\min" && (token.expanded || token.to - token.from > token.text.length)) return "min";
  return token?.text === "\\text" ? token.words : token?.text === "\\mathrm" ? spell(argumentOf(token)) : undefined;
}

interface Written extends Unit {
  readonly end: number;
  readonly parts: readonly Unit[];
}

/** The unit that starts at `start`, such as `\text{kg}\,\text{m/s}^2`. */
function unitAt(tokens: Tokens, start: number): Written | undefined {
  const factors: [Unit, number][] = [];
  let [at, sign] = [start, 1];
  for (; ; at++) {
    const joint = factors.length > 0 && /^(?:\/|\\cdot)$/.test(tokens[at]?.text ?? "") ? tokens[at]!.text : "";
    const pieces = wordsOf(tokens[at + Number(joint !== "")])?.match(/\^\{?-?\d|[^\s.^/]+|\//g) ?? [];
    if (pieces.length === 0 || !pieces.every((piece) => /^(?:\^|\/$|per$)/.test(piece) || unitNamed(piece))) break;
    at += Number(joint !== "");
    const power = tokens[at + 1]?.text === "^" && /^-?\d$/.exec(spell(argumentOf(tokens[at + 1]!)))?.[0];
    for (const piece of [joint, ...pieces, ...(power ? [`^${power}`] : [])]) {
      if (piece === "/" || piece === "per") sign = -1;
      else if (piece[0] === "^" && factors.length > 0) factors.at(-1)![1] *= Number(piece.replace(/[\^{]/g, ""));
      else if (unitNamed(piece)) factors.push([unitNamed(piece)!, sign]);
    }
    at += Number(Boolean(power));
  }
  // An upright letter may also be a constant or a function.
  const isName =
    /^(?:[A-Za-z(_[]|\\\{)$/.test(tokens[at]?.text ?? "") ||
    (tokens[start]?.text === "\\mathrm" &&
      !tokens[start].space &&
      at === start + 1 &&
      /^[A-Z]$/.test(wordsOf(tokens[start])!));
  if (factors.length === 0 || isName) return undefined;
  return {
    end: at,
    parts: factors.map(([unit]) => unit),
    size: factors.reduce((size, [unit, power]) => times(size, unit.size, power), NONE.size),
    dimension: factors.reduce((sum, [unit, power]) => added(sum, unit.dimension, power), NONE.dimension),
  };
}

const inNumeral = (token: Token | undefined): boolean => isDigit(token) || /^(?:\.|\{,\}|\^)$/.test(token?.text ?? "");

/** Takes the units off the numerals of one side. */
class Quantities {
  readonly found: Written[] = [];

  /** With `convert`, each numeral is brought to SI units. The dimension is undefined where a symbol has a part in it. */
  strip(tokens: Tokens, convert: boolean): { tokens: Token[]; dimension: Dimension | undefined } {
    const done: Token[] = [];
    const terms: (Dimension | undefined)[] = [NONE.dimension];
    let [sign, last] = [1, NONE.dimension as Dimension | undefined];
    const multiply = (dimension: Dimension | undefined, power: number): void => {
      const term = terms.pop();
      terms.push(term && dimension && added(term, dimension, power));
      last = dimension && added(NONE.dimension, dimension, power);
    };
    for (let at = 0; at < tokens.length; at++) {
      const token = tokens[at]!;
      const followsNumber = /^(?:\d|\\frac|\\sqrt|\\pi|\()$/.test(
        done.findLast(({ text }) => text !== "^")?.text ?? "",
      );
      const unit = followsNumber ? unitAt(tokens, at) : undefined;
      if (unit) {
        this.found.push(unit);
        if (convert && !isOne(unit.size)) done.push(this.scaled(done, unit.size, rangeOf(tokens.slice(at, unit.end))));
        multiply(unit.dimension, sign);
        at = unit.end - 1;
      } else if (isGroup(token, "(", "[") || token.text === "\\frac" || token.text === "\\sqrt") {
        const parts = (token.args ?? [token]).map((group) => ({ group, ...this.strip(group.items ?? [], convert) }));
        const groups = parts.map(({ group, tokens: items }) => ({ ...group, items }));
        done.push(token.args ? { ...token, args: groups } : groups[0]!);
        if (token.text === "\\sqrt") multiply(parts.length === 1 ? parts[0]!.dimension : undefined, sign / 2);
        else for (const [i, { dimension }] of parts.entries()) multiply(dimension, i === 0 ? sign : -sign);
      } else {
        done.push(token);
        if (token.text === "^") multiply(last, isDigit(tokens[at - 1]) ? 0 : Number(spell(argumentOf(token))) - 1);
        else if (/^[-+]$/.test(token.text) && at > 0) terms.push(NONE.dimension);
        else if (!inNumeral(token) && !/^(?:[-+*/]|\\(?:cdot|times|div|pi|%))$/.test(token.text))
          multiply(undefined, 1);
        if (!inNumeral(token)) sign = /^(?:\/|\\div)$/.test(token.text) ? -1 : 1;
      }
    }
    // In `3 + 4 \text{ m}` the unit is that of the sum.
    const own = terms.filter((term) => !term || term.some((power) => power !== 0));
    const dimension =
      own.length > 1 && new Set(own.map(String)).size > 1 ? undefined : own.length > 0 ? own[0] : NONE.dimension;
    return { tokens: done, dimension: dimension?.some(Number.isNaN) ? undefined : dimension };
  }

  /** Takes the numeral off the end of `done`, and gives it in brackets with its factor. */
  private scaled(done: Token[], { n, d }: Num, at: { from: number; to: number }): Token {
    const start = done.findLastIndex((token) => !inNumeral(token));
    const numeral = done.splice(isDigit(done[start + 1]) ? start + 1 : start);
    const items = [...numeral, ...tidy(nestBraces(lexInPlaceOf(`\\cdot\\frac{${n}}{${d}}`, at)))];
    return { text: "(", close: ")", items, ...rangeOf(items) };
  }
}

/** Whether numbers in these units can be combined as they stand. */
function areCoherent(parts: readonly Unit[]): boolean {
  const distinct = [
    ...new Map(parts.map((unit) => [`${unit.size.n}/${unit.size.d} ${unit.dimension}`, unit])).values(),
  ];
  const overlap = (a: Unit, b: Unit): boolean =>
    a !== b && a.dimension.some((power, i) => power !== 0 && b.dimension[i] !== 0);
  return distinct.every(({ size }) => isOne(size)) || distinct.every((a) => distinct.every((b) => !overlap(a, b)));
}

export interface Quantity {
  readonly tokens: Tokens;
  /** What the side must be multiplied by. */
  readonly factor?: Num;
  readonly doubt?: string;
  readonly error?: ParseError;
}

/** One side with its numbers as they are written. Undefined if it has no unit that is known. */
export function withoutKnownUnits(side: Tokens): Tokens | undefined {
  if (!someToken(side, (token) => wordsOf(token) !== undefined)) return undefined;
  const quantities = new Quantities();
  const { tokens } = quantities.strip(side, false);
  return quantities.found.length > 0 ? tokens : undefined;
}

/** The sides of a chain without their units. Undefined if no side has a unit that is known. */
export function withoutUnits(sides: readonly Tokens[]): Quantity[] | undefined {
  if (!sides.some((tokens) => someToken(tokens, (token) => wordsOf(token) !== undefined))) return undefined;
  const bare = sides.map((tokens) => {
    const quantities = new Quantities();
    return { ...quantities.strip(tokens, false), found: quantities.found };
  });
  const target = bare.findLast(({ found }) => found.length > 0);
  if (!target) return undefined;
  const coherent = areCoherent(bare.flatMap(({ found }) => found.flatMap(({ parts }) => parts)));
  const size = target.found.length === 1 ? target.found[0]!.size : NONE.size;
  return bare.map(({ tokens, found, dimension }, i): Quantity => {
    if (found.length > 0 && dimension && target.dimension && `${dimension}` !== `${target.dimension}`)
      return { tokens, error: new ParseError("the sides have units of different kinds", rangeOf(sides[i]!)) };
    if (coherent) return { tokens };
    if (found.length === 0 || !dimension)
      return { tokens, doubt: "the sides have different units, and not every number has one" };
    const isWhole =
      found.length === 1 && found[0]!.end === sides[i]!.length && !tokens.some(({ text }) => text === "/");
    const factor = times(isWhole ? found[0]!.size : NONE.size, size, -1);
    const isExact = found.every((unit) => powerOfTen(times(unit.size, size, -1)) !== undefined);
    const doubt = isExact ? undefined : "a value may have been rounded when its unit was converted";
    return { tokens: isWhole ? tokens : new Quantities().strip(sides[i]!, true).tokens, factor, doubt };
  });
}

function powerOfTen({ n, d }: Num): number | undefined {
  return /^10*$/.test(`${n}`) && /^10*$/.test(`${d}`) ? `${n}`.length - `${d}`.length : undefined;
}

/** A rounded numeral stays rounded at the same digit, where it can. */
export function converted(e: Expr, factor: Num): Expr {
  const power = powerOfTen(factor);
  return e.kind === "num" && power !== undefined ? shifted(e, -power) : isOne(factor) ? e : mul(e, factor);
}
