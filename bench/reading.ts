// The share of displays with a relation that are read whole. Each line of INDEX is `{"file": ..., "macros": ...}`.
//   npx tsx bench/reading.ts INDEX [N]    reads every Nth document
import fs from "node:fs";
import { dirname, join } from "node:path";
import { hasWholeSkeleton } from "../src/audit/index.js";
import { readDocument, type SourceFile } from "../src/document/read.js";
import { formulasOf, hasRelation, obstaclesIn } from "../src/parse/census.js";

const [index, every = "1"] = process.argv.slice(2);
if (!index) throw new Error("usage: npx tsx bench/reading.ts INDEX [N]");

const source = (path: string): SourceFile => ({ path, text: fs.readFileSync(join(dirname(index), path), "utf8") });
const rows = fs.readFileSync(index, "utf8").trim().split("\n");
// Revisions of one file repeat their displays.
const seen = new Set<string>();
let [parsed, whole] = [0, 0];

for (const row of rows.filter((_, i) => i % Number(every) === 0)) {
  const { file, macros }: { file: string; macros?: string } = JSON.parse(row);
  const document = readDocument(file, source(file).text, { macros: macros ? [source(macros)] : [] });
  for (const [excerpt, display, context] of formulasOf({ document, displays: [] })) {
    const key = excerpt.text.replace(/\s/g, "");
    if (!display || !hasRelation(excerpt.text) || seen.has(key)) continue;
    seen.add(key);
    const isParsed = obstaclesIn(excerpt, context()).length === 0;
    parsed += Number(isParsed);
    whole += Number(isParsed || hasWholeSkeleton(excerpt, context()));
  }
}

const share = (count: number): string => `${count} (${((100 * count) / seen.size).toFixed(1)}%)`;
console.log(`${seen.size} displays: ${share(whole)} read whole, ${share(parsed)} by the parser alone`);
