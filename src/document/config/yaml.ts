// Front matter, and the configuration of Quarto, bookdown, Jupyter Book, MyST, Jekyll and MkDocs. They differ in where
// they keep macros, and agree on what that looks like, so the whole tree is searched.
import type { Excerpt } from "../document.js";
import type { Host } from "../host.js";
import { yaml } from "../lazy.js";
import { DEFINER_PATTERN } from "../tex/definitions.js";
import { defineTable, isRecord } from "./table.js";

const DEFINES = new RegExp(String.raw`${DEFINER_PATTERN}|\\(?:usepackage|input|require)\b|<script`);
/** Keys whose files go into the page or the preamble. */
const INCLUDES = /header|preamble|include|before[-_]body|javascript|js_files|macros|metadata-files?|^extends?$/i;
const FILE = /^[\w ./-]+\.(?:tex|sty|html?|m?js|json|ya?ml|[qR]?md|txt)$/;
const MAX_NODES = 100_000;

/** Gives the first error, if the text is not YAML. What could be parsed is still read. */
export function readYaml(source: Excerpt, host: Host): { at: number; message: string } | undefined {
  const text = source.text.replace(/\n(?:---|\.\.\.)\s*$/, "\n");
  if (!/\\|macros|\.(?:tex|sty|html?|m?js|ya?ml|[qR]?md)\b|physics/i.test(text)) return undefined;
  const document = yaml().parseDocument(text, { logLevel: "silent", uniqueKeys: false, prettyErrors: false });
  let root: unknown;
  try {
    root = document.toJS();
  } catch (error) {
    return { at: 0, message: (error as Error).message };
  }
  const pages = isRecord(root) && typeof root.docs_dir === "string" ? root.docs_dir : "docs";
  const pending: [value: unknown, keys: string[]][] = [[root, []]];
  for (let count = 0; pending.length > 0 && count < MAX_NODES; count++) {
    const [value, keys] = pending.pop()!;
    const key = keys.at(-1) ?? "";
    if (
      isRecord(value) &&
      (/macros$/i.test(key) || (key === "math" && Object.keys(value).some((name) => name[0] === "\\")))
    )
      defineTable(value, host.into.macros);
    else if (typeof value === "object" && value !== null) {
      for (const [name, inner] of Object.entries(value).reverse())
        pending.push([inner, Array.isArray(value) ? keys : [...keys.slice(-2), name]]);
    } else if (typeof value !== "string") continue;
    else if (DEFINES.test(value))
      host.read("mathjax", { ...source, text: value.replace(/^ *```.*/gm, ""), offsets: undefined });
    else if (/^(?:\[tex\]\/)?physics$/.test(value) && /load|packages|\[\+\]|dependencies/.test(key))
      host.into.macros.load("physics");
    else if (FILE.test(value) && keys.some((name) => INCLUDES.test(name))) {
      const targets = [value, `${pages}/${value}`, `_static/${value}`];
      host.include({ targets, required: false, macrosOnly: true, beside: true }, source, { from: 0, to: 0 });
    }
  }
  const [error] = document.errors;
  return error && { at: error.pos[0], message: error.message };
}
