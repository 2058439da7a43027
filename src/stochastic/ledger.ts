import type { Expr } from "../expr/expr.js";
import { attempt, Budget } from "../expr/limits.js";
import { scopeFor } from "../kernel/index.js";
import type { Scope as KernelScope } from "../kernel/scope.js";

const MAX_TERMS = 20_000;
const MAX_QUERY_WORK = 60_000;
const MAX_WORK = 3_000_000;

export type Transform = "expectation" | "change of measure" | "reflection" | "Itô's rule";

/** What lowering one claim has used and learnt. */
export class Ledger {
  readonly transforms = new Set<Transform>();
  readonly theorems = new Set<string>();
  /** The x of each P(X \in dx). */
  readonly elements = new Set<string>();
  /** The variables that a limit sends to infinity. */
  readonly unbounded = new Set<string>();
  readonly decisions = new Map<KernelScope, Map<string, boolean | undefined>>();
  readonly budget = new Budget(MAX_TERMS, "terms in an expectation");
  private readonly query = new Budget(MAX_QUERY_WORK, "term operations");
  private readonly work = new Budget(MAX_WORK, "term operations in an expectation");
  /** A dynamics with jumps is written with no t-. */
  omitsLeftLimits = false;
  private root?: KernelScope;
  private names = 0;

  constructor(
    public facts: readonly Expr[],
    /** Both sides of the claim are probabilities of points, which can only be meant as densities. */
    public comparesDensities = false,
  ) {}

  /** A symbol that no author writes. */
  fresh(letter: string): string {
    return `${letter}_{\\langle ${++this.names}\\rangle}`;
  }

  /** The kernel's scope with no facts. Those made from it share their work. */
  get kernel(): KernelScope {
    this.root ??= scopeFor([], this.query);
    return this.root;
  }

  /** A question to the kernel. One that is too hard has no answer; too many of them end the lowering. */
  ask<T>(question: () => T): T | undefined {
    this.query.spent = 0;
    const answer = attempt(question);
    this.work.spend(this.query.spent);
    return answer;
  }

  /** Takes over what a ledger that started from these facts has recorded. */
  absorb(other: Entries): void {
    if (other.facts.length > this.facts.length) this.facts = other.facts;
    for (const transform of other.transforms) this.transforms.add(transform);
    for (const theorem of other.theorems) this.theorems.add(theorem);
    for (const element of other.elements) this.elements.add(element);
    this.names = Math.max(this.names, other.names);
  }

  get entries(): Entries {
    const { facts, transforms, theorems, elements, names } = this;
    return { facts, transforms, theorems, elements, names };
  }
}

export interface Entries extends Pick<Ledger, "facts" | "transforms" | "theorems" | "elements"> {
  readonly names: number;
}
