import fs from "node:fs";
import { delimiter, join } from "node:path";

/** The path of the first of these programs that is on the PATH. With none, the test is skipped. */
export function installed(names: string[], skip: (note: string) => never): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const found = names.flatMap((name) => folders.map((folder) => join(folder, name))).find(fs.existsSync);
  if (found) return found;
  process.stderr.write(`${names[0]} was not found, so a test is skipped\n`);
  return skip(`${names[0]} was not found`);
}

export const CHROMIUM = ["chromium", "chromium-browser", "google-chrome"];
