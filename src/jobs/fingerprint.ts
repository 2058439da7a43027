import { createHash } from "node:crypto";

export const DIGEST_LENGTH = 64;

export const digest = (...parts: (string | Uint8Array)[]): string =>
  parts.reduce((hash, part) => hash.update(part), createHash("sha256")).digest("hex");

/** Below this length a description is cheaper to keep than to hash. */
const MAX_UNHASHED = 400;

/** Steps share most of their context, so each object is described once. */
const descriptions = new WeakMap<object, string>();

function describeObject(value: object): string {
  if (Array.isArray(value)) return `[${value.map(describe)}]`;
  if (value instanceof Map || value instanceof Set) return `<${[...value].map(describe)}>`;
  return `{${Object.entries(value).map(([name, field]) => `${JSON.stringify(name)}:${describe(field)}`)}}`;
}

function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "object" || value === null) return String(value);
  let text = descriptions.get(value);
  if (text === undefined) {
    text = describeObject(value);
    if (text.length > MAX_UNHASHED) text = `#${digest(text)}`;
    descriptions.set(value, text);
  }
  return text;
}

/** A hash of immutable plain data, maps and big integers included. */
export const fingerprint = (value: unknown): string => digest(describe(value));
