// What has been learnt from the text so far, and for how long each thing holds.

import { type Context, EMPTY_CONTEXT } from "../../context/context.js";
import type { Block, Span } from "../../document/document.js";
import type { Expr } from "../../expr/expr.js";
import { applyDirective } from "../../parse/directives/directive.js";
import type { ReadSide } from "../../parse/display/link.js";
import { orError, ParseError } from "../../parse/error.js";
import type { Origin } from "../../parse/step.js";
import { type Belief, beliefOf, contextFrom } from "./belief.js";
import { Suggestions, withTypesInferred } from "./types.js";

/** An equation that defines nothing. It may tie its symbols together, so a later step may rest on it. */
export interface Constraint {
  readonly equation: Expr;
  readonly names: ReadonlySet<string>;
  readonly line: number;
  readonly sentence: number;
}

interface State {
  readonly beliefs: readonly Belief[];
  /** Meanings that a later one replaced, the latest last. */
  readonly formers: readonly Belief[];
  readonly constraints: readonly Constraint[];
  /** The last value written for each left side that is no name. */
  readonly values: ReadonlyMap<string, ReadSide>;
}

interface Scope {
  readonly level: number;
  readonly title?: string;
  readonly isItem: boolean;
  readonly outer: State;
}

/** Examples and theorems lie below every heading. */
const ITEM_LEVEL = 100;
const MAX_BELIEFS = 150;
const MAX_KEPT = 30;

export class Memory {
  sentence = 0;
  speaksOfBrownianMotion = false;
  readonly suggestions = new Suggestions();
  /** The names of operators, groups and other things that have no type here. */
  readonly objects = new Set<string>();
  /** The names in each sentence that calls them independent. */
  readonly independent: ReadonlySet<string>[] = [];
  macros: Context["notation"] = new Map();
  private state: State = { beliefs: [], formers: [], constraints: [], values: new Map() };
  private cached: Context | undefined = EMPTY_CONTEXT;
  private readonly scopes: Scope[] = [];
  private readonly distant = new WeakSet<Belief>();

  get context(): Context {
    this.cached ??= contextFrom(this.state.beliefs, this.macros);
    return this.cached;
  }

  get beliefs(): readonly Belief[] {
    return this.state.beliefs;
  }

  get constraints(): readonly Constraint[] {
    return this.state.constraints;
  }

  formersOf(name: string): Belief[] {
    return this.state.formers.filter(({ declares }) => declares.includes(name)).reverse();
  }

  /** A belief from another section, or from before this example, still confirms a step, but its letters may have been reused since. */
  isDistant(belief: Belief): boolean {
    const item = this.scopes.findLast(({ isItem }) => isItem);
    return this.distant.has(belief) || item?.outer.beliefs.includes(belief) === true;
  }

  defineMacro({ kind, name, ...meaning }: Extract<Block, { kind: "macro" }>): void {
    this.macros = new Map(this.macros).set(name, meaning);
    this.cached = undefined;
  }

  /** What a directive would add, or undefined if it cannot be read. */
  consider(text: string, span: Span, context: Context = this.context): Belief | undefined {
    const declared = orError(() => applyDirective(text, context));
    if (declared instanceof ParseError) return undefined;
    return beliefOf(
      context,
      withTypesInferred(context, declared.context),
      { text, span, inferred: true },
      this.sentence,
    );
  }

  infer(text: string, span: Span): Belief | undefined {
    const belief = this.consider(text, span);
    if (belief) this.accept(belief);
    return belief;
  }

  /** Takes in what the author's own directive made of the context. */
  adopt(after: Context, origin: Origin): void {
    const belief = beliefOf(this.context, after, origin, this.sentence);
    const survives = ({ adds, declares }: Belief): boolean =>
      adds.assumptions.every((fact) => after.assumptions.includes(fact)) &&
      declares.every((name) => Object.values(after).some((table) => table instanceof Map && table.has(name)));
    this.update({ beliefs: this.beliefs.filter(survives) });
    this.accept(belief);
  }

