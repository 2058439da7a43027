// The next line of a derivation: a transform is applied, and its result checked like a line that an author wrote.
import { seriesOf } from "../asymptotic/series-of.js";
import { loweringNamed } from "../check/hints.js";
import { checkTask } from "../check/index.js";
import { type Outcome, passes } from "../check/outcome.js";
import { lemmasFor } from "../check/prove.js";
import { unfolded } from "../check/restated.js";
import { withApproach } from "../context/approaches.js";
import type { Context } from "../context/context.js";
import { expand } from "../context/expand.js";
import { add, compare, mul, ONE, pow, sym, ZERO } from "../expr/build.js";
import { differentiate } from "../expr/differentiate.js";
import type { Expr } from "../expr/expr.js";
import { attempt, Undecided } from "../expr/limits.js";
import { toLatex } from "../expr/print.js";
import { contains, dependsOn, freeSymbols, mapChildren, rewrite, substitute } from "../expr/traverse.js";
import { simplify } from "../kernel/index.js";
import { parseExpression, parseSide } from "../parse/index.js";
import { likeliest } from "../parse/sides.js";
import type { ClaimTask, Hint } from "../parse/step.js";
import { lowerClaim, lowerExpression } from "../stochastic/index.js";
import { measureNamed } from "../stochastic/operators/measures.js";
import { changesVariable, isImplicit, isSubstitution, transformOf } from "../transforms/hinted.js";
import { applyHint, CUSTOM_TRANSFORMS, evaluateExactly } from "../transforms/index.js";
import { proposeFactors } from "../transforms/nerdamer.js";
import { indefinitely } from "./indefinite.js";
import { tidied } from "./tidy.js";

export interface NextLine {
  readonly latex: string;
  /** Proved or tested. */
  readonly outcome: Outcome;
  /** What a substitution takes to be so. */
  readonly assumed: readonly string[];
}

const DEFAULT_ORDER = 4;
const isRandomOperator = (node: Expr): boolean => node.kind === "expect" || node.kind === "covariance";

/** Rewrites the outermost nodes that pass the test. Throws if there is none. */
function onEach(e: Expr, target: string, test: (node: Expr) => boolean, change: (node: Expr) => Expr): Expr {
  if (!contains(e, test)) throw new Undecided(`it finds no ${target} to act on`);
  const walk = (node: Expr): Expr => (test(node) ? change(node) : mapChildren(node, walk));
  return walk(e);
}

/** Plain algebra is simplified where it stands, inside integrals and expectations too. */
function simplified(e: Expr, facts: readonly Expr[]): Expr {
  const isAlgebra = !contains(e, (node) => "variable" in node || "of" in node || node.kind === "covariance");
  return isAlgebra && e.kind !== "compare" ? simplify(e, facts) : mapChildren(e, (child) => simplified(child, facts));
}

/** An equation with its values put in leaves exponentials side by side. */
function withExponentsJoined(e: Expr, facts: readonly Expr[]): Expr {
  return rewrite(tidied(e), (node) => {
    const exponentials =
      node.kind === "mul" ? node.factors.filter((factor) => factor.kind === "call" && factor.name === "exp") : [];
    if (node.kind !== "mul" || exponentials.length === 0) return node;
    const joined = simplify(mul(...exponentials), facts);
    return mul(
      ...node.factors.map((factor) =>
        factor === exponentials[0] ? joined : exponentials.includes(factor) ? ONE : factor,
      ),
    );
  });
}

class Deriver {
  readonly assumed: Expr[] = [];
  context: Context;

  /** With `expands`, definitions are put in first. Otherwise the author's names stay, and the check may fail. */
  constructor(
    private readonly task: ClaimTask,
    private readonly expands: boolean,
  ) {
    this.context = task.context;
  }

  private get facts(): Expr[] {
    return this.task.context.assumptions.map((fact) => (this.expands ? expand(fact, this.context) : fact));
  }

  apply(written: Expr, hint: Hint): Expr {
    const { context } = this;
    if (CUSTOM_TRANSFORMS.has(hint.name)) return CUSTOM_TRANSFORMS.get(hint.name)!(written, context, hint);
    if (isSubstitution(hint) && !changesVariable(hint, [expand(written, context)]))
      return this.substituted(written, hint);
    const e = this.expands ? expand(written, context) : (unfolded(written, context) ?? written);
    const lowering = loweringNamed(hint.name);
    if (lowering === "change of measure") return this.underOtherMeasure(e, hint);
    if (lowering === "series") return this.series(expand(e, context), hint);
    if (lowering === "Itô's rule") return this.byIto(written);
    if (lowering)
      return onEach(e, "expectation", isRandomOperator, (node) => {
        const { expr, facts } = lowerExpression(node, context);
        return simplified(evaluateExactly(expr, facts), facts);
      });
    if (/^definition/.test(hint.name)) return expand(written, context);
    if (hint.name === "factor") return proposeFactors(simplify(e, this.facts)) ?? e;
    if (isImplicit(hint)) return simplified(e, this.facts);
    const inner = this.expands ? context : { ...context, definitions: new Map() };
    const lemmas = (this.task.lemmas ?? []).map((lemma) =>
      this.expands ? lemma : { ...lemma, context: { ...lemma.context, definitions: new Map() } },
    );
    const isIndefinite =
      contains(e, ({ kind }) => kind === "antiderivative") && transformOf(hint).target === "integral";
    if (isIndefinite) return indefinitely(e, hint, this.facts);
    const result = applyHint(hint, e, inner, lemmasFor(lemmas));
    return hint.name.startsWith("appl") ? withExponentsJoined(result, this.facts) : result;
  }

