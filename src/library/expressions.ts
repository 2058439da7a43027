import { EMPTY_CONTEXT } from "../context/context.js";
import type { Expr } from "../expr/expr.js";
import { FUNCTIONS } from "../expr/functions.js";
import { toLatex } from "../expr/print.js";
import { freeSymbols, substitute } from "../expr/traverse.js";
import { contextOf, parseExpression } from "../parse/index.js";
import { applyTransform } from "../transforms/index.js";
import type { StepOptions } from "./checking.js";

type Given = Pick<StepOptions, "given">;

/** Throws `Undecided`, which says where reading stopped. */
export function parse(latex: string, { given = [] }: Given = {}): Expr {
  return parseExpression(latex, contextOf([...given]));
}

/** Applies what would follow `by`, and returns LaTeX. Throws `Undecided` if the transform does not apply. */
export function transform(latex: string, by: string, { given = [] }: Given = {}): string {
  const context = contextOf([...given]);
  return toLatex(applyTransform(by, parseExpression(latex, context), context));
}

export interface FunctionDefinition {
  /** Written `\operatorname{name}` or `\name`. */
  readonly name: string;
  readonly params: readonly string[];
  /** LaTeX in the parameters, which may use an integral or a series. */
  readonly definition: string;
}

/** For a worker thread to register again. */
export const REGISTERED: FunctionDefinition[] = [];

/** Teaches every later check in this process a function. Its definition serves proofs and tests alike. */
export function registerFunction({ name, params, definition }: FunctionDefinition): void {
  if (!/^[A-Za-z]{2,}$/.test(name)) throw new RangeError(`a function's name is two or more letters, not "${name}"`);
  const spellings = [`\\operatorname{${name}}`, `\\${name}`];
  const isTaken = [...FUNCTIONS].some(
    ([key, { latex, special }]) => (key === name && !special) || spellings.some((s) => latex.includes(s) && !special),
  );
  if (isTaken) throw new RangeError(`${name} is already a function`);
  const symbols = params
    .map((param) => parseExpression(param, EMPTY_CONTEXT))
    .flatMap((e) => (e.kind === "sym" ? e.name : []));
  if (params.length === 0 || new Set(symbols).size < params.length) {
    throw new RangeError(`the parameters of ${name} must be one or more different symbols`);
  }
  const body = parseExpression(definition, EMPTY_CONTEXT);
  const stray = [...freeSymbols(body)].filter((symbol) => !symbols.includes(symbol));
  if (stray.length > 0)
    throw new RangeError(`the definition of ${name} uses ${stray.join(", ")}, which is no parameter`);
  REGISTERED.push({ name, params, definition });
  // Other entries are built on a special function, so it gives up its spelling and stays in the table.
  const builtIn = FUNCTIONS.get(name);
  if (builtIn) FUNCTIONS.set(name, { ...builtIn, latex: [] });
  FUNCTIONS.set(builtIn ? `own ${name}` : name, {
    latex: spellings,
    arity: params.length,
    definition: (...args) => substitute(body, new Map(symbols.map((symbol, i) => [symbol, args[i]!]))),
  });
}
