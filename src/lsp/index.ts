// In: a connection to an editor, and a way to read a file as the command line would.
// Out: diagnostics on unsaved text, quick fixes and hovers, in the Language Server Protocol.
// Files and threads are the caller's; `live/` does the checking.
import { unescape as unescapeUri } from "node:querystring";
import { setTimeout as delay } from "node:timers/promises";
import { type CancellationToken, type Connection, TextDocumentSyncKind, TextDocuments } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { LiveChecker, Note } from "../live/index.js";
import { OpenFile } from "./file.js";

export interface Workspace {
  /** Reads one of the open files, whose text may not be saved. Gives nothing if it is to be passed over. */
  read(file: TextDocument, open: readonly TextDocument[]): Note | undefined;
  uriOf(path: string): string;
}

/** Keystrokes closer together than this are one edit. */
const TYPING_MS = 120;
/** How long a request waits for the step that it is about. */
const PATIENCE_MS = 10_000;
const POLL_MS = 25;

class Server {
  private readonly documents = new TextDocuments(TextDocument);
  /** The file that was edited last comes last. */
  private readonly files = new Map<string, OpenFile>();
  private readonly published = new WeakMap<OpenFile, string>();
  private work = new AbortController();

  constructor(
    private readonly connection: Connection,
    private readonly workspace: Workspace,
    private readonly checker: LiveChecker,
  ) {}

  listen(version: string): void {
    const { connection, documents } = this;
    connection.onInitialize(() => ({
      serverInfo: { name: "stepcheck", version },
      capabilities: {
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
        hoverProvider: true,
        codeActionProvider: { codeActionKinds: ["quickfix"] },
      },
    }));
    documents.onDidChangeContent(({ document }) => this.changed(document));
    documents.onDidClose(({ document }) => this.closed(document));
    documents.onDidSave(({ document }) => this.readAgain((file) => file.document.uri !== document.uri));
    connection.onDidChangeWatchedFiles(() => this.readAgain(() => true));
    connection.onHover(({ textDocument, position }, token) =>
      this.ask(textDocument.uri, token, (file) => file.hover(position)),
    );
    connection.onCodeAction(async ({ textDocument, range, context: { only } }, token) => {
      if (only && !only.some((kind) => kind === "" || kind === "quickfix")) return [];
      return (await this.ask(textDocument.uri, token, (file) => file.actions(range))) ?? [];
    });
    connection.onShutdown(() => this.work.abort());
    documents.listen(connection);
    connection.listen();
  }

  private changed(document: TextDocument): void {
    const known = this.files.get(document.uri);
    const file = known ?? new OpenFile(document, (path) => this.workspace.uriOf(path));
    known?.change(document);
    this.files.delete(document.uri);
    this.files.set(document.uri, file);
    this.readAgain((other) => this.dependsOn(other, document.uri), known ? TYPING_MS : 0);
  }

  private closed({ uri }: TextDocument): void {
    this.files.delete(uri);
    void this.connection.sendDiagnostics({ uri, diagnostics: [] });
    this.readAgain((other) => this.dependsOn(other, uri));
  }

  private dependsOn({ note }: OpenFile, uri: string): boolean {
    const plain = (one: string): string => unescapeUri(one).toLowerCase();
    return [...(note?.document.sources.keys() ?? [])].some((path) => plain(this.workspace.uriOf(path)) === plain(uri));
  }

  /** Drops the work in hand. What it had found is remembered, so starting over repeats little. */
  private readAgain(isAffected: (file: OpenFile) => boolean, waitMs = 0): void {
    for (const file of this.files.values()) if (isAffected(file)) file.invalidate();
    this.work.abort();
    this.work = new AbortController();
    const { signal } = this.work;
    void delay(waitMs).then(async () => {
      for (const file of [...this.files.values()].reverse()) {
        if (!signal.aborted && !file.isSettled) await this.check(file, signal);
      }
    });
  }

  private async check(file: OpenFile, signal: AbortSignal): Promise<void> {
    try {
      file.note ??= this.workspace.read(file.document, this.documents.all());
      if (!file.note) file.giveUp();
      for await (const snapshot of file.note ? this.checker.check(file.note, signal, file.edit) : []) {
        if (signal.aborted) return;
        file.learn(snapshot);
        // A first answer is sent even if it is empty: it is the news that the edit is right.
        if (!file.isSettled && snapshot.only && snapshot.pending.length === 0) this.publish(file);
        else if (!file.isSettled && !snapshot.only) this.publishIfNew(file);
      }
    } catch (error) {
      if (!signal.aborted) file.giveUp((error as Error).message);
    }
    if (!signal.aborted) this.publish(file);
  }

  /** Half-way, only a finding is news. That one has gone may only mean that its step is not decided yet. */
  private publishIfNew(file: OpenFile): void {
    const sent = this.published.get(file) ?? "";
    if (file.diagnostics().some(({ message }) => !sent.includes(JSON.stringify(message)))) this.publish(file);
  }

  private publish(file: OpenFile): void {
    const { uri, version } = file.document;
    const diagnostics = file.diagnostics();
    this.published.set(file, JSON.stringify(diagnostics));
    void this.connection.sendDiagnostics({ uri, version, diagnostics });
  }

  private async ask<T>(uri: string, token: CancellationToken, look: (file: OpenFile) => T): Promise<T | null> {
    const asked = this.files.get(uri)?.document.version;
    for (let waited = 0; waited < PATIENCE_MS && !token.isCancellationRequested; waited += POLL_MS) {
      const file = this.files.get(uri);
      if (!file || file.document.version !== asked) break;
      const answer = look(file);
      if (answer || file.isSettled) return answer ?? null;
      await delay(POLL_MS);
    }
    return null;
  }
}

export function serve(connection: Connection, workspace: Workspace, checker: LiveChecker, version: string): void {
  new Server(connection, workspace, checker).listen(version);
}
