// One open file: its text, and what is known of it.
import type * as Protocol from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { meet, type Range } from "../live/change.js";
import { changeBetween, type Note, type Snapshot } from "../live/index.js";
import { printable } from "../report/escape.js";
import { type Mark, moved, updated } from "./marks.js";

const SEVERITY = { error: 1, warning: 2, note: 3 } as const;
const SOURCE = "stepcheck";

export class OpenFile {
  /** The text as it was last read. Any change to it, or to a file that it may depend on, drops this. */
  note: Note | undefined;
  /** The latest edit. */
  edit: Range | undefined;
  isSettled = false;
  private text: string;
  private marks: readonly Mark[] = [];
  /** Why the file cannot be read. */
  private fault: string | undefined;

  constructor(
    public document: TextDocument,
    private readonly uriOf: (path: string) => string,
  ) {
    this.text = document.getText();
  }

  change(document: TextDocument): void {
    const text = document.getText();
    if (text !== this.text) {
      const change = changeBetween(this.text, text);
      this.marks = moved(this.marks, change);
      this.edit = change;
    }
    [this.document, this.text] = [document, text];
    this.invalidate();
  }

  invalidate(): void {
    this.note = undefined;
    this.isSettled = false;
  }

  learn(snapshot: Snapshot): void {
    this.fault = undefined;
    this.marks = updated(this.marks, snapshot);
    this.isSettled = snapshot.pending.length === 0 && !snapshot.only;
    if (this.isSettled) this.edit = undefined;
  }

  /** With no fault, the file is one that the config file passes over. */
  giveUp(fault?: string): void {
    [this.fault, this.marks, this.isSettled] = [fault, [], true];
  }

  diagnostics(): Protocol.Diagnostic[] {
    if (this.fault === undefined) return this.marks.flatMap((mark) => this.diagnosticOf(mark));
    const range = { start: { line: 0, character: 0 }, end: { line: 1, character: 0 } };
    return [{ range, severity: SEVERITY.error, source: SOURCE, message: printable(this.fault) }];
  }

  hover(position: Protocol.Position): Protocol.Hover | undefined {
    const at = this.document.offsetAt(position);
    const holds = ({ start, end }: Range): boolean => start <= at && at < end;
    // The middle of `a = b = c` belongs to the step that ends in it.
    const own = this.marks.filter(holds);
    const found = own.length > 0 ? own : this.marks.filter(({ reach }) => holds(reach));
    if (found.length === 0) return undefined;
    const value = found.map((mark) => mark.hover()).join("\n\n---\n\n");
    return { contents: { kind: "markdown", value }, range: this.rangeOf(found[0]!.reach) };
  }

  actions(range: Protocol.Range): Protocol.CodeAction[] | undefined {
    const asked = { start: this.document.offsetAt(range.start), end: this.document.offsetAt(range.end) };
    // Some clients send only the cursor, and a user expects the fix anywhere on the finding's line.
    const lines = { start: this.lineStart(range.start.line), end: this.lineStart(range.end.line + 1) - 1 };
    const offers = this.marks.filter(({ actions }) => actions.length > 0);
    const found = [asked, lines].map((one) => offers.filter(({ reach }) => meet(reach, one))).find((all) => all[0]);
    return found?.flatMap((mark) =>
      mark.actions.map(({ title, edits, isPreferred }) => ({
        title,
        kind: "quickfix",
        diagnostics: this.diagnosticOf(mark),
        ...(isPreferred && { isPreferred }),
        edit: {
          changes: { [this.document.uri]: edits.map((one) => ({ range: this.rangeOf(one), newText: one.text })) },
        },
      })),
    );
  }

  private lineStart(line: number): number {
    return this.document.offsetAt({ line, character: 0 });
  }

  private rangeOf({ start, end }: Range): Protocol.Range {
    return { start: this.document.positionAt(start), end: this.document.positionAt(end) };
  }

  private diagnosticOf(mark: Mark): Protocol.Diagnostic[] {
    if (!mark.diagnostic) return [];
    const { severity, rule, title, details, related, span: own } = mark.diagnostic;
    const relatedInformation = related.map(({ span, label }) => ({
      message: printable(label),
      location: {
        uri: span.path === own.path ? this.document.uri : this.uriOf(span.path),
        range: {
          start: { line: span.line - 1, character: span.column - 1 },
          end: { line: span.endLine - 1, character: span.endColumn - 1 },
        },
      },
    }));
    // A side's text runs on to the delimiter, line break included.
    const end = mark.start + this.text.slice(mark.start, mark.end).trimEnd().length;
    return [
      {
        range: this.rangeOf({ start: mark.start, end }),
        severity: SEVERITY[severity],
        code: rule,
        source: SOURCE,
        message: [title, ...details].map(printable).join("\n"),
        ...(related.length > 0 && { relatedInformation }),
      },
    ];
  }
}
