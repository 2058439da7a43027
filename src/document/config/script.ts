// Configuration in JavaScript, JSON, Python or TOML. Only its literals are read, and none of it is run.
import type { Excerpt } from "../document.js";
import type { Host } from "../host.js";
import { DEFINER_PATTERN } from "../tex/definitions.js";
import { defineTable, isRecord } from "./table.js";

type Piece =
  { readonly string: string; readonly text?: undefined } | { readonly text: string; readonly string?: undefined };

const QUOTED = String.raw`"""[\s\S]*?"""|'''[\s\S]*?'''|"(?:\\[\s\S]|[^"\\\n])*"|'(?:\\[\s\S]|[^'\\\n])*'|\`(?:\\[\s\S]|[^\`\\])*\``;
const PIECE = new RegExp(String.raw`//.*|/\*[\s\S]*?(?:\*/|$)|#.*|(String\.raw|[rR])?(${QUOTED})|[\w$]+|\S`, "g");
const ESCAPES: Readonly<Record<string, string>> = { "\\": "\\", n: "\n", '"': '"', "'": "'", "`": "`", "\n": "" };
const CLOSERS: Readonly<Record<string, string>> = { "{": "}", "[": "]", "(": ")" };
const MAX_DEPTH = 20;

function piecesOf({ text, path }: Excerpt): Piece[] {
  return Array.from(text.matchAll(PIECE)).flatMap(([found, prefix, quoted]): Piece[] => {
    if (quoted === undefined) return /^(?:\/[/*]|#)/.test(found) ? [] : [{ text: found }];
    const marks = /^(?:"""|''')/.test(quoted) && quoted.length > 5 ? 3 : 1;
    const content = quoted.slice(marks, -marks);
    const isRaw = prefix !== undefined || (path.endsWith(".toml") && quoted[0] === "'");
    return [
      { string: isRaw ? content : content.replace(/\\([\s\S])/g, (escaped, letter) => ESCAPES[letter] ?? escaped) },
    ];
  });
}

class Literals {
  constructor(
    private readonly pieces: readonly Piece[],
    public at: number,
  ) {}

  private sees(...texts: string[]): boolean {
    return texts.includes(this.pieces[this.at]?.text ?? "");
  }

  /** Undefined for anything that would have to be run. */
  value(depth = 0): unknown {
    const piece = this.pieces[this.at++];
    if (piece?.string !== undefined) return this.joined(piece.string);
    const closer = CLOSERS[piece?.text ?? ""];
    if (!closer || depth > MAX_DEPTH) return /^\d+$/.test(piece?.text ?? "") ? Number(piece!.text) : undefined;
    const entries: [string, unknown][] = [];
    while (this.at < this.pieces.length && !this.sees(closer)) {
      const key = closer === "}" ? this.pieces[this.at++]! : undefined;
      const hasValue = !key || (this.sees(":", "=") && this.at++ > 0);
      let value = hasValue ? this.value(depth + 1) : undefined;
      for (; this.at < this.pieces.length && !this.sees(",", closer); value = undefined) this.value(depth + 1);
      entries.push([key?.string ?? key?.text ?? "", value]);
      if (this.sees(",")) this.at++;
    }
    this.at++;
    return closer === "}" ? Object.fromEntries(entries) : entries.map(([, value]) => value);
  }

  private joined(first: string): string {
    let text = first;
    for (; this.sees("+") && this.pieces[this.at + 1]?.string !== undefined; this.at += 2)
      text += this.pieces[this.at + 1]!.string;
    return text;
  }
}

/** Takes every table named `macros`, and the definitions in any string, such as a LaTeX preamble. */
export function readScript(source: Excerpt, host: Host): void {
  const pieces = piecesOf(source);
  const definer = new RegExp(`${DEFINER_PATTERN}|\\\\(?:usepackage|input)\\b`);
  const place = { from: 0, to: 0 };
  for (let at = 0; at < pieces.length; at++) {
    const { string, text = string! } = pieces[at]!;
    if (string && definer.test(string)) host.read("latex", { ...source, text: string, offsets: undefined });
    if (/^(?:\[tex\]\/)?physics$/.test(string ?? "")) host.into.macros.load("physics");
    if (text === "default_role" && pieces[at + 2]?.string === "math") {
      host.into.defaultRole = "math";
      // It changes how the page is read, as a macro does.
      host.into.macros.version++;
    }
    if (!/macros$/i.test(text)) continue;
    const start = at + 1 + Number(pieces[at + 1]?.text === "]");
    if (!/^[:=]$/.test(pieces[start]?.text ?? "")) continue;
    const literals = new Literals(pieces, start + 1);
    const value = literals.value();
    if (isRecord(value)) {
      defineTable(value, host.into.macros);
      at = literals.at - 1;
    } else if (typeof value === "string" && /^[\w./-]+$/.test(value))
      host.include({ targets: [value], required: false, macrosOnly: true, beside: true }, source, place);
  }
}
