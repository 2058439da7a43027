import { expect, it } from "vitest";
import { decode, encode, MAX_FILE_SIZE } from "../../src/document/decode.js";

const TEXT = "Itô – $x = 1$\r\n";

it.each([
  ["utf-8", false],
  ["utf-8", true],
  ["utf-16le", true],
  ["utf-16le", false],
  ["utf-16be", true],
  ["windows-1252", false],
])("round-trips %s (mark: %s)", (name, bom) => {
  expect(decode(encode(TEXT, { name, bom }))).toEqual({ text: TEXT, encoding: { name, bom } });
});

it("reads Windows-1252, not Latin-1", () => {
  expect(decode(Uint8Array.of(0x80, 0x96)).text).toBe("€–");
});

it("refuses binary and oversized files", () => {
  expect(() => decode(Uint8Array.of(0x7f, 0x45, 0x4c, 0x46, 0, 1, 2, 3))).toThrow("not text");
  expect(() => decode(new Uint8Array(MAX_FILE_SIZE + 1))).toThrow("over the limit");
});

it("never writes a question mark for a character that the encoding lacks", () => {
  expect(() => encode("σ", { name: "windows-1252", bom: false })).toThrow("Windows-1252");
});
