import { evaluateNamed } from "../../check/index.js";
import { EMPTY_CONTEXT } from "../../context/context.js";
import type { Expr } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { parseExpression } from "../../parse/index.js";
import { splitLocation } from "../arguments.js";
import { EXIT, tell, UserError } from "../errors.js";
import { readOne } from "../inputs.js";
import { announce, chooseMode, type EitherModeOptions } from "../mode.js";
import { lookUp, parseName } from "../named.js";
import { emit } from "../output.js";
import { guarded, readAs } from "../pipeline.js";

/** A comma inside a name, as in `x_{i,j}`, separates nothing. */
const SEPARATOR = /,(?![^{]*\})/;

function valuesOf(assignments: readonly string[]): Map<string, Expr> {
  const values = new Map<string, Expr>();
  for (const assignment of assignments.flatMap((list) => list.split(SEPARATOR)).filter((text) => text.trim())) {
    const [left = "", right, extra] = assignment.split("=");
    const name = parseName(left, EMPTY_CONTEXT).find((e) => e.kind === "sym")?.name;
    if (!name || !right?.trim() || extra !== undefined) {
      throw new UserError(`--at: expected SYMBOL=VALUE, such as K=100, and found "${assignment.trim()}"`);
    }
    if (values.has(name)) throw new UserError(`--at: ${name} has two values`);
    const latex = right.replace(/(\d)[eE]([-+]?\d+)/g, "$1 \\cdot 10^{$2}");
    values.set(
      name,
      explained(`--at ${assignment.trim()}`, () => parseExpression(latex, EMPTY_CONTEXT)),
    );
  }
  return values;
}

function explained<T>(subject: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof Undecided ? new UserError(`${subject}: ${error.message}`) : error;
  }
}

/** Only the digits that the error bound vouches for. */
function trusted({ value, error }: { value: number; error: number }): string {
  const digits = Math.floor(Math.log10(Math.abs(value) / error));
  if (error > 0 && digits < 3) return `${Number(value.toPrecision(3))} ± ${error.toPrecision(1)}`;
  return String(Number(value.toPrecision(error > 0 ? Math.min(digits, 12) : 12)));
}

export async function evaluate(
  location: string,
  name: string,
  options: EitherModeOptions & { at?: string[] },
): Promise<number> {
  const { path, line } = splitLocation(location);
  const document = readOne(path, options);
  const choice = chooseMode(document, options);
  announce([[document.path, choice]]);
  const { derivation } = await readAs(document, choice.mode, options);
  const { expr, context } = lookUp(name, derivation, line);
  const values = valuesOf(options.at ?? []);
  const result = guarded(path, options, () =>
    explained(`${path}: cannot evaluate ${name}`, () => evaluateNamed(expr, context, values)),
  );
  if (result.unused.length > 0) tell(`note: ${name} does not depend on ${result.unused.join(", ")}`);
  emit(`${trusted(result)}\n`);
  return EXIT.ok;
}
