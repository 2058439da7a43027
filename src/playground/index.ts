// In: a note that is typed, pasted or dropped into index.html.
// Out: the note typeset, with verdicts, counterexamples, plots and fixes. `live/` checks it in Web Workers.
// The build bundles this file and worker/ for a browser; `stepcheck playground` copies the result.
import { DEFAULT_SEED } from "../check/outcome.js";
import type { Document } from "../document/document.js";
import { readDocument } from "../document/read.js";
import { LiveChecker, type Snapshot } from "../live/index.js";
import { diagnosticsOf } from "../report/diagnostic.js";
import { ignoreEdit } from "../report/ignore.js";
import { guessMode } from "../report/mode.js";
import type { Mode } from "../report/review.js";
import { plural, tally } from "../report/wording.js";
import { byId } from "./page/dom.js";
import { Editor } from "./page/editor.js";
import { EXAMPLE } from "./page/example.js";
import { download, draft, textOf } from "./page/files.js";
import { Preview } from "./page/preview.js";
import { WebThread } from "./page/thread.js";

const TYPING_MS = 300;
const SECONDS = { reading: 120, deciding: 30 };
/** With no extension, the format is guessed from the text. */
const UNNAMED = "note";
const EXTENSIONS = { markdown: "md", latex: "tex", notebook: "ipynb", rst: "rst", typst: "typ" };
const PANES = ["source", "result"] as const;

const threads = { reading: new WebThread(SECONDS.reading), deciding: new WebThread(SECONDS.deciding) };
const live = new LiveChecker((role) => threads[role], DEFAULT_SEED);
const [status, stop, next] = [byId("status"), byId("stop"), byId("next")];
const [modeChoice, fileChoice] = [byId<HTMLSelectElement>("mode"), byId<HTMLInputElement>("file")];

let file = { name: UNNAMED, lineEnd: "\n" };
/** What the preview shows. */
let shown: { readonly document: Document; readonly text: string } | undefined;
let work = new AbortController();

const editor = new Editor(byId("source"), draft.get() ?? EXAMPLE, (isNewText) => {
  if (isNewText) file = { name: UNNAMED, lineEnd: "\n" };
  restart(TYPING_MS);
});

const preview = new Preview(byId("result"), {
  fix: ({ fixes }, index) => editor.apply(fixes[index]!.replacements, shown!.text),
  ignore: (diagnostic) => editor.apply([ignoreEdit(diagnostic, shown!.document, "meant as written")], shown!.text),
  locate: ({ focus }) => {
    showPane("source");
    editor.select(focus);
  },
});

function showPane(pane: (typeof PANES)[number]): void {
  document.body.dataset.pane = pane;
  for (const one of PANES) byId(`show-${one}`).ariaPressed = String(one === pane);
}

function say(state: "checking" | "done" | "stopped" | "failed", message: string): void {
  document.body.dataset.state = state;
  // A screen reader is told the result, and not each count on the way.
  status.ariaBusy = String(state === "checking");
  status.textContent = message;
  stop.textContent = state === "checking" ? "Stop" : "Check again";
  stop.hidden = state === "done";
}

function summary({ review: { findings, notices, mode } }: Snapshot): string {
  const counts = tally(findings) + (notices.length > 0 ? `, ${plural(notices.length, "notice")}` : "");
  return `${counts} · read as ${mode === "check" ? "a derivation file" : "a raw note"}`;
}

async function check(signal: AbortSignal): Promise<void> {
  const { text } = editor;
  draft.set(text);
  const note = readDocument(file.name, text);
  const choice = modeChoice.value ? { mode: modeChoice.value as Mode } : guessMode(note);
  let last: Snapshot | undefined;
  for await (last of live.check({ ...choice, document: note, path: note.path }, signal)) {
    if (signal.aborted) return;
    const diagnostics = diagnosticsOf(last.review, { version: "" });
    shown = { document: note, text };
    preview.show(last);
    editor.underline(diagnostics);
    next.hidden = diagnostics.length === 0;
    if (last.pending.length > 0) say("checking", `Checking, ${last.pending.length} to go: ${summary(last)}`);
  }
  for (const finding of last?.review.findings ?? []) {
    if (preview.plots.has(finding.outcome) || !finding.outcome.counterexample) continue;
    const plot = await live.plot(finding, signal);
    if (signal.aborted) return;
    preview.plots.set(finding.outcome, plot);
    preview.show();
  }
  if (last && !signal.aborted) say("done", summary(last));
}

function restart(waitMs = 0): void {
  work.abort();
  work = new AbortController();
  const { signal } = work;
  say("checking", "Checking…");
  setTimeout(async () => {
    try {
      if (!signal.aborted) await check(signal);
    } catch (error) {
      if (signal.aborted) return;
      preview.clear();
      editor.underline([]);
      say("failed", (error as Error).message);
    }
  }, waitMs);
}

async function open(files: FileList | null | undefined): Promise<void> {
  const [chosen, other] = files ?? [];
  if (!chosen) return;
  try {
    if (other) throw new Error("the page takes one file at a time");
    const text = await textOf(chosen);
    editor.replaceAll(text);
    file = { name: chosen.name, lineEnd: text.includes("\r\n") ? "\r\n" : "\n" };
    byId("result").scrollTo(0, 0);
  } catch (error) {
    work.abort();
    say("failed", `${chosen.name} was not opened: ${(error as Error).message}`);
  }
}

const onClick = (id: string, act: () => void): void => byId(id).addEventListener("click", act);

onClick("stop", () => {
  if (document.body.dataset.state !== "checking") return restart();
  work.abort();
  for (const thread of Object.values(threads)) thread.stop();
  say("stopped", "Stopped. A relation with no colour has not been checked.");
});
onClick("next", () => {
  showPane("result");
  preview.next();
});
onClick("open", () => fileChoice.click());
onClick("example", () => editor.replaceAll(EXAMPLE));
onClick("save", () => {
  const name = file.name === UNNAMED ? `${UNNAMED}.${EXTENSIONS[shown?.document.format ?? "markdown"]}` : file.name;
  download(name, editor.text.replaceAll("\n", file.lineEnd));
});
for (const pane of PANES) onClick(`show-${pane}`, () => showPane(pane));
modeChoice.addEventListener("change", () => restart());
fileChoice.addEventListener("change", async () => {
  await open(fileChoice.files);
  fileChoice.value = "";
});

// Caught on the way down, before the editor would insert the file at the cursor.
for (const type of ["dragover", "drop"] as const) {
  const takeFiles = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    if (type === "drop") void open(event.dataTransfer.files);
  };
  window.addEventListener(type, takeFiles, { capture: true });
}

restart();
