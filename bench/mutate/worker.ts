import { parentPort } from "node:worker_threads";
import { checkMutant, type Planted } from "./mutants.js";

parentPort?.on("message", (planted: Planted) => parentPort?.postMessage(checkMutant(planted)));
