// Integrals, sums and products that stay unevaluated.
//
// For comparing, they are linear: the integral of f from a to b is G(f, b) - G(f, a), term by term. The pieces
// need not converge. If the integrals as written do, and the pieces cancel, then the two sides are equal.
import { add, apply, infinitySign, num, ONE, sub, sym } from "../expr/build.js";
import type { Expr, ExprOf } from "../expr/expr.js";
import { Undecided } from "../expr/limits.js";
import { serialize } from "../expr/serialize.js";
import { contains, dependsOn, freeSymbols, nodes, replace } from "../expr/traverse.js";
import { separated } from "./coefficients.js";
import { enter } from "./enter.js";
import type { Atom, Fraction } from "./form.js";
import { merged, UNIT } from "./monomial.js";
import { constantValue, mentions, single, Tally, term, vanishes } from "./polynomial.js";
import type { Scope } from "./scope.js";
import { NEGATIVE } from "./sign.js";

type Binder = ExprOf<"integral" | "sum" | "product">;

const MAX_WRITTEN_OUT = 200n;

export function opaque(e: Expr, scope: Scope): Fraction {
  return scope.valueOf(
    scope.field.atom(serialize(e), [], () => e, { free: freeSymbols(e), piecewise: e.kind === "indicator" }),
  );
}

/** The terms of a short sum or product. */
export function writtenOut(e: Binder, scope: Scope): Expr[] | undefined {
  if (e.kind === "integral" || infinitySign(e.lower) || infinitySign(e.upper)) return undefined;
  const last = constantValue(scope.normal(sub(e.upper, e.lower)));
  if (last?.d !== 1n || last.n < -1n || last.n >= MAX_WRITTEN_OUT) return undefined;
  return Array.from({ length: Number(last.n) + 1 }, (_, i) => replace(e.body, e.variable, add(e.lower, num(i))));
}

const isBinder = (e: Expr): e is Binder => e.kind === "integral" || e.kind === "sum" || e.kind === "product";

/** One more than that of any binder inside which holds its variable. */
function height(e: Binder): number {
  const nested = nodes(e.body)
    .filter(isBinder)
    .filter((inner) => dependsOn(inner, e.variable));
  return 1 + Math.max(0, ...nested.map(height));
}

export function binderForm(written: Binder, scope: Scope): Fraction {
  const { field } = scope;
  const terms = writtenOut(written, scope)?.map((part) => scope.normal(part));
  if (terms) return written.kind === "sum" ? field.sum(terms) : field.product(terms);
  if (!scope.comparing) {
    const [e, inner] = enter(written, scope);
    const body = inner.normal(e.body);
    return vanishes(body) && e.kind !== "product" ? body : opaque({ ...e, body: field.toExpr(body) }, scope);
  }
  // Named by height, so that equal integrals bind equal names and nested ones differ.
  const variable = `#${height(written)}`;
  if (dependsOn(written, variable)) throw new Undecided("the nesting of the integrals is not understood");
  // An enclosing integral may bind the same name. Reading the other facts again must not lead back here.
  const unrelated = scope.facts.filter((fact) => !dependsOn(fact, variable) && !contains(fact, isBinder));
  const outside = scope.facts.some((fact) => dependsOn(fact, variable)) ? scope.instead(unrelated) : scope;
  const [e, inner] = enter(
    { ...written, variable, body: replace(written.body, written.variable, sym(variable)) },
    outside,
  );
  const body = inner.normal(e.body);
  const formal = (kernel: Fraction, ends: Expr[]): Fraction => {
    const finite = ends.filter((end) => !infinitySign(end)).map((end) => scope.normal(end));
    const kind = `formal ${e.kind} ${variable} ${ends.map(infinitySign)}`;
    return scope.valueOf(
      field.atom(kind, [kernel, ...finite], (...args) => apply("#", sym("#"), ...args), { bound: variable }),
    );
  };
  const over = (kernel: Fraction): Fraction => {
    if (e.kind === "product") return formal(kernel, [e.lower, e.upper]);
    if (!mentions(kernel, variable) && !infinitySign(e.lower) && !infinitySign(e.upper)) {
      const length = scope.normal(e.kind === "sum" ? add(sub(e.upper, e.lower), ONE) : sub(e.upper, e.lower));
      if (e.kind === "integral" || !(scope.signOf(length) & NEGATIVE)) return length;
    }
    return e.kind === "sum"
      ? formal(kernel, [e.lower, e.upper])
      : field.minus(formal(kernel, [e.upper]), formal(kernel, [e.lower]));
  };
  if (e.kind === "product") return over(body);
  return field.sum(
    separated(field, body, variable).map(({ coefficient, varying }) => field.product([coefficient, over(varying)])),
  );
}

const isLinear = (atom: Atom): boolean => /^formal (integral|sum)/.test(atom.kind);

/** The zero test: a form vanishes if its formal integrals over the same ends add up to the integral of 0. */
export function isNil(f: Fraction, scope: Scope): boolean {
  if (vanishes(f)) return true;
  const { field } = scope;
  const rest = new Tally();
  const integrands = new Map<Atom, Fraction[]>();
  for (const t of f.top.terms) {
    const [formal, units] = t.powers.find(([atom]) => isLinear(atom)) ?? [];
    if (!formal || units !== UNIT) {
      rest.add(t);
      continue;
    }
    const ends = field.atom(`ends of ${formal.kind}`, formal.args.slice(1), () => ONE);
    const coefficient = single(term(t.c, merged(t.powers, [[formal, UNIT]], -1), t.exp));
    // An inner integrand may hold the outer variable, but never the other way round.
    if (mentions(coefficient, formal.kind.split(" ")[2]!)) return false;
    integrands.set(ends, [...(integrands.get(ends) ?? []), field.product([coefficient, formal.args[0]!])]);
  }
  return rest.size === 0 && [...integrands.values()].every((parts) => isNil(field.sum(parts), scope));
}
