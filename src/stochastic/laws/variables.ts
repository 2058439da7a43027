import { expand } from "../../context/expand.js";
import { add, exp, isNum, mul, num, sym, ZERO } from "../../expr/build.js";
import { differentiate } from "../../expr/differentiate.js";
import type { Expr } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { same } from "../../expr/serialize.js";
import { dependsOn, freeSymbols, replace, substitute } from "../../expr/traverse.js";
import { closure } from "../../kernel/conditions.js";
import { atZeroUnit } from "../algebra/complex.js";
import { elementary, integrateOver, type Piece, type Weighted } from "../algebra/integrate.js";
import { inside } from "../algebra/ranges.js";
import { coefficients, growth, termsOf } from "../algebra/terms.js";
import { BeyondSimulation, dependsOnPath, isRandom, variablesIn } from "../randomness.js";
import type { Scope } from "../scope.js";
import { type Distribution, FAMILIES, type FromNormal } from "./families.js";
import { gaussianMean, gaussianOf } from "./gaussian.js";

const MAX_GENERATED_MOMENT = 8;
const MAX_LISTED_VALUES = 12n;

export function parametersOf(name: string, { context }: Scope): Expr[] {
  return context.laws.get(name)!.params.map((param) => expand(param, context));
}

/** Whether a condition on the random parameters of a law holds all over their supports, its edge aside. */
function isAlwaysMet(condition: Expr, name: string, scope: Scope): boolean {
  // Without this law, a cycle of laws comes to an end.
  const laws = new Map([...scope.context.laws].filter(([other]) => other !== name));
  const aside = scope.aside().within({ ...scope.context, laws });
  const supports = ancestry(condition, aside).flatMap((parent) => inside(sym(parent), lawOf(parent, aside), true));
  return aside.given(...supports).holds(condition.kind === "compare" ? closure(condition) : condition) === true;
}

/** The law of a declared variable. What its parameters must satisfy joins the facts. */
export function lawOf(name: string, scope: Scope): Distribution | FromNormal {
  const { family } = scope.context.laws.get(name)!;
  const entry = FAMILIES.get(family);
  const params = parametersOf(name, scope);
  if (entry?.of.length !== params.length) {
    throw new Undecided(`no ${family} law with ${params.length} parameters is known, so ${name} has no meaning`);
  }
  if (params.some((param) => dependsOnPath(param, scope.context))) {
    throw new Undecided(`the law of ${name} depends on a process`);
  }
  const law = entry.of(...params);
  for (const condition of law.requires.filter((required) => !isRandom(required, scope.context))) {
    if (scope.holds(condition) === false)
      throw new Undecided(`the parameters of ${name} are not those of ${entry.meaning}`);
    scope.imply(condition);
  }
  for (const condition of law.requires.filter((required) => isRandom(required, scope.context))) {
    if (!isAlwaysMet(condition, name, scope))
      throw new BeyondSimulation(`the random parameters of ${name} are not known to be those of ${entry.meaning}`);
  }
  scope.cite(entry.meaning);
  return law;
}

/** E[X^k e^{sX}] for each k below `count`, from the generating function or the table of moments. */
function moments(law: Distribution, s: Expr, count: number, scope: Scope): Expr[] | undefined {
  if (law.moment && isNum(s, 0)) return Array.from({ length: count }, (_, k) => law.moment!(k));
  if (!law.generating || count > MAX_GENERATED_MOMENT + 1) return undefined;
  const { finite } = law.generating(s);
  if (finite && !isNum(s, 0) && !scope.holds(atZeroUnit(finite))) return undefined;
  const at = scope.ledger.fresh("s");
  const derivatives = [law.generating(sym(at)).value];
  while (derivatives.length < count) derivatives.push(differentiate(derivatives.at(-1)!, at));
  return derivatives.map((derivative) => scope.simplify(replace(derivative, at, s)));
}

function closedForm(x: string, law: Distribution, { term, range }: Piece, scope: Scope): Expr | undefined {
  if (same(range.lower, law.lower) && same(range.upper, law.upper)) {
    const { constant, rate } = growth(term, x, scope);
    const polynomial = coefficients(term.linear, x, scope);
    const values = moments(law, rate, polynomial.length, scope);
    if (values) return mul(term.constant, exp(constant), add(...polynomial.map((c, k) => mul(c, values[k]!))));
  }
  if (law.discrete) return undefined;
  const body = mul(term.constant, ...term.linear, exp(term.exponent), law.density(sym(x)));
  const [only, ...others] = termsOf(body, new Set([x]), scope);
  const smooth = only && others.length + only.opaque.length + only.conditions.length + only.guards.length === 0;
  return smooth ? elementary(x, { term: only, range }, scope) : undefined;
}

function meanOver(name: string, law: Distribution, e: Expr, scope: Scope): Expr {
  const { lower, upper } = law;
  if (law.discrete && isNum(lower, 0) && upper.kind === "num" && upper.n <= MAX_LISTED_VALUES) {
    const values = Array.from({ length: Number(upper.n) + 1 }, (_, k) => num(k));
    return add(...values.map((k) => mul(replace(e, name, k), scope.simplify(law.density(k)))));
  }
  const x = scope.ledger.fresh(law.discrete ? "k" : "x");
  const weighted: Weighted = {
    ...law,
    weight: law.density(sym(x)),
    closed: (piece, inner) => closedForm(x, law, piece, inner),
  };
  return integrateOver(x, replace(e, name, sym(x)), weighted, scope);
}

function meanOverNormals(laws: ReadonlyMap<string, FromNormal>, e: Expr, scope: Scope): Expr {
  const centred = [...laws].map(([name, law]) => ({ name, law, z: scope.ledger.fresh("z") }));
  const variances = new Map(centred.map(({ z, law }) => [z, law.variance]));
  const gaussian = gaussianOf(new Set(variances.keys()), (a, b) => (a === b ? variances.get(a)! : ZERO));
  const values = new Map(centred.map(({ name, law, z }) => [name, law.fromCentred(sym(z))]));
  return gaussianMean(substitute(e, values), gaussian, scope);
}

/** The declared variables of `e`, and those that their laws depend on. */
export function ancestry(e: Expr, scope: Scope): string[] {
  const names = new Set(variablesIn(e, scope.context));
  for (const name of names) {
    for (const param of parametersOf(name, scope))
      for (const parent of variablesIn(param, scope.context)) names.add(parent);
  }
  return [...names];
}

export const isParent = (name: string, others: readonly string[], scope: Scope): boolean =>
  others.some((other) => parametersOf(other, scope).some((param) => dependsOn(param, name)));

/** Integrates out the declared variables, or `only` some, each before those that its law depends on. */
export function meanOverVariables(e: Expr, scope: Scope, only?: readonly string[]): Expr {
  const names = ancestry(e, scope).filter((name) => only?.includes(name) ?? true);
  if (names.length === 0) return e;
  const ready = names.filter((name) => freeSymbols(e).has(name) && !isParent(name, names, scope));
  if (ready.length === 0) throw new Undecided(`the laws of ${names.join(", ")} depend on each other`);

  const laws = ready.map((name) => [name, lawOf(name, scope)] as const);
  const normals = laws.filter((entry): entry is readonly [string, FromNormal] => "variance" in entry[1]);
  // Sums go last: each of their terms can then have a density.
  const [name, law] = laws.find(([, { discrete }]) => !discrete) ?? laws[0]!;
  const rest =
    normals.length > 0 ? meanOverNormals(new Map(normals), e, scope) : meanOver(name, law as Distribution, e, scope);
  return meanOverVariables(rest, scope, only);
}
