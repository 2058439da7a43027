// The options of an `include` directive, which reStructuredText and MyST share.
import type { Range } from "./host.js";

/** The part of a file that `start-line`, `end-line`, `start-after` and `end-before` choose. */
export function partByOptions(options: string): (text: string) => Range {
  const option = (name: string): string | undefined =>
    new RegExp(`${name}: *(.*\\S)`).exec(options)?.[1]?.replace(/^(["'])(.*)\1$/, "$2");
  return (text) => {
    const starts = [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
    let from = starts.at(Number(option("start-line") ?? 0)) ?? text.length;
    let to = starts.at(Number(option("end-line") ?? starts.length)) ?? text.length;
    const [after, before] = [option("start-after"), option("end-before")];
    if (after && text.includes(after, from)) from = text.indexOf(after, from) + after.length;
    if (before && text.includes(before, from)) to = Math.min(to, text.indexOf(before, from));
    return { from, to: Math.max(from, to) };
  };
}
