// Enforces the order of the folders that docs/architecture.md lists, and that no imports form a cycle.
import { readdirSync, readFileSync } from "node:fs";

const order = Array.from(
  readFileSync("docs/architecture.md", "utf8").matchAll(/^\| `(\w+)\/` \|/gm),
  ([, name]) => name,
);
const unlisted = readdirSync("src").find((name) => !name.includes(".") && !order.includes(name));
if (unlisted) throw new Error(`src/${unlisted}/ has no row in the table of docs/architecture.md`);

export default {
  forbidden: [
    { name: "no-cycle", severity: "error", from: {}, to: { circular: true } },
    ...order.map((folder, i) => ({
      name: "folder-order",
      severity: "error",
      from: { path: `^src/${folder}/` },
      to: { path: "^src/", pathNot: `^src/(${order.slice(0, i + 1).join("|")})/` },
    })),
  ],
  options: { parser: "swc", includeOnly: "^src/" },
};
