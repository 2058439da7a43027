// The typeset note. Whatever has not changed since the last snapshot keeps its elements.
import type { Outcome } from "../../check/outcome.js";
import type { Snapshot } from "../../live/index.js";
import type { Diagnostic } from "../../report/diagnostic.js";
import type { Plot } from "../../report/sheet/plot.js";
import { card } from "./card.js";
import { button, element, setChildren } from "./dom.js";
import { typeset } from "./math.js";
import { type Item, outline, type Part } from "./outline.js";
import { prose } from "./prose.js";

export interface PreviewActions {
  fix(diagnostic: Diagnostic, index: number): void;
  ignore(diagnostic: Diagnostic): void;
  locate(diagnostic: Diagnostic): void;
}

/** So that colour is not the only cue. The gravest first. */
const SYMBOLS: Readonly<Record<string, string>> = {
  refuted: "✗",
  notice: "!",
  conditional: "!",
  erratum: "✗",
  unchecked: "?",
  skipped: "?",
  ignored: "–",
  tested: "✓",
  proved: "✓",
  given: "≔",
};

/** An element, and the latest data that it shows: its positions move while its looks stay the same. */
interface Shown<T> {
  readonly node: HTMLElement;
  data: T;
}

class Reuse<T> {
  private before = new Map<string, Shown<T>[]>();
  private now = new Map<string, Shown<T>[]>();

  nextRound(): void {
    [this.before, this.now] = [this.now, new Map()];
  }

  get(key: string, data: T, make: (latest: () => T) => HTMLElement): HTMLElement {
    const shown: Shown<T> = this.before.get(key)?.shift() ?? { data, node: make(() => shown.data) };
    shown.data = data;
    this.now.set(key, [...(this.now.get(key) ?? []), shown]);
    return shown.node;
  }
}

export class Preview {
  readonly plots = new WeakMap<Outcome, Plot | undefined>();
  private readonly parts = new Reuse<Part>();
  private readonly cards = new Reuse<Item>();
  private snapshot: Snapshot | undefined;
  /** Where the formula starts whose steps were asked for. */
  private opened: number | undefined;

  constructor(
    private readonly host: HTMLElement,
    private readonly actions: PreviewActions,
  ) {}

  clear(): void {
    this.snapshot = undefined;
    this.host.replaceChildren();
  }

  show(snapshot: Snapshot | undefined = this.snapshot): void {
    if (!snapshot) return;
    this.snapshot = snapshot;
    const isLatex = snapshot.review.derivation.document.format === "latex";
    const hadFocus = this.host.contains(document.activeElement);
    for (const reuse of [this.parts, this.cards]) reuse.nextRound();
    const nodes = outline(snapshot).flatMap((part) => {
      const looks = part.formulas.map(({ items, ...rest }) => [rest, items.map(({ verdict }) => verdict)]);
      const key = JSON.stringify([isLatex, part.kind, part.level, part.text, looks, [...part.context.notation]]);
      const asked = part.formulas.find(({ items }) => items[0] && items[0].diagnostic.span.start === this.opened);
      const open = part.items.filter((item) => item.diagnostic.severity !== "note" || asked?.items.includes(item));
      const node = this.parts.get(key, part, (latest) => this.part(part, isLatex, latest));
      for (const toggle of node.querySelectorAll<HTMLElement>(".verdicts"))
        toggle.ariaExpanded = String(part.formulas[Number(toggle.dataset.formula)] === asked);
      return [node, ...open.map((item) => this.card(item, part))];
    });
    setChildren(this.host, nodes);
    if (hadFocus && !this.host.contains(document.activeElement)) this.host.focus({ preventScroll: true });
  }

  /** Moves to the finding after the one last moved to. */
  next(): void {
    const cards = [...this.host.querySelectorAll<HTMLElement>('.card:not([data-severity="note"])')];
    const last = cards.findIndex((one) => one.classList.contains("current"));
    cards[last]?.classList.remove("current");
    const target = cards[(last + 1) % cards.length];
    target?.classList.add("current");
    target?.focus({ preventScroll: true });
    target?.scrollIntoView({ block: "center" });
  }

  private part({ kind, level = 1, text, formulas, context }: Part, isLatex: boolean, latest: () => Part): HTMLElement {
    if (kind === "directive") return element("pre", "directives", text);
    const nodes = formulas.map((formula, i) => {
      const math = typeset(formula, context);
      const verdicts = Object.keys(SYMBOLS).filter((one) => formula.items.some(({ verdict }) => verdict === one));
      const [gravest] = verdicts;
      if (!gravest) return math;
      const toggle = (): void => {
        const start = latest().formulas[i]!.items[0]!.diagnostic.span.start;
        this.opened = this.opened === start ? undefined : start;
        this.show();
      };
      const mark = button("verdicts", [formula.display ? `${SYMBOLS[gravest]} ${gravest}` : SYMBOLS[gravest]!], toggle);
      Object.assign(mark.dataset, { verdict: gravest, formula: String(i) });
      mark.title = mark.ariaLabel = `${verdicts.join(", ")}: show the steps`;
      math.addEventListener("click", toggle);
      return element("span", "checked", math, mark);
    });
    if (kind === "display") return element("div", "display", ...nodes);
    const made = element("div", kind, ...prose(text, isLatex, nodes));
    if (kind === "heading") Object.assign(made, { role: "heading", ariaLevel: String(Math.min(level + 1, 6)) });
    return made;
  }

  private card(item: Item, { context }: Part): HTMLElement {
    const { diagnostic, verdict, finding } = item;
    const plot = finding && this.plots.get(finding.outcome);
    const { title, details, span, severity, related } = diagnostic;
    const reading = finding && [
      finding.step.lhs.text,
      finding.step.rhs.text,
      finding.step.origins.map(({ text }) => text),
    ];
    const key = JSON.stringify([verdict, title, details, span.line, severity, related, reading, plot]);
    return this.cards.get(key, item, (latest) =>
      card(item, context, plot, {
        fix: (index) => this.actions.fix(latest().diagnostic, index),
        ignore: () => this.actions.ignore(latest().diagnostic),
        locate: () => this.actions.locate(latest().diagnostic),
      }),
    );
  }
}
