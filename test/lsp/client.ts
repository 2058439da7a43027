import { pathToFileURL } from "node:url";
import {
  createProtocolConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-languageserver-protocol/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { project } from "../cli/project.js";

/** The built server in a folder of its own, and the protocol's reference client. */
export async function editorOn(files: Record<string, string> = {}) {
  const here = project(files);
  const server = here.start("lsp --stdio --as check");
  const client = createProtocolConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  const published = [];
  let wake = () => {};
  client.onNotification("textDocument/publishDiagnostics", (params) => {
    published.push(params);
    wake();
  });
  client.listen();
  await client.sendRequest("initialize", { processId: null, rootUri: null, capabilities: {} });
  await client.sendNotification("initialized", {});

  function open(name: string, text: string, languageId = "markdown") {
    const uri = name.includes(":") ? name : pathToFileURL(here.path(name)).href;
    const document = TextDocument.create(uri, languageId, 1, text);
    const textDocument = { uri };
    const at = (part: string) => document.positionAt(document.getText().indexOf(part));
    const change = (contentChanges) => {
      TextDocument.update(document, contentChanges, document.version + 1);
      client.sendNotification("textDocument/didChange", {
        textDocument: { uri, version: document.version },
        contentChanges,
      });
    };
    client.sendNotification("textDocument/didOpen", { textDocument: { uri, languageId, version: 1, text } });
    return {
      document,
      close: () => client.sendNotification("textDocument/didClose", { textDocument }),
      replace(old: string, text: string) {
        const end = document.positionAt(document.getText().indexOf(old) + old.length);
        change([{ range: { start: at(old), end }, text }]);
      },
      apply: ({ edit }) =>
        change(edit.changes[uri].toReversed().map(({ range, newText }) => ({ range, text: newText }))),
      hover: async (part: string) =>
        (await client.sendRequest("textDocument/hover", { textDocument, position: at(part) }))?.contents.value,
      actions: (part: string) =>
        client.sendRequest("textDocument/codeAction", {
          textDocument,
          range: { start: at(part), end: at(part) },
          context: { diagnostics: [] },
        }),
      /** The next diagnostics for the present version that are as wanted. */
      async diagnostics(wanted = (_all) => true) {
        for (;;) {
          const index = published.findIndex(
            (one) =>
              one.uri === uri && (one.version ?? document.version) === document.version && wanted(one.diagnostics),
          );
          if (index >= 0) return published.splice(index, 1)[0].diagnostics;
          await new Promise<void>((resolve) => {
            wake = resolve;
          });
        }
      },
    };
  }
  return { here, server, client, open, published };
}
