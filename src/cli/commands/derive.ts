import { nextLine } from "../../derive/next.js";
import type { Block, Document } from "../../document/document.js";
import { Undecided } from "../../expr/limits.js";
import { readDerivation } from "../../parse/derivation.js";
import { splitLocation } from "../arguments.js";
import { EXIT, tell, UserError } from "../errors.js";
import { readOne } from "../inputs.js";
import { emit } from "../output.js";
import { guarded, type RunOptions } from "../pipeline.js";

export interface DeriveOptions extends RunOptions {
  readonly by: readonly string[];
  readonly given?: readonly string[];
}

const TYPED = "the command line";

/** The blocks of a file before a line, or all of them. */
function contextFile(location: string | undefined, options: RunOptions): Document {
  if (location === undefined) return { path: TYPED, format: "markdown", sources: new Map(), blocks: [], notices: [] };
  const { path, line } = splitLocation(location);
  const document = readOne(path, options);
  const lines = document.sources.get(document.path)!.split("\n");
  if (line !== undefined && (line < 1 || line > lines.length)) throw new UserError(`${path} has no line ${line}`);
  const end = line === undefined ? Infinity : lines.slice(0, line - 1).join("\n").length;
  const cut = document.blocks.findIndex(
    (block) =>
      "excerpt" in block &&
      block.excerpt.path === document.path &&
      block.excerpt.start + block.excerpt.text.length > end,
  );
  const blocks = cut < 0 ? document.blocks : document.blocks.slice(0, cut);
  // These speak of the display that was cut off.
  const last = blocks.findLastIndex((block) => block.kind === "math" && block.display);
  const isRemark = (block: Block): boolean =>
    block.kind === "directive" && /^\s*(?:by|given|erratum|result|skip)\b/.test(block.excerpt.text);
  return { ...document, blocks: blocks.filter((block, i) => i < last || !isRemark(block)) };
}

/** The file, followed by the directives and a step from the formula, so that it is read as any other step is. */
function withTypedStep(document: Document, directives: readonly string[], latex: string): Document {
  const lines = [...directives, `${latex} = 0`];
  const blocks = lines.map((text, i): Block => {
    const excerpt = { path: TYPED, text, start: lines.slice(0, i).join("\n").length + Math.min(i, 1) };
    return i < directives.length ? { kind: "directive", excerpt } : { kind: "math", display: true, excerpt };
  });
  return {
    ...document,
    sources: new Map(document.sources).set(TYPED, lines.join("\n")),
    blocks: [...document.blocks, ...blocks],
  };
}

export async function derive(latex: string, location: string | undefined, options: DeriveOptions): Promise<number> {
  if (latex.trim() === "") throw new UserError("there is no formula to start from");
  const directives = [...(options.given ?? []), `by ${options.by.join(" then ")}`];
  const document = withTypedStep(contextFile(location, options), directives, latex.trim());
  return guarded(document.path, options, () => {
    const whole = readDerivation(document);
    const links = whole.steps.filter(({ span, display }) => span.path === TYPED && display !== undefined);
    // A chain goes on from its last side.
    const { steps, notices } =
      links.length > 1
        ? readDerivation(withTypedStep(contextFile(location, options), directives, links.at(-1)!.lhs.text))
        : whole;
    const fault = notices.find(({ span }) => span.path === TYPED);
    if (fault) throw new UserError(fault.message);
    const work = steps.findLast(({ span, display }) => span.path === TYPED && display !== undefined)?.work;
    if (work?.kind !== "claim" || !("lhs" in work.task))
      throw new UserError(`the formula could not be read${work && "reason" in work ? `: ${work.reason}` : ""}`);
    if (!work.task.hints) throw new UserError("--by needs the name of a transform, such as 'complete the square'");
    try {
      const { latex: next, outcome, assumed } = nextLine(work.task, options.seed);
      emit(`${next}\n`);
      tell(`${outcome.verdict}${assumed.length > 0 ? `, where ${assumed.join(", ")}` : ""}`);
      return EXIT.ok;
    } catch (error) {
      if (!(error instanceof Undecided)) throw error;
      tell(`error: ${error.message}`);
      return EXIT.findings;
    }
  });
}
