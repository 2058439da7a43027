import fs from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { atPath, EXIT, tell, UserError } from "../errors.js";
import { STDIN, writeAtomically } from "../files.js";

const BUILT = fileURLToPath(new URL("playground", import.meta.url));
const PAGE = "index.html";
/** In the head of the page. */
const SIGNATURE = "stepcheck playground";

/** An earlier playground is replaced. Any other file of the same name is the user's. */
export async function playground({ output }: { readonly output: string }): Promise<number> {
  if (output === STDIN || output === "") throw new UserError("the playground is several files, so -o needs a folder");
  if (!fs.existsSync(BUILT)) throw new UserError("this build has no playground; `npm run build` makes it");
  const names = fs.readdirSync(BUILT);
  const page = join(output, PAGE);
  const isOurs =
    fs.existsSync(page) && atPath(page, () => fs.readFileSync(page, "utf8")).includes(`content="${SIGNATURE}"`);
  const taken = isOurs ? undefined : names.map((name) => join(output, name)).find(fs.existsSync);
  if (taken)
    throw new UserError(`${taken}: it is not from a playground, and would be overwritten; choose another folder`);
  // The page goes first, so that a folder left half written is still known for a playground.
  for (const name of new Set([PAGE, ...names])) writeAtomically(join(output, name), fs.readFileSync(join(BUILT, name)));
  tell(`wrote ${page}; open it in a browser, or put the folder on any web site`);
  return EXIT.ok;
}
