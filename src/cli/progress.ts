const QUIET_MS = 150;
const CLEAR_LINE = "\r\u001b[K";

/** A line on the terminal that counts finished steps. A quick run, or one with no terminal, shows nothing. */
export class Progress {
  private done = 0;
  private shownAt = Date.now();
  private visible = false;

  constructor(private readonly total: number) {}

  tick(): void {
    this.done++;
    if (Date.now() - this.shownAt < QUIET_MS || !process.stderr.isTTY || process.env.TERM === "dumb") return;
    this.shownAt = Date.now();
    this.visible = true;
    process.stderr.write(`${CLEAR_LINE}checking ${this.done} of ${this.total}`);
  }

  clear(): void {
    if (this.visible) process.stderr.write(CLEAR_LINE);
  }
}
