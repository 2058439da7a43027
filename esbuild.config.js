// Bundles the command, its worker and the library into dist/. Packages stay outside, and load when first needed.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";

const manifest = readFileSync("package.json", "utf8");
const sources = readdirSync("src", { recursive: true }).filter((name) => name.endsWith(".ts"));

// Any change to the code starts a new cache, whether or not the version changed.
const hash = createHash("sha256").update(manifest);
for (const name of sources.sort()) hash.update(readFileSync(`src/${name}`));

const common = { bundle: true, packages: "external", platform: "node", target: "node20", logLevel: "warning" };

rmSync("dist", { recursive: true, force: true });

const command = {
  ...common,
  outdir: "dist",
  format: "cjs",
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  define: {
    "import.meta.url": "MODULE_URL",
    MICROMARK_COPY: '"./micromark.js"',
    BUILD: JSON.stringify({ version: JSON.parse(manifest).version, id: hash.digest("hex").slice(0, 16) }),
  },
};

// CommonJS starts in three quarters of the time that ES modules take.
buildSync({
  ...command,
  entryPoints: { cli: "src/cli/launch.ts", worker: "src/cli/worker.ts" },
  banner: { js: '"use strict"; const MODULE_URL = require("node:url").pathToFileURL(__filename).href;' },
});
writeFileSync("dist/package.json", '{ "type": "commonjs" }\n');

// micromark is an ES module, and reading is synchronous: see src/document/lazy.ts.
buildSync({
  ...command,
  packages: "bundle",
  stdin: { contents: 'export { parse, preprocess } from "micromark";', resolveDir: "." },
  outdir: undefined,
  outfile: "dist/micromark.js",
});

// The launcher calls this function.
buildSync({
  ...command,
  entryPoints: ["src/cli/main.ts"],
  banner: { js: '(function (require, MODULE_URL) { "use strict";' },
  footer: { js: "})" },
});

// Only what has run has bytecode to save, so the launcher first checks a step of each common kind.
const rehearsal = String.raw`
# Steps

<!-- stepcheck: assume a > 0 -->
<!-- stepcheck: let f(x) = x^2 e^{-ax} -->
$$ \int_0^\infty f(x)\,dx = \frac{2}{a^3} $$
$$ \frac{d}{dx}\ln\sqrt{1 + x^2} = \frac{x}{1 + x^2} $$
$$ \int_0^\infty \frac{\sin ax}{x}\,dx = \frac{\pi}{2} $$
$$ (x - a)^2 = x^2 + 2ax + a^2 $$
`;
const saving = 'process.on("exit", require("./dist/cli.js").saveBytecode)';
spawnSync(process.execPath, ["-e", saving, "check", "--no-cache", "-"], { input: rehearsal });

// The entries share their chunks, and so what a caller has registered.
buildSync({
  ...common,
  entryPoints: { index: "src/index.ts", vitest: "src/library/vitest.ts", worker: "src/library/worker.ts" },
  outdir: "dist/library",
  define: { MICROMARK_COPY: '"../micromark.js"' },
  format: "esm",
  splitting: true,
});
writeFileSync("dist/library/package.json", '{ "type": "module" }\n');
