// Bundles the command, its worker and the library into dist/. Other packages load when first needed.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { buildSync } from "esbuild";

const manifest = readFileSync("package.json", "utf8");
const sources = readdirSync("src", { recursive: true }).filter((name) => name.endsWith(".ts"));

// Any change to the code starts a new cache, whether or not the version changed.
const hash = createHash("sha256").update(manifest);
for (const name of sources.sort()) hash.update(readFileSync(`src/${name}`));

// Most runs need these, so each becomes one file, which the launcher starts from bytecode. micromark is besides an ES
// module, and reading is synchronous: see src/document/lazy.ts.
const PACKED = {
  commander: 'module.exports = require("commander");',
  "decimal.js": 'module.exports = require("decimal.js");',
  "fast-check": 'module.exports = require("fast-check");',
  micromark: 'export { parse, preprocess } from "micromark";',
};

const common = { bundle: true, packages: "external", platform: "node", target: "node20", logLevel: "warning" };

rmSync("dist", { recursive: true, force: true });

const command = {
  ...common,
  outdir: "dist",
  format: "cjs",
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  // The raw text of a template cannot be escaped, and that of a string can.
  supported: { "template-literal": false },
  define: {
    "import.meta.url": "MODULE_URL",
    MICROMARK_COPY: '"./micromark.js"',
    PACKED: JSON.stringify(Object.keys(PACKED)),
    BUILD: JSON.stringify({ version: JSON.parse(manifest).version, id: hash.digest("hex").slice(0, 16) }),
  },
};

// CommonJS starts in three quarters of the time that ES modules take.
const banner = { js: '"use strict"; const MODULE_URL = require("node:url").pathToFileURL(__filename).href;' };
buildSync({ ...command, banner, entryPoints: { cli: "src/cli/launch.ts", worker: "src/cli/worker.ts" } });
buildSync({
  ...command,
  banner,
  entryPoints: ["src/cli/main.ts"],
  define: { ...command.define, MICROMARK_COPY: "undefined" },
});
writeFileSync("dist/package.json", '{ "type": "commonjs" }\n');

for (const [name, contents] of Object.entries(PACKED)) {
  const outfile = `dist/packages/${name}.js`;
  const { metafile } = buildSync({
    ...command,
    packages: "bundle",
    stdin: { contents, resolveDir: "." },
    outdir: undefined,
    outfile,
    metafile: true,
  });
  const folders = new Set(Object.keys(metafile.inputs).flatMap((path) => /^.*node_modules\/[^/]+/.exec(path) ?? []));
  const licences = [...folders].flatMap((folder) =>
    readdirSync(folder)
      .filter((file) => /^licen[cs]e/i.test(file))
      .map((file) => `==== ${basename(folder)}\n\n${readFileSync(`${folder}/${file}`, "utf8")}`),
  );
  writeFileSync(`dist/packages/${name}-licences.txt`, licences.join("\n"));
}

// The launcher reads these files as bytes, and calls the function that each one is.
for (const path of ["dist/main.js", ...Object.keys(PACKED).map((name) => `dist/packages/${name}.js`)]) {
  // esbuild has escaped all but regular expressions.
  const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const ascii = readFileSync(path, "utf8").replace(/[\u0080-\uffff]/g, escaped);
  // Workers and the library require this copy.
  if (path.endsWith("micromark.js")) writeFileSync("dist/micromark.js", ascii);
  writeFileSync(path, `(function (require, module, __filename) {${ascii}\n})`);
}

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
