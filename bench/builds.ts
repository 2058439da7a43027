// The builds under test, each run as a user runs it: a new process each time.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

export interface Build {
  readonly name: string;
  readonly cli: string;
}

export interface Run {
  readonly ms: number;
  /** Of all threads. */
  readonly processorMs: number;
  readonly megabytes: number;
  readonly stdout: string;
  /** When the first output came. */
  readonly firstMs: number;
}

export const THIS_BUILD: Build = { name: "this build", cli: resolve("dist/cli.js") };

/** Workers load this too, and the figures are the whole process's, so the last line counts. */
const REPORT_USAGE = `process.on("exit", () => require("fs").writeSync(2, "\\nUSAGE " + JSON.stringify(process.resourceUsage()) + "\\n"));`;

export class Workbench {
  readonly folder = fs.mkdtempSync(join(tmpdir(), "stepcheck-bench-"));
  private readonly usage = this.file("usage.cjs", REPORT_USAGE);

  file(name: string, text: string): string {
    fs.writeFileSync(join(this.folder, name), text);
    return join(this.folder, name);
  }

  /** Builds a commit of this repository. It gets packages of its own only if it needs one that is not installed. */
  build(commit: string): Build {
    const run = (cwd: string, program: string, ...args: string[]): string =>
      execFileSync(program, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] }).trim();
    const name = run(".", "git", "rev-parse", "--short", "--verify", `${commit}^{commit}`);
    const [archive, root] = [join(this.folder, `${name}.tar`), join(this.folder, name)];
    fs.mkdirSync(root);
    run(".", "git", "archive", "-o", archive, name);
    run(root, "tar", "-xf", archive);
    const locked = (folder: string): [string, { version?: string }][] =>
      Object.entries(JSON.parse(fs.readFileSync(join(folder, "package-lock.json"), "utf8")).packages);
    const installed = new Map(locked(".").map(([path, { version }]) => [path, version]));
    if (locked(root).every(([path, { version }]) => path === "" || installed.get(path) === version))
      fs.symlinkSync(resolve("node_modules"), join(root, "node_modules"), "junction");
    else run(root, "npm", "ci", "--include=dev", "--ignore-scripts");
    run(root, process.execPath, "esbuild.config.js");
    return { name, cli: join(root, "dist/cli.js") };
  }

  async node(...args: string[]): Promise<Run> {
    // Reading extra certificates slows every start of Node, which would flatter the ratio to `node -e 0`.
    const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, STEPCHECK_CACHE: join(this.folder, "cache") };
    const started = performance.now();
    const child = spawn(process.execPath, ["--require", this.usage, ...args], { cwd: this.folder, env });
    let [stdout, stderr, firstMs] = ["", "", Number.NaN];
    child.stdout.setEncoding("utf8").on("data", (text: string) => {
      if (stdout === "") firstMs = performance.now() - started;
      stdout += text;
    });
    child.stderr.setEncoding("utf8").on("data", (text: string) => {
      stderr += text;
    });
    const [status] = await once(child, "close");
    const ms = performance.now() - started;
    const usage = [...stderr.matchAll(/^USAGE (.*)/gm)].at(-1);
    if (!usage || (status > 1 && stdout === "")) throw new Error(`node ${args.join(" ")} failed: ${stderr}`);
    const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(usage[1]!) as NodeJS.ResourceUsage;
    return { ms, processorMs: (userCPUTime + systemCPUTime) / 1000, megabytes: maxRSS / 1024, stdout, firstMs };
  }

  uncached({ cli }: Build, ...args: string[]): Promise<Run> {
    return this.node(cli, ...args, "--no-cache");
  }

  remove(): void {
    fs.rmSync(this.folder, { recursive: true });
  }
}
