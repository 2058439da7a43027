// The command line. Each command's code loads only when it runs.
import { Command, Option } from "commander";
import { DEFAULT_SEED } from "../check/outcome.js";
import { FORMATS } from "../report/formats.js";
import { repeated, seconds, shard, wholeNumber } from "./arguments.js";
import { VERSION } from "./build.js";
import { check } from "./commands/check.js";

const DEFAULT_TIMEOUT = 60;

const examples = (...lines: string[]): string =>
  `\nExamples:\n${lines.map((line) => `  stepcheck ${line}`).join("\n")}`;

function exitingWith<Args extends unknown[]>(
  run: (...args: Args) => Promise<number>,
): (...args: Args) => Promise<void> {
  return async (...args) => {
    process.exitCode = await run(...args);
  };
}

function withReadingOptions(command: Command): Command {
  return command
    .optionsGroup("Reading and checking:")
    .option("--macros <file>", "read LaTeX macros from this file; may be repeated", repeated)
    .option("--seed <n>", "the seed of the test points", wholeNumber(0, 2 ** 32 - 1), DEFAULT_SEED)
    .option("--config <file>", "use this config file, not the nearest stepcheck.config.json")
    .option("--root <folder>", "let \\input reach anywhere in this folder")
    .option("--timeout <seconds>", "give up on a step after this long", seconds, DEFAULT_TIMEOUT);
}

function withRunOptions(command: Command): Command {
  return withReadingOptions(command)
    .option("--jobs <n>", "worker threads (default: one a core, at most 8)", wholeNumber(1, 256))
    .option("--no-cache", "neither read nor write the cache");
}

const withPaths = (command: Command): Command =>
  command.argument("[path...]", "files, folders, or - for standard input (default: the config file's paths)");

const modeOption = (otherwise = "as the config file says, or else by a guess"): Option =>
  new Option("--as <command>", `read every file as this command does (default: ${otherwise})`).choices([
    "check",
    "audit",
  ]);

function withReport(command: Command): Command {
  return withPaths(command)
    .addOption(new Option("--format <format>", "the kind of report").choices(Object.keys(FORMATS)).default("text"))
    .option("-o, --output <file>", "write to this file")
    .option("--sarif <file>", "write a SARIF report to this file as well")
    .option("--strict", "fail on a warning too, such as a conditional step in a note")
    .option("--baseline <file>", "report only the findings that are not in this file")
    .option("--no-baseline", "report the findings in the config file's baseline too")
    .addOption(
      new Option("--write-baseline <file>", "record today's findings in this file").conflicts(["baseline", "watch"]),
    )
    .addOption(modeOption("as the config file says, or else as this command does"))
    .option("-v, --verbose", "show every step, not only the findings")
    .addOption(
      new Option("--changed", "the paths have changed: check the project's inputs that read them").conflicts("watch"),
    )
    .option("--watch", "run again whenever an input changes")
    .option("--shard <i/n>", "take every nth file, starting from the ith", shard);
}

const REPORT_ONLY = ["format", "watch", "shard", "strict", "verbose", "baseline", "writeBaseline", "sarif", "changed"];

const annotateOption = (description: string): Option => new Option("--annotate", description).conflicts(REPORT_ONLY);

function addChecking(root: Command): void {
  withReport(root.command("check"))
    .summary("check derivation files")
    .description("Check derivation files. Every displayed relation is a claim, and only directives give context.")
    .addOption(annotateOption("print the file with a `by` line for each step whose transform can be named"))
    .addOption(new Option("--write", "with --annotate, change the file itself").conflicts("output"))
    .addHelpText(
      "after",
      examples(
        "check derivations",
        "check put.md --watch",
        "check put.md --annotate --write",
        "check . --format sarif -o out.sarif",
      ),
    )
    .action(
      exitingWith(async (paths, options) =>
        options.annotate || options.write
          ? (await import("./commands/annotate.js")).annotateDerivation(paths, options)
          : check(paths, "check", options),
      ),
    );

  withReport(root.command("audit"))
    .summary("find the typos in notes that were not written for stepcheck")
    .description("Check notes that were not written for stepcheck, inferring the context from the text.")
    .addOption(annotateOption("print the note with the inferred directives, to start a derivation file"))
    .addHelpText("after", examples("audit notes", "audit main.tex --macros defs.sty", "audit a.md --annotate -o b.md"))
    .action(
      exitingWith(async (paths, options) =>
        options.annotate
          ? (await import("./commands/annotate.js")).annotate(paths, options)
          : check(paths, "audit", options),
      ),
    );
}

