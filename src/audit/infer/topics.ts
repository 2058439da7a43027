// The families of special functions that a text names. Elsewhere, J_0(x) is first of all the author's own function.
import type { Block, Document } from "../../document/document.js";
import { TOPICS } from "../../parse/conventions.js";

/** The mark `topics`, in the form of a macro, so that it is in force throughout. */
export function topicsOf({ blocks }: Document): Extract<Block, { kind: "macro" }> {
  const words = blocks
    .flatMap((block) => (block.kind === "prose" || block.kind === "heading" ? block.excerpt.text : []))
    .join(" ");
  return {
    kind: "macro",
    name: "topics ",
    arity: 0,
    latex: Object.keys(TOPICS)
      .filter((topic) => TOPICS[topic]!.test(words))
      .join(" "),
  };
}