  accept(belief: Belief): void {
    const replaced = this.beliefs.filter(({ declares }) => declares.some((name) => belief.declares.includes(name)));
    if (belief.origin.inferred && replaced.some(({ origin }) => !origin.inferred)) return;

    const outdated = (old: Belief): boolean =>
      !belief.passing &&
      old.origin.inferred === true &&
      old.declares.length === 0 &&
      old.sentence < this.sentence &&
      [...belief.adds.definitions.keys()].some((name) => old.mentions.has(name));
    const kept = this.beliefs.filter((old) => !replaced.includes(old) && !outdated(old));
    const oldest = kept.length < MAX_BELIEFS ? undefined : kept.find(({ origin }) => origin.inferred);
    this.update({
      beliefs: [...kept.filter((old) => old !== oldest), belief],
      formers: [...this.state.formers, ...replaced].slice(-MAX_KEPT),
    });
  }

  drop(test: (belief: Belief) => boolean): void {
    const goes = (belief: Belief): boolean => belief.origin.inferred === true && test(belief);
    if (this.beliefs.some(goes)) this.update({ beliefs: this.beliefs.filter((belief) => !goes(belief)) });
  }

  /** The text has given `name` a meaning that could not be read. */
  forget(name: string): void {
    this.drop(({ declares }) => declares.includes(name));
  }

  constrain(constraint: Constraint): void {
    this.state = { ...this.state, constraints: [...this.constraints, constraint].slice(-MAX_KEPT) };
  }

  valueOf(head: string): ReadSide | undefined {
    return this.state.values.get(head);
  }

  setValue(head: string, value: ReadSide): void {
    this.state = { ...this.state, values: new Map([...this.state.values].slice(-MAX_KEPT)).set(head, value) };
  }

  /** A value that was given for one case gives way to the earlier meaning again. */
  nextSentence(): void {
    this.sentence++;
    for (const belief of this.beliefs.filter(
      (one) => one.passing && one.declares.length > 0 && one.sentence < this.sentence - 2,
    )) {
      const before = belief.declares.flatMap((name) => this.formersOf(name).find((old) => !old.passing) ?? []);
      this.update({
        beliefs: [...this.beliefs.filter((one) => one !== belief), ...new Set(before)],
        formers: this.state.formers.filter((old) => !before.includes(old)),
      });
    }
  }

  /** Slides repeat their title, and that starts nothing new. */
  enterSection(level: number, title: string, isItem: boolean): void {
    const goesOn = !isItem && this.scopes.some((scope) => scope.level === level && scope.title === title);
    this.leave(goesOn ? level + 1 : level);
    if (!goesOn) this.open({ level, title, isItem });
  }

  enterItem(): void {
    this.leaveItem();
    this.open({ level: ITEM_LEVEL, isItem: true });
  }

  leaveItem(): void {
    this.leave(ITEM_LEVEL);
  }

  private open(scope: Omit<Scope, "outer">): void {
    this.scopes.push({ ...scope, outer: this.state });
    if (scope.isItem) this.state = { ...this.state, values: new Map(), constraints: this.constraints.slice(-2) };
  }

  private leave(level: number): void {
    while ((this.scopes.at(-1)?.level ?? -1) >= level) {
      const { isItem, outer } = this.scopes.pop()!;
      const own = this.beliefs.filter((belief) => !outer.beliefs.includes(belief));
      if (isItem) this.update(outer);
      else {
        for (const belief of own) this.distant.add(belief);
        const lasting = own.filter(({ origin }) => origin.inferred);
        const shadowed = ({ declares }: Belief): boolean =>
          lasting.some((belief) => belief.declares.some((name) => declares.includes(name)));
        const restored = outer.beliefs.filter(
          (belief) => this.beliefs.includes(belief) || (!belief.origin.inferred && !shadowed(belief)),
        );
        this.update({ beliefs: [...restored, ...lasting], constraints: outer.constraints });
      }
    }
  }

  private update(change: Partial<State>): void {
    this.state = { ...this.state, ...change };
    this.cached = undefined;
  }
}
