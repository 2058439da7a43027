// Stochastic differential equations.

import type { Context } from "../../context/context.js";
import { sym, ZERO } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { toLatex } from "../../expr/print.js";
import { same } from "../../expr/serialize.js";
import { contains, nodes, substitute } from "../../expr/traverse.js";
import { orThrow, ParseError } from "../error.js";
import { looksLikeDifferential } from "../grammar/differentials.js";
import { productOf } from "../grammar/literal.js";
import { justBefore } from "../grammar/processes.js";
import { isDeclared } from "../known.js";
import { likeliest, readTogether } from "../sides.js";
import { argumentOf, rangeOf, spell, splitAt, type Tokens } from "../tokens/token.js";
import { declare } from "./declare.js";
import { processIn } from "./heads.js";

export interface SdeHead {
  readonly name: string;
  readonly time: string;
  /** Written as dS/S. */
  readonly relative: boolean;
}

/** The process whose differential `tokens` are. */
export function sdeHead(tokens: Tokens, context: Context): SdeHead | undefined {
  const fraction = tokens.length === 1 && tokens[0]!.text === "\\frac" ? tokens[0] : undefined;
  const [top, bottom, ...more] = fraction
    ? [argumentOf(fraction, 0), argumentOf(fraction, 1)]
    : splitAt(tokens, ({ text }) => text === "/");
  // The process under the line may be taken just before a jump.
  const level = (part: Tokens): string => spell(part).replace(/[_^]?\{?-\}?(?=[})]$)|[{}]/g, "");
  if (!looksLikeDifferential(top!, 0) || more.length > 0 || (bottom && level(bottom) !== level(top!.slice(1))))
    return undefined;
  const process = processIn(top!.slice(1), context);
  return process && { ...process, relative: bottom !== undefined };
}

export function withDynamics(
  { name, time, relative }: SdeHead,
  left: Tokens,
  right: Tokens,
  context: Context,
): Context {
  const around = rangeOf(right, rangeOf(left));
  const pending = declare(context, "dynamics", name, { time, differential: ZERO });
  const [, side] = readTogether(
    [
      { tokens: left, around },
      { tokens: right, around },
    ],
    pending,
  );
  const change = likeliest(orThrow(side!));
  const stranger = (node: Expr): boolean =>
    node.kind === "differential" && node.of.kind === "sym" && node.of.name !== time;
  if (!contains(change, ({ kind }) => kind === "differential") || contains(change, stranger)) {
    throw new ParseError(`a dynamics needs d${time} or the differentials of declared processes on its right`, around);
  }
  const level: Expr = { kind: "apply", name, args: [sym(time)] };
  const differential = relative
    ? productOf([spell(left).includes("-") ? justBefore(name, sym(time)) : level, change])
    : change;
  return declare(withVaryingCoefficients(context, change, time), "dynamics", name, { time, differential });
}

/** What was assumed of the symbol σ_t, before an SDE showed it to vary, is assumed of the function. */
function withVaryingCoefficients(context: Context, change: Expr, time: string): Context {
  const coefficients = new Map(
    nodes(change).flatMap((node): [string, Expr][] =>
      node.kind === "apply" && node.subscript && !isDeclared(context, node.name) && same(node.args[0]!, sym(time))
        ? [[toLatex(node), node]]
        : [],
    ),
  );
  return coefficients.size > 0
    ? { ...context, assumptions: context.assumptions.map((fact) => substitute(fact, coefficients)) }
    : context;
}
