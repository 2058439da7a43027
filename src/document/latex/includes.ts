// The commands that read another file.
import type { Request } from "../host.js";
import { enclosed, mandatory } from "../tex/arguments.js";
import { spellTokens } from "../tex/input.js";
import type { SourceInput, SourceToken } from "../tex/source.js";

export interface Inclusion extends Request {
  /** The folder that its own includes start from. */
  readonly folder?: string;
  /** The name of a package or a class, which need not be a local file. */
  readonly package?: string;
  readonly options?: readonly string[];
}

const FILES = /^\\(?:input|include|subfile|subfileinclude|includestandalone|InputIfFileExists)$/;
const IMPORTS = /^\\(?:sub)?(?:import|inputfrom|includefrom)$/;
const PACKAGES: Readonly<Record<string, string>> = {
  "\\usepackage": "*.sty",
  "\\RequirePackage": "*.sty",
  "\\RequirePackageWithOptions": "*.sty",
  "\\usetheme": "beamertheme*.sty",
  "\\documentclass": "*.cls",
  "\\LoadClass": "*.cls",
  "\\LoadClassWithOptions": "*.cls",
};

export const isIncluder = (text: string): boolean =>
  FILES.test(text) || IMPORTS.test(text) || Object.hasOwn(PACKAGES, text);

const within = (folder: string | undefined, path: string): string =>
  folder && path[0] !== "/" ? `${folder.replace(/\/$/, "")}/${path}` : path;

/** TeX adds `.tex` to a name, and failing that takes the name as it is. */
function spellings(name: string): string[] {
  if (/\.(?:tex|sty|tikz|pgf|ltx|def|cls|inc|txt|bbl|pdf_tex)$/.test(name)) return [name];
  return /\.\w+$/.test(name) ? [`${name}.tex`, name] : [`${name}.tex`];
}

/** `\input file` needs no braces. */
function bareName(input: SourceInput): SourceToken[] {
  const taken: SourceToken[] = [];
  while (/^[\w./-]$/.test(input.peek()?.text ?? "") && !(taken.length > 0 && input.peek()!.space))
    taken.push(input.take()!);
  return taken;
}

/** Takes the arguments of `call`. `expanded` gives the text of a name with its macros expanded. */
export function inclusionsOf(
  input: SourceInput,
  call: SourceToken,
  expanded: (tokens: readonly SourceToken[]) => string,
  from: { readonly folder?: string; readonly options?: readonly string[] },
): Inclusion[] {
  const name = (): string =>
    expanded(call.text === "\\input" && input.peek()?.text !== "{" ? bareName(input) : mandatory(input, call))
      .replace(/^\\subfix\{(.*)\}$/, "$1")
      .replace(/\\_/g, "_")
      .replaceAll('"', "");
  const near = (targets: string[]): string[] => [
    ...new Set([...targets.map((one) => within(from.folder, one)), ...targets]),
  ];
  input.takeIf("*");
  const given = spellTokens(enclosed(input, call) ?? []).split(",");
  const pattern = PACKAGES[call.text];
  if (pattern) {
    const options = call.text.endsWith("WithOptions") ? (from.options ?? []) : given;
    return name()
      .split(",")
      .map((one) => one.trim().replace(/\.(?:sty|cls)$/, ""))
      .map((one) => ({
        targets: near([pattern.replace("*", () => one)]),
        required: false,
        macrosOnly: true,
        package: one,
        options,
      }));
  }
  if (IMPORTS.test(call.text)) {
    const folder = call.text.startsWith("\\sub") ? within(from.folder, name()) : name();
    return [{ targets: spellings(name()).map((one) => within(folder, one)), required: true, folder }];
  }
  const targets = near(spellings(name()));
  if (/^\.tex$|#/.test(targets.at(-1)!)) return [];
  const folder = call.text.startsWith("\\subfile") ? targets[0]!.replace(/[^/]*$/, "") : from.folder;
  // A macro that includes something other than LaTeX text places a figure, which is often built and not kept.
  const isFigure = call.expanded && !targets.at(-1)!.endsWith(".tex");
  return [{ targets, required: !isFigure && !/Exists|standalone/.test(call.text), folder }];
}
