// How long the language server takes to answer an edit.
import { spawn } from "node:child_process";
import {
  createProtocolConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-languageserver-protocol/node";
import type { Build } from "./builds.js";
import { median } from "./table.js";

const EDITS = 5;
const PATIENCE_MS = 120_000;
/** An author pauses between edits. */
const PAUSE_MS = 1500;

const formula = (n: number, middle: number): string =>
  `\n\nExpanding,\n$$ (q + ${n})^2 = (q + ${n})(q + ${n}) = q^2 + ${middle}q + ${n * n} $$\n\n`;

/** The median time from typing a wrong step in the middle of a note to its diagnostic. The note is checked first. */
export async function editMs({ cli }: Build, note: string, languageId: string): Promise<number> {
  const server = spawn(process.execPath, [cli, "lsp", "--as", "audit"]);
  const client = createProtocolConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  const middle = note.indexOf("\n\n", note.length / 2);
  const line = note.slice(0, middle).split("\n").length + 2;
  const uri = "untitled:note";
  let answered = (_hasFinding: boolean): void => {};
  type Published = { diagnostics: { range: { start: { line: number } } }[] };
  client.onNotification("textDocument/publishDiagnostics", ({ diagnostics }: Published) =>
    answered(diagnostics.some(({ range }) => range.start.line === line)),
  );
  const finding = (): Promise<void> =>
    new Promise((resolve, reject) => {
      setTimeout(() => reject(new Error("the language server did not report the wrong step")), PATIENCE_MS).unref();
      answered = (hasFinding) => hasFinding && resolve();
    });
  const text = (n: number): string => note.slice(0, middle) + formula(n, 2 * n + 1) + note.slice(middle);
  try {
    client.listen();
    await client.sendRequest("initialize", { processId: null, rootUri: null, capabilities: {} });
    void client.sendNotification("textDocument/didOpen", {
      textDocument: { uri, languageId, version: 0, text: text(2) },
    });
    await finding();
    const times: number[] = [];
    for (let version = 1; version <= EDITS; version++) {
      await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
      const started = performance.now();
      const contentChanges = [{ text: text(2 + version) }];
      void client.sendNotification("textDocument/didChange", { textDocument: { uri, version }, contentChanges });
      await finding();
      times.push(performance.now() - started);
    }
    return median(times);
  } finally {
    client.dispose();
    server.kill();
  }
}
