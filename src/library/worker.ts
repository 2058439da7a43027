import { parentPort, workerData } from "node:worker_threads";
import { UnreadableFile } from "../document/document.js";
import type { Reply, Request } from "./background.js";
import { audit, check } from "./checking.js";
import { registerFunction } from "./expressions.js";

function replyTo({ mode, text, options, functions }: Request): Reply {
  for (const definition of functions) registerFunction(definition);
  try {
    return { report: (mode === "check" ? check : audit)(text, options) };
  } catch (error) {
    if (error instanceof UnreadableFile) return { unreadable: error.message };
    throw error;
  }
}

parentPort?.postMessage(replyTo(workerData));
