// Bundles the page and its worker into dist/playground/. Run by `npm run build`, on Node.
import fs from "node:fs";
import { join } from "node:path";
import { type BuildOptions, build, type Metafile, type Plugin } from "esbuild";

const [SOURCE, OUT] = ["src/playground", "dist/playground"];
const { dependencies } = JSON.parse(fs.readFileSync("package.json", "utf8")) as { dependencies: object };

/** The page decodes files itself, and has no paths to match. */
const NODE_ONLY = ["iconv-lite", "picomatch"];
const PACKAGES = Object.keys(dependencies).filter((name) => !NODE_ONLY.includes(name));

/** The packages that a file names in a string, or whose names a template in it starts. */
function packagesIn(source: string): string[] {
  const code = source.replace(/^import [^;]*;/gm, "");
  const strings = Array.from(code.matchAll(/"([\w@/.-]+)"/g), ([, text]) => text!);
  const prefixes = Array.from(code.matchAll(/`([\w@/.-]+)\$\{/g), ([, text]) => text!);
  return [
    ...strings.filter((text) => PACKAGES.some((name) => text === name || text.startsWith(`${name}/`))),
    ...PACKAGES.filter((name) => prefixes.some((prefix) => name.startsWith(prefix))),
  ];
}

/** Packages are loaded on first use, through `createRequire`. Here that becomes a table, which is just as lazy. */
function lazyPackages(folders: RegExp): Plugin {
  const files = (fs.readdirSync("src", { recursive: true }) as string[]).filter(
    (file) => folders.test(file) && file.endsWith(".ts"),
  );
  const names = new Set(files.flatMap((file) => packagesIn(fs.readFileSync(join("src", file), "utf8"))));
  const table = [...names].map((name) => `"${name}": () => require("${name}")`);
  const contents = `const table = { ${table.join(", ")} }; export const createRequire = () => (name) => table[name]();`;
  return {
    name: "lazy-packages",
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /^node:module$/ }, ({ path }) => ({ path, namespace: "lazy" }));
      onLoad({ filter: /./, namespace: "lazy" }, () => ({ contents, resolveDir: "." }));
    },
  };
}

const common = {
  bundle: true,
  minify: true,
  metafile: true,
  platform: "browser",
  target: "es2022",
  outdir: OUT,
  legalComments: "none",
  logLevel: "warning",
  define: { "import.meta.url": '""' },
  alias: { "node:vm": `./${SOURCE}/worker/vm.ts`, "node:crypto": `./${SOURCE}/worker/crypto.ts` },
} satisfies BuildOptions;

function licences(metafiles: readonly Metafile[]): string {
  const used = metafiles.flatMap(({ outputs }) => Object.values(outputs).flatMap(({ inputs }) => Object.keys(inputs)));
  const folders = new Set(used.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const byText = new Map<string, string[]>();
  for (const folder of [...folders].sort()) {
    const { name, license } = JSON.parse(fs.readFileSync(join(folder, "package.json"), "utf8"));
    const files = fs.readdirSync(folder).filter((file) => /^(?:licen[cs]e|notice)/i.test(file));
    const text = files.map((file) => fs.readFileSync(join(folder, file), "utf8").trim()).join("\n\n") || `${license}`;
    byText.set(text, [...(byText.get(text) ?? []), name]);
  }
  const sections = [...byText].map(([text, names]) => `==== ${names.join(", ")}\n\n${text}\n`);
  return ["This page contains the following packages, under these licences.\n", ...sections].join("\n");
}

const results = await Promise.all([
  build({
    ...common,
    entryPoints: [`${SOURCE}/page.css`, { in: `${SOURCE}/index.ts`, out: "page" }],
    plugins: [lazyPackages(/^(?:document|report)\b/)],
    loader: { ".woff2": "dataurl", ".woff": "empty", ".ttf": "empty" },
  }),
  // The page makes its workers from the text of this function.
  build({
    ...common,
    entryPoints: { checker: `${SOURCE}/worker/index.ts` },
    plugins: [lazyPackages(/^(?!(?:document|report|lsp|playground|cli|library)\b)/)],
    inject: [`${SOURCE}/worker/buffer.ts`],
    banner: { js: "function checker() {" },
    footer: { js: "}" },
  }),
]);
fs.copyFileSync(`${SOURCE}/index.html`, `${OUT}/index.html`);
fs.writeFileSync(`${OUT}/stepcheck-licences.txt`, licences(results.map(({ metafile }) => metafile)));
