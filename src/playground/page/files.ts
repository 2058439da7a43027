import { MAX_FILE_SIZE } from "../../document/decode.js";

function decoded(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder("utf-16le").decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

export async function textOf(file: File): Promise<string> {
  if (file.size > MAX_FILE_SIZE) throw new Error(`it is over the limit of ${MAX_FILE_SIZE} bytes`);
  const text = decoded(new Uint8Array(await file.arrayBuffer()));
  if (text.includes("\0") || text.startsWith("%PDF-"))
    throw new Error("it is not text; open the Markdown, LaTeX or notebook source");
  return text;
}

export function download(name: string, text: string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "text/plain" }));
  link.download = name;
  link.click();
  URL.revokeObjectURL(link.href);
}

const KEY = "stepcheck-note";

/** The text outlives a reload of its tab, where the browser allows that. */
export const draft = {
  get(): string | undefined {
    try {
      return sessionStorage.getItem(KEY) ?? undefined;
    } catch {
      return undefined;
    }
  },
  set(text: string): void {
    try {
      sessionStorage.setItem(KEY, text);
    } catch {
      // Storage is switched off or full.
    }
  },
};