  private substituted(e: Expr, { bindings, values }: Hint): Expr {
    const { context } = this;
    if (bindings.length + values.length === 0) return expand(e, context);
    const names = values.map((value) =>
      "name" in value && context.definitions.has(value.name) ? value.name : undefined,
    );
    const unknown = values[names.indexOf(undefined)];
    if (unknown)
      throw new Undecided(`${toLatex(unknown)} has no definition; give its value, as in \`substitute x = 2y\``);
    const absent = bindings.find(([name]) => !dependsOn(e, name));
    if (absent) throw new Undecided(`${absent[0]} does not occur in it`);
    this.assumed.push(
      ...bindings
        .filter(([name]) => !context.definitions.has(name))
        .map(([name, value]) => compare(sym(name), "=", value)),
    );
    this.context = { ...context, assumptions: [...this.task.context.assumptions, ...this.assumed] };
    const named = rewrite(
      e,
      (node) => ("name" in node && names.includes(node.name) && unfolded(node, context)) || node,
    );
    return substitute(named, new Map(bindings));
  }

  /** To the measure that is named, or else to the only neighbour of the one in use. */
  private underOtherMeasure(e: Expr, { values }: Hint): Expr {
    const { measures } = this.context;
    const wanted = values[0]?.kind === "sym" ? values[0].name : undefined;
    return onEach(
      e,
      "expectation",
      (node) => node.kind === "expect",
      (node) => {
        if (node.kind !== "expect" || node.given || node.past)
          throw new Undecided("a conditional expectation is not supported here");
        const from = measureNamed(node.measure, this.context);
        const neighbours = [...measures]
          .filter(([name, { base }]) => base === from || measures.get(from)?.base === name)
          .map(([name]) => name);
        const [to, other] = neighbours.filter(
          (name) => !wanted || name === wanted || name.replace(/\\mathbb\{(.)\}/, "$1") === wanted,
        );
        if (!to || other)
          throw new Undecided(
            neighbours.length > 0
              ? `name one of the measures ${neighbours.join(", ")}`
              : `no \`measure\` directive relates ${from} to another`,
          );
        const weight =
          measures.get(to)!.base === from ? pow(measures.get(to)!.density!, -1) : measures.get(from)!.density!;
        return { ...node, measure: to, of: mul(weight, node.of) };
      },
    );
  }

  /** The problem of `e = 0` has a symbol for each differential. */
  private byIto(e: Expr): Expr {
    if (!contains(e, ({ kind }) => kind === "differential")) throw new Undecided("it finds no differential to act on");
    const { problems } = lowerClaim({ lhs: e, relation: "=", rhs: ZERO }, this.context);
    if (problems.length !== 1) throw new Undecided("the differential has no one form");
    const { lhs, facts } = problems[0]!;
    const names = [...freeSymbols(lhs)].filter((name) => name.startsWith("\\mathrm{d}"));
    const finite = substitute(lhs, new Map(names.map((name) => [name, ZERO])));
    const term = (name: string): Expr =>
      mul(simplify(differentiate(lhs, name), facts), parseExpression(name, this.context));
    return add(simplify(finite, facts), ...names.map(term));
  }

  /** `series x = a, n` stops before the power n. */
  private series(e: Expr, { bindings: [binding], values: [order] }: Hint): Expr {
    const [variable, other] = binding ? [binding[0]] : freeSymbols(e);
    if (!variable || other) throw new Undecided("name the symbol and its limit, as in `series x = 0, 4`");
    if (order && (order.kind !== "num" || order.d !== 1n))
      throw new Undecided("the order of a series must be a whole number");
    const approach = { variable, to: binding?.[1] ?? ZERO };
    this.context = withApproach(this.context, approach);
    return seriesOf(e, approach, order?.kind === "num" ? Number(order.n) : DEFAULT_ORDER, this.facts);
  }
}

function attempted(task: ClaimTask, expands: boolean, seed: number): NextLine {
  const deriver = new Deriver(task, expands);
  const result = (task.hints ?? []).reduce((e, hint) => {
    try {
      return deriver.apply(e, hint);
    } catch (error) {
      throw error instanceof Undecided ? new Undecided(`"${hint.name}" does not apply: ${error.message}`) : error;
    }
  }, likeliest(task.lhs));
  const { context, assumed } = deriver;
  const latex = toLatex(tidied(result));
  const lhs = { ...task.lhs, readings: task.lhs.readings.slice(0, 1) };
  const outcome = checkTask(
    { lhs, relation: "=", rhs: parseSide(latex, context, [lhs]), context, ...(task.lemmas && { lemmas: task.lemmas }) },
    { seed },
  );
  if (!passes(outcome))
    throw new Undecided(
      `it gives ${latex}, which could not be verified: ${outcome.reason ?? "the step does not hold"}`,
    );
  return { latex, outcome, assumed: assumed.map((fact) => toLatex(fact)) };
}

/** Applies the hints of a task to its left side. Throws Undecided if they do not apply, or the result does not hold. */
export function nextLine(task: ClaimTask, seed: number): NextLine {
  const inOwnNames = task.context.definitions.size > 0 ? attempt(() => attempted(task, false, seed)) : undefined;
  const isNew = inOwnNames && inOwnNames.latex !== toLatex(tidied(likeliest(task.lhs)));
  return isNew ? inOwnNames : attempted(task, true, seed);
}
