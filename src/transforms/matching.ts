// Finds the values for which an equation's left side matches a node, and applies it, term by term.
import { compare, div, infinitySign, ONE, sub, sym, ZERO } from "../expr/build.js";
import type { Expr, ExprOf, Problem } from "../expr/expr.js";
import { attempt } from "../expr/limits.js";
import { dependsOn, freeSymbols, nodes, replace, substitute } from "../expr/traverse.js";
import { polynomialCoefficients, separated } from "../kernel/coefficients.js";
import { enter } from "../kernel/enter.js";
import type { Fraction } from "../kernel/form.js";
import { isolated } from "../kernel/isolate.js";
import { atomsOf, mentions, ofAtom, opposite, vanishes, whole } from "../kernel/polynomial.js";
import { logMagnitude } from "../kernel/powers.js";
import { APPLY_EQUATION } from "../kernel/replay.js";
import type { Scope } from "../kernel/scope.js";
import { STANDARD_RESULTS } from "../kernel/standard.js";
import type { Draft, Established, Path } from "./draft.js";

export type Values = ReadonlyMap<string, Expr>;
type Ranged = ExprOf<"integral" | "sum">;

const isRanged = (e: Expr): e is Ranged => e.kind === "integral" || e.kind === "sum";

/** What must vanish for two products to be proportional: the logarithm of their ratio, and the gap between their Φs. */
function mismatches(body: Fraction, pattern: Fraction, variable: string, scope: Scope): Expr[] {
  const { field } = scope;
  const [own, theirs] = [body, pattern].map((f) =>
    atomsOf(f).find((atom) => atom.kind === "Phi" && atom.free.has(variable)),
  );
  const hasBoth = own && theirs;
  const [a, b] = hasBoth ? [field.divided(body, ofAtom(own)), field.divided(pattern, ofAtom(theirs))] : [body, pattern];
  const logRatio = separated(field, field.minus(logMagnitude(a, scope), logMagnitude(b, scope)), variable).filter(
    ({ varying }) => mentions(varying, variable),
  );
  const gap = hasBoth ? separated(field, field.minus(own.args[0]!, theirs.args[0]!), variable) : [];
  return [...logRatio, ...gap].map(({ coefficient }) => field.toExpr(coefficient));
}

function solvedFor(gap: Fraction, name: string, scope: Scope): Expr | undefined {
  const { field } = scope;
  const unknown = scope.symbol(name);
  for (const cleared of [whole(gap.top), field.product([whole(gap.top), ofAtom(unknown)])]) {
    const [offset, slope, higher] = polynomialCoefficients(field, cleared, unknown) ?? [];
    if (offset && slope && !higher) return field.toExpr(field.divided(opposite(offset), slope));
  }
  const solution = isolated({ kind: "compare", op: "=", left: field.toExpr(gap), right: ZERO }, name, scope);
  return solution?.kind === "compare" ? solution.right : undefined;
}

function solved(equations: readonly Expr[], unknowns: readonly string[], scope: Scope): Map<string, Expr> {
  const values = new Map<string, Expr>();
  for (const equation of [...equations].sort((a, b) => freeSymbols(a).size - freeSymbols(b).size)) {
    const gap = scope.normal(substitute(equation, values));
    for (const name of unknowns.filter((unknown) => mentions(gap, unknown))) {
      const value = solvedFor(gap, name, scope);
      if (!value) continue;
      for (const [other, earlier] of values) values.set(other, replace(earlier, name, value));
      values.set(name, value);
      break;
    }
  }
  return values;
}

/** Values for `names` that could make the equation's left side proportional to the node. */
function guessValues(node: Ranged, equation: Problem, names: readonly string[], given: Values, scope: Scope): Values {
  const unknowns = names.map((name) => `?${name}`);
  const marked = new Map([...names.map((name): [string, Expr] => [name, sym(`?${name}`)]), ...given]);
  const pattern = substitute(equation.lhs, marked) as Ranged;
  const facts = equation.facts.map((fact) => substitute(fact, marked));
  // Matching goes by logarithms, so an unknown base is guessed to be positive.
  const bases = nodes(pattern.body).flatMap((part) =>
    part.kind === "pow" && dependsOn(part.exponent, pattern.variable) ? [compare(part.base, ">", ZERO)] : [],
  );
  const [e, inside] = enter(node, scope.with(...facts, ...bases.filter((base) => !dependsOn(base, pattern.variable))));
  const body = inside.normal(replace(pattern.body, pattern.variable, sym(e.variable)));
  const ends = [sub(e.lower, pattern.lower), sub(e.upper, pattern.upper)].filter(
    (_, i) => !infinitySign(i === 0 ? e.lower : e.upper),
  );
  const values = solved([...ends, ...mismatches(inside.normal(e.body), body, e.variable, inside)], unknowns, inside);
  // What the match leaves free only scales the equation.
  const spare = new Map(
    names
      .filter((name) => !values.has(`?${name}`))
      .map((name) => [`?${name}`, facts.some((fact) => dependsOn(fact, `?${name}`)) ? sym(name) : ZERO]),
  );
  return new Map([
    ...names.map((name): [string, Expr] => [name, substitute(values.get(`?${name}`) ?? sym(`?${name}`), spare)]),
    ...given,
  ]);
}

