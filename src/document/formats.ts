// Which reader a file needs, and what to tell the owner of one that has none.
import type { Document } from "./document.js";
import type { Syntax } from "./host.js";

const BY_EXTENSION: readonly (readonly [RegExp, Syntax | "notebook"])[] = [
  [/\.ipynb$/i, "notebook"],
  [/\.(?:tex|ltx|latex|sty|cls|rnw|rtex)$/i, "latex"],
  [/\.(?:md|markdown|mdx|myst|qmd|rmd|rmarkdown|jmd)$/i, "markdown"],
  [/\.(?:rst|rest)$/i, "rst"],
  [/\.typ$/i, "typst"],
];

const CONFIGURATIONS: readonly (readonly [RegExp, Syntax])[] = [
  [/\.ya?ml$/i, "yaml"],
  [/\.(?:[mc]?[jt]s|jsonc?|py|toml)$/i, "script"],
  [/\.(?:html?|hbs|liquid)$/i, "mathjax"],
];

/** What a folder is searched for. */
export const EXTENSIONS: readonly string[] = [
  "md",
  "markdown",
  "mdx",
  "qmd",
  "Rmd",
  "tex",
  "Rnw",
  "ipynb",
  "rst",
  "typ",
];

export function formatOf(path: string, text: string): Document["format"] {
  const known = BY_EXTENSION.find(([pattern]) => pattern.test(path))?.[1];
  if (known) return known as Document["format"];
  if (/^\s*\{\s*"(?:cells|metadata|nbformat)"/.test(text)) return "notebook";
  if (/^\\(?:documentclass|begin\{document\}|section\*?\{)/m.test(text)) return "latex";
  if (/^\.\. math::|:math:`/m.test(text)) return "rst";
  return /^#(?:set|let|import|show) /m.test(text) ? "typst" : "markdown";
}

/** How a file that is read for its macros is written. */
export function syntaxOfMacros(path: string): Syntax | "notebook" {
  return [...BY_EXTENSION, ...CONFIGURATIONS].find(([pattern]) => pattern.test(path))?.[1] ?? "latex";
}

const pandoc = (name: string): string =>
  `convert it with \`pandoc ${name} -o ${name.replace(/\.\w+$/, "")}.md\`, and check that`;

const REFUSALS: readonly (readonly [extensions: RegExp, what: string, advice: (name: string) => string])[] = [
  [
    /\.(?:pdf|ps|dvi|djvu)$/i,
    "a PDF or the like keeps no formula as text",
    () => "check its LaTeX source, or convert it to Markdown with a tool that recognises maths",
  ],
  [/\.docx$/i, "Word files are not read", pandoc],
  [
    /\.(?:doc|pages)$/i,
    "word processors' files are not read",
    () => "save it as .docx, convert that with `pandoc FILE.docx -o FILE.md`, and check the result",
  ],
  [/\.(?:odt|rtf|epub|textile|dbk|(?:media)?wiki)$/i, "this format is not read", pandoc],
  [/\.(?:lyx|tm)$/i, "this format is not read", () => "export it as LaTeX, and check that"],
  [
    /\.(?:adoc|asciidoc|ptx|xml|nb|mw|mlx|pptx?|odp|key|xlsx?|ods)$/i,
    "this format is not read",
    () => "export it as Markdown or LaTeX, and check that",
  ],
  [
    /\.(?:png|jpe?g|gif|svg|tiff?|webp|heic)$/i,
    "pictures are not read",
    () => "type the formulas in Markdown or LaTeX, and check that",
  ],
  [/\.(?:zip|tar|t?gz|bz2|xz|7z)$/i, "archives are not read", () => "unpack it, and check the folder"],
];

const SIGNATURES: readonly (readonly [start: string, extension: string])[] = [
  ["%PDF-", ".pdf"],
  ["PK\x03\x04", ".zip"],
  ["\xd0\xcf\x11\xe0", ".doc"],
  ["{\\rtf", ".rtf"],
  ["\x89PNG", ".png"],
];

/** Why a file cannot be checked and what to do, by its name or else by its first bytes. */
export function refusalOf(path: string, start = ""): string | undefined {
  const kind = SIGNATURES.find(([signature]) => start.startsWith(signature))?.[1];
  const refusal = [path, kind ?? ""].flatMap((name) => REFUSALS.filter(([extensions]) => extensions.test(name)))[0];
  return refusal && `${refusal[1]}; ${refusal[2](path.replace(/^.*\//, "") || "FILE")}`;
}

/** A file of an unknown kind is read as Markdown. If its maths is not written that way, it must not pass for checked. */
export function refusalOfUnknown(path: string, text: string, hasFormulas: boolean): string | undefined {
  if (!/\.[A-Za-z]\w*$/.test(path) || /\.te?xt$/i.test(path) || BY_EXTENSION.some(([pattern]) => pattern.test(path)))
    return undefined;
  if (/<math[\s>]|class="katex/.test(text))
    return "its formulas are already typeset; check the source that it was built from";
  return hasFormulas
    ? undefined
    : `this format is not read, and it has no formula in LaTeX; convert it to one of .${EXTENSIONS.join(", .")}, as pandoc can`;
}
