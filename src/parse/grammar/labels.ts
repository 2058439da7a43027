// Whether a superscript is a part of its name.
import { ParseError } from "../error.js";
import { isCallable, isDeclared, isScalar, isSequence } from "../known.js";
import { joinName, type NameParts } from "../names.js";
import type { Reading } from "../reading.js";
import { argumentOf, someToken } from "../tokens/token.js";
import { partsOf, type WrittenName } from "./written-name.js";

export const ALWAYS_LABEL =
  /^(\*+|\\#|\\dagger|\\ddagger|\\sharp|\\flat|\\bullet|\\max|\\min|\\mathrm\{[A-Za-z]{2,}\})$/;
export const BRACKETED_LABEL = /^\(([A-Za-z]|\d+|\\[A-Za-z]+)\)$/;

function declares(reading: Reading, parts: NameParts): boolean {
  const { context } = reading;
  const whole = joinName({ ...parts, primes: 0 });
  const stem = joinName({ base: parts.base, label: parts.label });
  return (
    isDeclared(context, whole) || isScalar(context, whole) || isCallable(context, stem) || isSequence(context, stem)
  );
}

/** The label that the superscript is, or undefined if it is an exponent or the order of a derivative. */
export function labelOf(reading: Reading, written: WrittenName): string | undefined {
  const parts = partsOf(written);
  const { base, label } = parts;
  if (label === undefined || declares(reading, parts) || ALWAYS_LABEL.test(label)) return label;
  if (
    declares(reading, { ...parts, label: undefined }) &&
    isCallable(reading.context, joinName({ base, sub: parts.sub }))
  ) {
    return undefined;
  }
  // A list, words or a lone sign can be no exponent.
  const items = argumentOf(written.sup!);
  if (items.some(({ text }) => text === ",") || /^\\(?:pm|mp|wedge|vee|perp|oplus|text\{[^{}]*\})$/.test(label)) {
    if (someToken(items, ({ text }) => reading.binderOf(text) !== undefined))
      throw new ParseError("an index in a superscript is not supported", written.sup!);
    if (!reading.options.declaring)
      reading.suspect(`${joinName(parts)} is not declared, so its superscript was read as a label`);
    return label;
  }
  const bracketed = BRACKETED_LABEL.exec(label)?.[1];
  const twin = bracketed ?? `(${label})`;
  if (declares(reading, { ...parts, label: twin }) && !declares(reading, { ...parts, label: undefined })) return twin;
  if (!bracketed) {
    const unknown = written.sub && /^[A-Z]$/.test(label) && !reading.declaresNumber(label) && label !== "T";
    if (unknown) reading.suspect(`${joinName(parts)} is not declared, so its superscript was read as a power`);
    return undefined;
  }
  if (base === "e" && !written.sub) return undefined;
  if (reading.binderOf(bracketed) === "index")
    throw new ParseError("an index in a superscript is not supported", written.sup!);
  const mayBePower = !written.sub && !/^[A-Z]$/.test(bracketed) && !reading.options.declaring;
  if (mayBePower) reading.suspect(`${joinName(parts)} is not declared, so its superscript was read as a label`);
  return label;
}

/** Undeclared names that have a meaning of their own in some fields. */
export function suspectSpecialName(reading: Reading, written: WrittenName): void {
  const name = joinName(partsOf(written));
  if (reading.declaresNumber(joinName({ ...partsOf(written), label: undefined })) || isDeclared(reading.context, name))
    return;
  if (/^\\delta_\{[a-z],?[a-z]\}$/.test(name))
    reading.suspect(`${name} is not declared, and may be the Kronecker delta`);
  if (/^[CP]_.+\^[a-z]$/.test(name)) reading.suspect(`${name} is not declared, and may count combinations`);
}
