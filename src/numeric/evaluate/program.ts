import type { Expr } from "../../expr/expr.js";
import { OverBudget } from "../../expr/limits.js";
import { extremumOf } from "../analysis/extremum.js";
import { barOf, derivativeAt, limitOf } from "../analysis/limit.js";
import { integrate } from "../analysis/quadrature.js";
import { Run } from "../analysis/run.js";
import { productOver, sumOver } from "../analysis/series.js";
import { FLAT } from "../analysis/terrain.js";
import { coordinateError, type Estimate, lastError, NOTHING, register, UNKNOWN } from "../ball.js";
import * as arithmetic from "./arithmetic.js";
import { Emitter, PlainEmitter } from "./emitter.js";
import { Generator } from "./generate.js";
import { Scope } from "./scope.js";
import { isElementary, nesting } from "./shape.js";

const RUNTIME = {
  ...arithmetic,
  ...{ integrate, sumOver, productOver, extremumOf, limitOf, derivativeAt, barOf },
  ...{ lastError, register, NOTHING, FLAT },
};

/** The accuracy asked of an integral, by how deeply integrals are nested. */
const TOLERANCES = [1e-11, 1e-11, 1e-9, 4e-6];

type Generated<Result> = (values: readonly number[], errors: readonly number[], run: Run) => Result;

function generate<Result>(
  expressions: readonly Expr[],
  params: readonly string[],
  valuesOnly: boolean,
  result: (generator: Generator) => string,
): Generated<Result> {
  const root = new Scope(undefined, valuesOnly);
  const code = valuesOnly && expressions.every(isElementary) ? new PlainEmitter(root) : new Emitter(root);
  const depth = Math.max(0, ...expressions.map(nesting));
  const generator = new Generator(code, TOLERANCES[depth] ?? TOLERANCES.at(-1)!);
  params.forEach((name, i) => {
    root.variables.set(
      name,
      valuesOnly
        ? { value: `values[${i}]`, error: "0", scope: root }
        : code.define(root, `values[${i}]`, () => `errors[${i}]`),
    );
  });
  const returned = result(generator);
  // The brackets have the engine compile it at once, instead of reading it twice.
  const source = `"use strict";return (function(values,errors,run){${root.lines.join("\n")}\nreturn ${returned};});`;
  return new Function(...Object.keys(RUNTIME), "externals", source)(...Object.values(RUNTIME), code.externals);
}

/** Expressions compiled once, with their shared parts computed once, to be evaluated at many points. */
export class Program {
  private readonly generated: Generated<Estimate[]>;

  constructor(
    private readonly expressions: readonly Expr[],
    params: readonly string[],
  ) {
    this.generated = generate(expressions, params, false, (generator) => {
      const estimates = expressions.map((e) => {
        const { value, error } = generator.slot(e, generator.root);
        return `{value:${value},error:${error},size:${generator.size(e)}}`;
      });
      return `[${estimates}]`;
    });
  }

  /** One estimate for each expression. They are all unknown if the run goes over its budget. */
  at(values: readonly number[], run = new Run(), errors: readonly number[] = values.map(coordinateError)): Estimate[] {
    try {
      return this.generated(values, errors, run);
    } catch (error) {
      if (error instanceof OverBudget) return this.expressions.map(() => UNKNOWN);
      throw error;
    }
  }
}

const NO_ERRORS: readonly number[] = [];

/** The value alone: NaN where `e` is undefined, where an integral fails, and perhaps after an overflow. */
export function compileValue(e: Expr, params: readonly string[]): (values: readonly number[], run?: Run) => number {
  const generated = generate<number>([e], params, true, (generator) => {
    const { value, error } = generator.slot(e, generator.root);
    // An integral that could not be done leaves a value that means nothing.
    return isElementary(e) ? value : `${error}<Infinity?${value}:NaN`;
  });
  const idle = isElementary(e) ? new Run() : undefined;
  return (values, run = idle ?? new Run()) => generated(values, NO_ERRORS, run);
}
