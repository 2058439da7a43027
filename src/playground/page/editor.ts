import { StreamLanguage } from "@codemirror/language";
import { stex } from "@codemirror/legacy-modes/mode/stex";
import { lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { minimalSetup } from "codemirror";
import type { Span } from "../../document/document.js";
import { changeBetween, shifted } from "../../live/index.js";
import type { Diagnostic } from "../../report/diagnostic.js";
import type { Replacement } from "../../report/patch.js";

/** Tab is not bound, so it leaves the editor. */
export class Editor {
  private readonly view: EditorView;

  constructor(parent: HTMLElement, text: string, changed: (isNewText: boolean) => void) {
    const extensions = [
      minimalSetup,
      lineNumbers(),
      lintGutter(),
      keymap.of(lintKeymap),
      StreamLanguage.define(stex),
      placeholder("Paste Markdown or LaTeX here."),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "The source of the note" }),
      EditorView.updateListener.of(({ docChanged, changes, startState }) => {
        if (docChanged) changes.iterChangedRanges((from, to) => changed(from === 0 && to === startState.doc.length));
      }),
    ];
    this.view = new EditorView({ parent, doc: text, extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Can be undone, like any edit. */
  replaceAll(insert: string): void {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert }, scrollIntoView: true });
  }

  /** The replacements were worked out for the text `checked`. If their place has been edited since, nothing happens. */
  apply(replacements: readonly Replacement[], checked: string): void {
    const change = changeBetween(checked, this.text);
    const changes = replacements.flatMap(({ span, text }) => {
      const now = checked === this.text ? span : shifted(span, change);
      return now ? [{ from: now.start, to: now.end, insert: text }] : [];
    });
    if (changes.length === replacements.length) this.view.dispatch({ changes });
  }

  select({ start, end }: Span): void {
    const { length } = this.view.state.doc;
    const selection = { anchor: Math.min(start, length), head: Math.min(end, length) };
    this.view.dispatch({ selection, effects: EditorView.scrollIntoView(selection.anchor, { y: "center" }) });
    this.view.focus();
  }

  underline(diagnostics: readonly Diagnostic[]): void {
    const { text } = this;
    const marks = diagnostics.map(({ span, severity, title, details, fixes }) => ({
      from: span.start,
      to: span.start + text.slice(span.start, span.end).trimEnd().length,
      severity: severity === "note" ? ("info" as const) : severity,
      message: [title, ...details].join("\n"),
      actions: fixes.map(({ replacements }, i) => ({
        name: fixes.length > 1 ? `Fix ${i + 1}` : "Fix",
        apply: () => this.apply(replacements, text),
      })),
    }));
    this.view.dispatch(setDiagnostics(this.view.state, marks));
  }
}
