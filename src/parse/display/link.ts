// The sides of a display, and the relations that join them.
import type { Excerpt } from "../../document/document.js";
import type { Relation } from "../../expr/expr.js";
import type { ParseError, Range } from "../error.js";
import type { ClaimTask, Side } from "../step.js";
import type { Token, Tokens } from "../tokens/token.js";

/** Tokens, and the display that their positions are in. */
export interface Written extends Range {
  readonly source: Excerpt;
  readonly tokens: Tokens;
}

export interface ReadSide extends Written {
  readonly excerpt: Excerpt;
  readonly side: Side | ParseError;
}

export interface ReadLink {
  readonly sign: Token;
  readonly relation: Relation;
  readonly lhs: ReadSide;
  readonly rhs: ReadSide;
  readonly work:
    | { readonly kind: "claim"; readonly task: ClaimTask }
    | { readonly kind: "given" }
    | { readonly kind: "unreadable"; readonly error: ParseError; readonly source: Excerpt };
}
