import type { Block, MacroMeaning } from "../document.js";
import { hasPackageTable } from "../packages/index.js";
import { packageMark } from "./conditionals.js";
import { builtin, type Definition } from "./definitions.js";
import type { Branch } from "./input.js";

interface Group {
  /** `{`, or the name of an environment. */
  readonly kind: string;
  readonly outer: Map<string, MacroMeaning | undefined>;
}

/** TeX itself stops at 255. */
const MAX_GROUPS = 255;

/** The macros in force as a document is read. Each change is told to the later stages as a block. */
export class Macros {
  /** Grows with every change. */
  version = 0;
  private readonly meanings = new Map<string, MacroMeaning>();
  private readonly groups: Group[] = [];
  private readonly definedIn = new Map<string, Branch>();

  constructor(private readonly blocks: Block[]) {}

  get(name: string): MacroMeaning | undefined {
    return this.meanings.get(name);
  }

  /** `branch` is the undecided conditional that the definition stands in. */
  define({ name, meaning, global }: Definition, branch?: Branch): void {
    const before = this.meanings.get(name);
    const group = this.groups.at(-1);
    if (global) for (const { outer } of this.groups) outer.delete(name);
    else if (group && !group.outer.has(name)) group.outer.set(name, before);
    const isSwitch = meaning.builtin && meaning.latex.startsWith("\\if");
    const hasRival = branch && before && (isSwitch || (branch.second && this.definedIn.get(name) === branch));
    if (branch && !branch.second) this.definedIn.set(name, branch);
    if (!hasRival || before.latex === meaning.latex) this.set(name, meaning);
    else if (isSwitch) this.set(name, builtin("\\if@undecided"));
    else this.set(name, { ...meaning, problem: "has two definitions, under a condition that cannot be decided" });
  }

  /** Notes that a package is loaded, as LaTeX does, if that changes what a command means. */
  load(name: string): void {
    if (hasPackageTable(name) && !this.meanings.has(packageMark(name)))
      this.set(packageMark(name), { arity: 0, latex: "" });
  }

  private set(name: string, meaning: MacroMeaning): void {
    this.version++;
    this.meanings.set(name, meaning);
    this.blocks.push({ kind: "macro", name, ...meaning });
  }

  open(kind: string): void {
    if (this.groups.length >= MAX_GROUPS) this.groups.shift();
    this.groups.push({ kind, outer: new Map() });
  }

  /** Ends the innermost group of this kind. A stray brace ends no environment. */
  close(kind: string): void {
    const at = this.groups.findLastIndex((group) => group.kind === kind || kind === "{");
    if (this.groups[at]?.kind !== kind) return;
    for (const { outer } of this.groups.splice(at).reverse()) {
      for (const [name, meaning] of outer) this.set(name, meaning ?? builtin(name));
    }
  }

  /** The name of the innermost environment. */
  get environment(): string | undefined {
    return this.groups.findLast(({ kind }) => kind !== "{")?.kind;
  }
}
