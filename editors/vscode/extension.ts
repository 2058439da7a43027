// Starts `stepcheck lsp`. Everything else is the server's.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { commands, type ExtensionContext, window, workspace } from "vscode";
import { type Executable, LanguageClient } from "vscode-languageclient/node";

const LANGUAGES = ["markdown", "latex", "tex", "quarto", "rmd"];

let client: LanguageClient | undefined;

function server(): Executable {
  const settings = workspace.getConfiguration("stepcheck");
  const folders = workspace.workspaceFolders?.map(({ uri }) => uri.fsPath) ?? [];
  const local = folders.map((folder) => join(folder, "node_modules/stepcheck/dist/cli.js")).find(existsSync);
  const path = settings.get<string>("path") || local || "stepcheck";
  const args = ["lsp", ...settings.get<string[]>("arguments", [])];
  if (path.endsWith(".js")) return { command: "node", args: [path, ...args] };
  // On Windows, npm installs a command as a batch file, which only a shell can start.
  return process.platform === "win32"
    ? {
        command: path.includes(" ") ? `"${path}"` : path,
        args: args.map((arg) => `"${arg}"`),
        options: { shell: true },
      }
    : { command: path, args };
}

export async function activate({ subscriptions }: ExtensionContext): Promise<void> {
  const fileEvents = workspace.createFileSystemWatcher("**/{stepcheck*.json,*.sty,*.cls,*.tex}");
  const outputChannel = window.createOutputChannel("stepcheck", { log: true });
  const restart = async (): Promise<void> => {
    await deactivate();
    const documentSelector = LANGUAGES.flatMap((language) =>
      ["file", "untitled", "vscode-notebook-cell"].map((scheme) => ({ language, scheme })),
    );
    client = new LanguageClient("stepcheck", server(), {
      documentSelector,
      outputChannel,
      synchronize: { fileEvents },
    });
    await client.start().catch((error: unknown) => {
      void window.showErrorMessage(`stepcheck did not start (${error}). Install it, or set stepcheck.path.`);
    });
  };
  subscriptions.push(
    fileEvents,
    outputChannel,
    commands.registerCommand("stepcheck.restart", restart),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("stepcheck") && restart()),
  );
  await restart();
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
  client = undefined;
}
