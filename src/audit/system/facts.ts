// What the note has stated so far, indexed by the names in it.
import { type Definition, definitionIn } from "../instance/definitions.js";
import { type Equality, withoutPrimes } from "../instance/model.js";
import { boundBy, freeNames, type Term } from "../skeleton/term.js";
import { type Equation, equalityOf, type Side } from "./equation.js";

/** How a fact was got from the equation that the note states. */
export type Move = "as stated" | "differentiated" | "stationary" | "shifted" | "eigenvalue";

export interface Fact extends Equality {
  readonly equation: Equation;
  /** The sides that it equates, if it is as stated. */
  readonly sides: readonly [Side, Side] | undefined;
  readonly move: Move;
  readonly definition: Definition | undefined;
  /** The unknowns of each side. */
  readonly unknowns: readonly (readonly string[])[];
  /** It gives a name a number. */
  readonly isValue: boolean;
  readonly serial: number;
}

/** Running indices are alike whatever their letter, and a function is one unknown whatever its arguments. */
export function unknownOf(name: Term): string {
  const stem = withoutPrimes(name.name);
  return name.count === 0 ? stem : `${stem}[${name.indices.map(({ key }) => key.replace(/\b[j-l]\b/g, "i"))}]`;
}

export const familyOf = (unknown: string): string => unknown.replace(/\[.*/, "");

export function unknownsIn(side: Term): string[] {
  const found = new Set<string>();
  const visit = (term: Term, bound: readonly string[]): void => {
    const variable = boundBy(term);
    if (term.op === "name" && bound.includes(term.key)) return;
    if (term.op === "name") found.add(unknownOf(term));
    // What is differentiated by, and how far a sum runs, need not turn up again.
    const parts =
      term.op === "name"
        ? term.args
        : /^(?:derivative|sum|product)$/.test(term.op)
          ? term.parts.slice(0, 1)
          : term.parts;
    for (const part of parts) visit(part, variable ? [...bound, variable.key] : bound);
  };
  visit(side, []);
  return [...found];
}

export function derivedFact(source: Fact, equality: Equality, move: Move): Fact {
  const unknowns = [unknownsIn(equality.left), unknownsIn(equality.right)];
  return { ...source, ...equality, sides: undefined, move, definition: undefined, unknowns, isValue: false };
}

const KEPT_FOR_A_NAME = 6;

export class Facts {
  private readonly all: Fact[] = [];
  private readonly mentioning = new Map<string, Fact[]>();
  private readonly defining = new Map<string, Fact[]>();
  private readonly families = new Set<string>();
  private readonly labelled = new Map<string, Fact[]>();

  add(equation: Equation, left: Side, right: Side): void {
    const equality = equalityOf({ left, right });
    const definition = definitionIn(equality);
    const unknowns = [unknownsIn(left.term), unknownsIn(right.term)];
    const isValue = definition !== undefined && freeNames(definition.body).length === 0;
    const serial = this.all.length;
    const fact: Fact = {
      ...equality,
      equation,
      sides: [left, right],
      move: "as stated",
      definition,
      unknowns,
      isValue,
      serial,
    };
    const file = (index: Map<string, Fact[]>, key: string): void => {
      index.set(key, [fact, ...(index.get(key) ?? []).slice(0, KEPT_FOR_A_NAME - 1)]);
    };
    this.all.push(fact);
    for (const unknown of new Set(unknowns.flat())) file(this.mentioning, unknown);
    for (const unknown of unknowns.flat()) this.families.add(familyOf(unknown));
    for (const label of equation.labels) file(this.labelled, label);
    if (definition)
      file(this.defining, definition.open.some(Boolean) ? definition.head.name : unknownOf(definition.head));
  }

  /** The latest first, here and below. */
  latest(count: number): Fact[] {
    return this.all.slice(-count).reverse();
  }

  /** Whether any fact has this name, with whatever indices. */
  knows(unknown: string): boolean {
    return this.families.has(familyOf(unknown));
  }

  about(unknown: string): readonly Fact[] {
    return this.mentioning.get(unknown) ?? [];
  }

  definitionsOf(unknown: string): Fact[] {
    const family = familyOf(unknown);
    const general =
      family === unknown
        ? []
        : (this.defining.get(family) ?? []).filter(({ definition }) => definition!.open.some(Boolean));
    return [...(this.defining.get(unknown) ?? []), ...general].sort((a, b) => b.serial - a.serial);
  }

  cited(labels: readonly string[]): Fact[] {
    return labels.flatMap((label) => this.labelled.get(label)?.slice(0, 3) ?? []);
  }
}