/** The witnesses for applying the equation with these values: the multiple, then names and values. */
function witnessesFor(node: Expr, equation: Problem, values: Values, scope: Scope): Expr[] | undefined {
  const pattern = substitute(equation.lhs, values);
  const pairs = [...values].flatMap(([name, value]) => [sym(name), value]);
  if (!isRanged(node) || !isRanged(pattern)) {
    const isSame = vanishes(scope.normal(sub(node, pattern)));
    return isSame ? [ONE, ...pairs] : undefined;
  }
  const [e, inside] = enter(node, scope);
  const ratio = inside.field.cancelled(
    inside.normal(div(e.body, replace(pattern.body, pattern.variable, sym(e.variable)))),
  );
  return mentions(ratio, e.variable) ? undefined : [inside.field.toExpr(ratio), ...pairs];
}

function sameShape(node: Expr, pattern: Expr): boolean {
  if (!isRanged(node) || !isRanged(pattern)) return node.kind === pattern.kind;
  return (
    node.kind === pattern.kind &&
    infinitySign(node.lower) === infinitySign(pattern.lower) &&
    infinitySign(node.upper) === infinitySign(pattern.upper)
  );
}

function applyMatched(
  draft: Draft,
  at: Path,
  equation: Problem,
  unknownSets: readonly string[][],
  given: Values,
  apply: (witnesses: Expr[]) => boolean,
): boolean {
  if (!sameShape(draft.node(at), equation.lhs)) return false;
  return unknownSets.some((names) => {
    const witnesses = draft.inspect(at, (node, scope) => {
      const values =
        names.length > 0 && isRanged(node) ? attempt(() => guessValues(node, equation, names, given, scope)) : given;
      return values && witnessesFor(node, equation, values, scope);
    });
    return witnesses !== undefined && apply(witnesses);
  });
}

/** Runs `onTerm` on the node, or failing that on each of its terms. It all stands or falls together. */
function wholeOrByTerms(draft: Draft, at: Path, onTerm: (trial: Draft, term: Path) => boolean): boolean {
  if (onTerm(draft, at)) return true;
  const parts = draft.inspect(at, (node, scope) => {
    if (!isRanged(node)) return [];
    const [e, inside] = enter(node, scope);
    return separated(inside.field, inside.normal(e.body), e.variable).flatMap(({ coefficient, varying }) =>
      [coefficient, varying].map((f) => inside.field.toExpr(f)),
    );
  });
  const trial = draft.fork();
  if (!parts || parts.length < 4 || !trial.apply("term by term", at, parts)) return false;
  const terms = trial.find(at, isRanged);
  if (!terms.every((path) => onTerm(trial, path))) return false;
  draft.adopt(trial);
  return true;
}

/** With `given` values, only those are used; without, they are searched for. */
export function applyLemma(draft: Draft, at: Path, lemma: Established, given: Values): boolean {
  const own = [...freeSymbols(lemma.goal.lhs)];
  const used = new Set([draft.goal.lhs, draft.goal.rhs].flatMap((side) => [...freeSymbols(side)]));
  const unknownSets = given.size > 0 ? [[]] : [own.filter((name) => !used.has(name)), own];
  if (!sameShape(draft.node(at), lemma.goal.lhs)) return false;
  return wholeOrByTerms(draft, at, (trial, path) =>
    applyMatched(trial, path, lemma.goal, unknownSets, given, (witnesses) =>
      trial.apply(APPLY_EQUATION, path, witnesses, lemma),
    ),
  );
}

export function applyStandardResults(draft: Draft, at: Path): boolean {
  const candidates = [...STANDARD_RESULTS].filter(([, equation]) => sameShape(draft.node(at), equation.lhs));
  const onTerm = (trial: Draft, path: Path): boolean =>
    candidates.some(([name, equation]) =>
      applyMatched(trial, path, equation, [[...freeSymbols(equation.lhs)]], new Map(), (witnesses) =>
        trial.apply(name, path, witnesses),
      ),
    );
  return candidates.length > 0 && wholeOrByTerms(draft, at, onTerm);
}
