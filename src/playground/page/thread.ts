import type { Answer, Job } from "../../jobs/index.js";
import type { Thread } from "../../live/index.js";

/** Set by checker.js. A page opened from a folder may start a worker from text, and not from a file. */
declare const checker: () => void;

let script: string | undefined;

export class WebThread implements Thread {
  private worker: Worker | undefined;
  private settle: ((answer: Answer) => void) | undefined;

  constructor(private readonly seconds: number) {}

  async run(job: Job): Promise<Answer> {
    script ??= URL.createObjectURL(new Blob([`(${checker})()`], { type: "text/javascript" }));
    this.worker ??= new Worker(script);
    const { worker, seconds } = this;
    const timer = setTimeout(() => this.stop(`over the time limit of ${seconds} s`), seconds * 1000);
    return new Promise<Answer>((settle) => {
      this.settle = settle;
      worker.onmessage = ({ data }: MessageEvent<Answer>) => settle(data);
      worker.onerror = ({ message }) => this.stop(`the checker crashed: ${message ?? "its worker did not start"}`);
      worker.postMessage(job);
    }).finally(() => clearTimeout(timer));
  }

  stop(failure = "it was stopped"): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.settle?.({ failure });
  }
}
