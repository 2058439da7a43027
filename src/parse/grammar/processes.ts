// Notation for paths: the value just before a time, and quadratic variations.
import { apply, sub, sym, ZERO } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { dependsOn, freshName } from "../../expr/traverse.js";
import { orError, ParseError } from "../error.js";
import { isProcess, isRandom } from "../known.js";
import { argumentOf, isGroup, isScript, spell, splitAtCommas, type Token, type Tokens } from "../tokens/token.js";
import { numberIn } from "./arithmetic.js";
import type { Cursor } from "./cursor.js";
import { termOf } from "./mention.js";

/** A process at `t-` or `t^-`, if that is what `time` says. */
export function leftLimit(cursor: Cursor, name: string, time: Tokens, around: Token): Expr | undefined {
  const last = time.at(-1);
  const isMinus = last?.text === "-" || (isScript(last) && spell(argumentOf(last!)) === "-");
  if (!isMinus || time.length < 2) return undefined;
  const to = numberIn(cursor, time.slice(0, -1), around);
  return justBefore(name, to, (at) => termOf(cursor.reading, name, [at], true));
}

export function justBefore(name: string, to: Expr, value = (at: Expr): Expr => apply(name, at)): Expr {
  const variable = freshName("u'", to);
  return { kind: "limit", variable, body: value(sym(variable)), to, side: "left" };
}

/** `\Delta X_t`, the jump of a process at a time, where there are jumps. */
export function jumpOf(cursor: Cursor, written: string, time: Token): Expr | undefined {
  const { reading } = cursor;
  const name = /^\\Delta (.+)$/.exec(written)?.[1];
  const mayJump = [...reading.context.dynamics.values()].some(({ poisson }) => poisson);
  if (!name || !mayJump || !isProcess(reading.context, name)) return undefined;
  const at = numberIn(cursor, argumentOf(time), time);
  const value = (moment: Expr): Expr => termOf(reading, name, [moment], true);
  if (reading.boundBy("path").length === 0)
    reading.suspect(`${written} was read as a jump, and may be a change over a step of time`);
  return sub(value(at), justBefore(name, at, value));
}

/** The integral of dX dY up to a time. In angle brackets, each jump is replaced by its expected size. */
export function variation(group: Token, x: Expr, y: Expr, variable: string, upper: Expr): Expr {
  const body: Expr = { kind: "differential", of: x };
  const kind = group.text === "\\langle" ? { predictable: true } : {};
  return { kind: "stieltjes", variable, body, integrator: y, lower: ZERO, upper, ...kind };
}

/** `[X, Y]_t`, `[X](t)` and `\langle X \rangle_t`, where the brackets hold whole paths. */
export function quadraticVariation(cursor: Cursor): Expr | undefined {
  const { reading } = cursor;
  const { context } = reading;
  const [group, at] = [cursor.peek(), cursor.peek(1)];
  if (context.brownians.size + context.dynamics.size === 0 || !isGroup(group, "[", "\\langle") || !at) return undefined;
  const parts = splitAtCommas(group.items);
  const isCalled = isGroup(at, "(") && (parts.length === 2 || group.text !== "[" || group.items.length === 1);
  const isBar = group.text === "[" && parts.length === 1 && cursor.peek(2)?.text === "^";
  if (parts.length > 2 || isBar || !(at.text === "_" || isCalled)) return undefined;
  const read = orError(() => {
    const upper = numberIn(cursor, at.items ?? argumentOf(at), at);
    const variable = upper.kind === "sym" && upper.name === "t" ? "t" : freshName("s'", upper);
    const paths = parts.map((part) => reading.binding(variable, "path", () => numberIn(cursor, part, group)));
    const arePaths = paths.every((path) => dependsOn(path, variable)) && paths.some((path) => isRandom(path, context));
    return arePaths ? variation(group, paths[0]!, paths.at(-1)!, variable, upper) : undefined;
  });
  if (!read || read instanceof ParseError) return undefined;
  cursor.at += 2;
  return read;
}
