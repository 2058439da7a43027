// siunitx, versions 2 and 3. A quantity becomes a numeral and its unit in words.
import type { Package } from "./table.js";

const pairs = (table: string): Map<string, string> =>
  new Map(Array.from(table.matchAll(/(\S+):(\S+)/g), ([, name, symbol]) => [name!, symbol!]));

const PREFIXES = pairs(
  "femto:f pico:p nano:n micro:u milli:m centi:c deci:d deca:da hecto:h kilo:k mega:M giga:G tera:T",
);
const UNITS = pairs(`metre:m meter:m second:s gram:g kilogram:kg ampere:A kelvin:K mole:mol candela:cd hertz:Hz newton:N
  pascal:Pa joule:J watt:W coulomb:C volt:V farad:F ohm:ohm siemens:S weber:Wb tesla:T henry:H litre:L liter:L
  minute:min hour:h day:day radian:rad electronvolt:eV tonne:t bar:bar degreeCelsius:degC celsius:degC byte:B bit:bit`);
const POWERS = pairs("squared:2 cubed:3");
const POWERS_BEFORE = pairs("square:2 cubic:3");

/** `\kilo\metre\per\second\squared` is `\text{km}\,\text{s}^{-2}`. */
function unit(latex: string): string {
  if (/^\\(?:percent|%)$/.test(latex)) return "\\%";
  if (latex === "\\degree") return "^\\circ";
  const factors: { symbol: string; power: number }[] = [];
  let next = { prefix: "", power: 1 };
  let below = 1;
  for (const [piece, name = "", exponent] of latex.matchAll(
    /\\(?:tothe\s*\{|(?=[A-Za-z]))([A-Za-z]*)|\^\{?(-?\d+)|[A-Za-zµΩ]+|\/|\d+/g,
  )) {
    const last = factors.at(-1);
    const raised = exponent ?? POWERS.get(name) ?? (/^\d/.test(piece) ? piece : undefined);
    if (raised && last) last.power *= Number(raised);
    else if (piece === "/") below = -1;
    else if (name === "per") next.power *= -1;
    else if (POWERS_BEFORE.has(name)) next.power *= Number(POWERS_BEFORE.get(name));
    else if (PREFIXES.has(name)) next.prefix = PREFIXES.get(name)!;
    else if (!/^\\(?:tothe|cdot)/.test(piece)) {
      factors.push({ symbol: next.prefix + (UNITS.get(name) ?? (name || piece)), power: next.power * below });
      next = { prefix: "", power: 1 };
    }
  }
  return factors.map(({ symbol, power }) => `\\,\\text{${symbol}}${power === 1 ? "" : `^{${power}}`}`).join("");
}

/** A comma is the decimal sign here, whatever the language. A plain numeral keeps its place, so that it can be fixed. */
function numeral(text: string, parameter: string): string {
  const plain = text.replace(/\s|\\,|\(\d+\)/g, "").replace(",", ".");
  if (plain === text && /^[\d.]+$/.test(text)) return parameter;
  const [, mantissa, exponent] = /^([-+]?[\d.]*)(?:[eEdD]([-+]?\d+))?$/.exec(plain) ?? [];
  if (mantissa === undefined) return `(${text.includes("+-") ? text.replace("+-", "\\pm ") : parameter})`;
  if (exponent === undefined) return /^[-+]/.test(mantissa) ? `(${mantissa})` : mantissa;
  return `(${/\d/.test(mantissa) ? `${mantissa}\\times` : mantissa} 10^{${exponent}})`;
}

export const SIUNITX: Package = {
  names: ["siunitx"],
  assumed: "num SI si ang",
  commands: {
    "num tablenum": ["-o m", ([value]) => numeral(value!, "#1")],
    "SI qty": ["-o m -o m", ([value, units]) => numeral(value!, "#1") + unit(units!)],
    "si unit": ["-o m", ([units]) => unit(units!)],
    ang: ["-o m", ([value]) => `${numeral(value!, "#1")}^\\circ`],
  },
};
