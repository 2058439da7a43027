import { parentPort } from "node:worker_threads";
import { type Job, prepare } from "../jobs/index.js";

parentPort?.on("message", async (job: Job) => parentPort?.postMessage((await prepare(job))()));