function addInspecting(root: Command): void {
  root
    .command("explain")
    .description("show how a step was read, what was assumed, and the evidence; or describe a rule")
    .argument("<file:line|rule>", "where the step is, or the name of a rule")
    .addOption(modeOption())
    .addHelpText("after", examples("explain put.md:23", "explain near-miss"))
    .action(
      exitingWith(async (location, options) => (await import("./commands/explain.js")).explain(location, options)),
    );

  root
    .command("derive")
    .description("apply a transform to a formula, and print the next line once it is checked")
    .argument("<latex>", "the formula; one that starts with a minus sign goes last, after --")
    .argument("[file]", "a derivation that gives the context: at its end, or at FILE:LINE")
    .requiredOption("--by <transform>", "what would follow `by`; may be repeated", repeated)
    .option("--given <directive>", "a directive, such as 'assume T > 0'; may be repeated", repeated)
    .addHelpText(
      "after",
      examples("derive 'x^2 + 6x' --by 'complete the square'", "derive '\\mathcal{A}' put.md:80 --by 'apply (2)'"),
    )
    .action(
      exitingWith(async (latex, file, options) => (await import("./commands/derive.js")).derive(latex, file, options)),
    );

  root
    .command("eval")
    .description("evaluate a defined symbol or a named result")
    .argument("<file>", "the derivation; FILE:LINE where sections define the name differently")
    .argument("<name>", "a symbol, a call such as f(2), or the name of a result")
    .option("--at <values>", "the values of its parameters; may be repeated", repeated)
    .addOption(modeOption())
    .addHelpText("after", examples("eval put.md U_0 --at 'K=100, T=0.5, sigma=0.2'", "eval put.md:80 d_1 --at x=1"))
    .action(
      exitingWith(async (file, name, options) => (await import("./commands/eval.js")).evaluate(file, name, options)),
    );
}

function addWriting(root: Command): void {
  withPaths(root.command("fix"))
    .description("print the verified corrections as a diff, or apply them")
    .option("--write", "apply them; ambiguous fixes and recorded errata are left alone")
    .addOption(modeOption())
    .addHelpText("after", examples("fix put.md", "fix notes --write"))
    .action(exitingWith(async (paths, options) => (await import("./commands/fix.js")).fix(paths, options)));

  const to = new Option("--to <format>", "the kind of sheet (default: by the output's extension, or html)");
  withPaths(root.command("sheet"))
    .description("write the corrected formula sheet")
    .addOption(to.choices(["html", "latex", "markdown"]))
    .option("-o, --output <file>", "write to this file")
    .option("--title <text>", "the title of the sheet")
    .addOption(modeOption())
    .addHelpText("after", examples("sheet derivations --to html -o sheet.html", "sheet notes.md -o sheet.tex"))
    .action(exitingWith(async (paths, options) => (await import("./commands/sheet.js")).sheet(paths, options)));
}

function addCertifying(root: Command): void {
  withPaths(root.command("prove"))
    .description("write a certificate for each derivation")
    .requiredOption("-o, --output <folder>", "where the certificates go")
    .addHelpText("after", examples("prove derivations -o proofs"))
    .action(exitingWith(async (paths, options) => (await import("./commands/prove.js")).prove(paths, options)));

  root
    .command("replay")
    .description("check certificates again, without search")
    .argument("<folder>", "a folder of certificates, or one of them")
    .option("--covers <path>", "fail unless there is exactly one for each derivation here; may be repeated", repeated)
    .addHelpText("after", examples("replay proofs", "replay proofs --covers derivations"))
    .action(exitingWith(async (folder, options) => (await import("./commands/replay.js")).replay(folder, options)));
}

function addServing(root: Command): void {
  const lsp = root
    .command("lsp")
    .description("serve the Language Server Protocol on standard input and output")
    .addOption(modeOption())
    // Clients add these unasked.
    .addOption(new Option("--stdio").hideHelp())
    .addOption(new Option("--clientProcessId <pid>").hideHelp())
    .action(exitingWith(async (options) => (await import("./commands/lsp.js")).lsp(options)));
  // The server has its own threads and memory. Scripts that pass these to every command may do so here too.
  for (const flags of ["--no-cache", "--jobs <n>"]) lsp.addOption(new Option(flags).hideHelp());
  withReadingOptions(lsp);

  root
    .command("playground")
    .description("write a web page that checks notes in the browser, as static files")
    .requiredOption("-o, --output <folder>", "where the files go")
    .addHelpText("after", examples("playground -o site"))
    .action(exitingWith(async (options) => (await import("./commands/playground.js")).playground(options)));
}

export function program(): Command {
  const root = new Command("stepcheck")
    .description("A type checker for derivations: LaTeX in, a verdict on every step out.")
    .version(VERSION)
    .exitOverride()
    .showHelpAfterError("(add --help for usage)")
    .addHelpText("after", examples("audit lecture.tex", "check derivations", "explain put.md:23", "fix put.md --write"))
    .addHelpText("after", "\nExit status: 0 all is well, 1 something was found, 2 wrong usage or unreadable input.");
  for (const add of [addChecking, addInspecting, addWriting, addCertifying]) add(root);
  for (const command of root.commands) withRunOptions(command);
  addServing(root);
  return root;
}
