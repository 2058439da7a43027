import { UnreadableFile } from "./document.js";
import { refusalOf } from "./formats.js";
import { iconv } from "./lazy.js";

export interface Encoding {
  readonly name: "utf-8" | "utf-16le" | "utf-16be" | "windows-1252";
  readonly bom: boolean;
}

/** Ten times a long textbook chapter, and small enough to check under a 512 MB heap. */
export const MAX_FILE_SIZE = 5_000_000;

const BOM = "\ufeff";

export function tooLarge(size: number, unit: string): string | undefined {
  return size > MAX_FILE_SIZE ? `${size} ${unit} is over the limit of ${MAX_FILE_SIZE}; split the file` : undefined;
}

/** Without a mark, UTF-16 shows in the zero halves of its ASCII characters. */
function utf16Order(bytes: Uint8Array): Encoding["name"] | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const head = bytes.subarray(0, 400);
  const mostlyZero = (parity: number): boolean =>
    head.filter((byte, i) => byte === 0 && i % 2 === parity).length > head.length / 4;
  return mostlyZero(1) ? "utf-16le" : mostlyZero(0) ? "utf-16be" : undefined;
}

function decodeAs(bytes: Uint8Array, name: Encoding["name"]): string | undefined {
  if (name === "windows-1252") {
    const text = iconv().decode(Buffer.from(bytes), name);
    return text.includes("\ufffd") ? undefined : text;
  }
  try {
    return new TextDecoder(name, { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** The text has no byte-order mark, and keeps its line ends. An error's message does not name the file. */
export function decode(bytes: Uint8Array): { text: string; encoding: Encoding } {
  const refusal = tooLarge(bytes.length, "bytes");
  if (refusal) throw new UnreadableFile(refusal);
  const format = refusalOf("", String.fromCharCode(...bytes.subarray(0, 8)));
  if (format) throw new UnreadableFile(format);
  const utf16 = utf16Order(bytes);
  for (const name of utf16 ? [utf16] : (["utf-8", "windows-1252"] as const)) {
    const text = decodeAs(bytes, name);
    if (text === undefined || text.includes("\0")) continue;
    const bom = text.startsWith(BOM);
    return { text: bom ? text.slice(1) : text, encoding: { name, bom } };
  }
  throw new UnreadableFile("not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8");
}

export function encode(text: string, { name, bom }: Encoding): Uint8Array {
  const whole = bom ? BOM + text : text;
  if (name === "utf-8") return Buffer.from(whole, "utf8");
  if (name === "utf-16le") return Buffer.from(whole, "utf16le");
  if (name === "utf-16be") return Buffer.from(whole, "utf16le").swap16();
  const bytes = iconv().encode(whole, name);
  if (decodeAs(bytes, name) !== whole) throw new RangeError("the text has a character that Windows-1252 lacks");
  return bytes;
}
