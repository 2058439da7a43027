import type { Block, Excerpt, Notice } from "./document.js";
import { spanOf } from "./position.js";
import { Macros } from "./tex/macros.js";
import { Budget } from "./tex/source.js";

/** What the readers of one document add to. */
export class Collected {
  readonly sources = new Map<string, string>();
  readonly blocks: Block[] = [];
  readonly notices: Notice[] = [];
  readonly passedOver = new Map<string, number>();
  readonly macros: Macros = new Macros(this.blocks);
  readonly budget: Budget = new Budget();
  /** What text in single backticks is in reStructuredText. */
  defaultRole = "";

  notice(source: Excerpt, { from, to }: { from: number; to: number }, rule: string, message: string): void {
    this.notices.push({ span: spanOf(this.sources, source, from, to), rule, message });
  }

  passOver(reason: string, count: number): void {
    if (count > 0) this.passedOver.set(reason, (this.passedOver.get(reason) ?? 0) + count);
  }

  /** Runs `read`, and keeps only the macros that it finds. */
  macrosOnly(read: () => void): void {
    const { blocks, notices, passedOver } = this;
    const [blockCount, noticeCount, counts] = [blocks.length, notices.length, [...passedOver]];
    try {
      read();
    } finally {
      for (const block of blocks.splice(blockCount)) if (block.kind === "macro") blocks.push(block);
      for (const notice of notices.splice(noticeCount)) if (notice.rule === "macro-limit") notices.push(notice);
      passedOver.clear();
      for (const [reason, count] of counts) passedOver.set(reason, count);
    }
  }
}
