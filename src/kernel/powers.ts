// Roots, powers, logarithms and exponentials. Each splits over the factors of its argument, by their magnitudes.
import { call, compare, ln, MINUS_ONE, num, ONE, pow, ZERO } from "../expr/build.js";
import type { Num } from "../expr/expr.js";
import { Undecided } from "../expr/limits.js";
import type { Atom, Fraction } from "./form.js";
import { loneAtom, merged, UNIT } from "./monomial.js";
import {
  constant,
  constantTerm,
  leading,
  NOTHING,
  ofAtom,
  opposite,
  scale,
  single,
  term,
  UNITY,
  vanishes,
  whole,
  withCoefficient,
} from "./polynomial.js";
import { floor, negated, over, primePowers, times } from "./rational.js";
import type { Scope } from "./scope.js";
import { NEGATIVE, POSITIVE } from "./sign.js";

/** |f| as exp(`growth`) times powers of bases that split no further. */
function bases(f: Fraction, scope: Scope): { growth: Fraction; powers: [base: Fraction, power: Num][] } {
  // The facts name factors too, such as 1 - x and 1 + x.
  scope.readFacts();
  const { common, factors } = scope.field.factored(scope.field.cancelled(f));
  const inner = (atom: Atom): Fraction => (atom.kind === "root" || atom.kind === "abs" ? atom.args[0]! : ofAtom(atom));
  const powers: [Fraction, Num][] = [
    ...primePowers(common.c).map(([prime, power]): [Fraction, Num] => [constant(num(prime)), num(power)]),
    ...common.powers.map(([atom, units]): [Fraction, Num] => [inner(atom), num(units, UNIT)]),
    ...[...factors].flatMap(([{ poly }, power]): [Fraction, Num][] => {
      // 1 - sin^2 is how a squared cosine is held.
      const sine = leading(poly).powers[0]?.[0];
      const cosine = sine?.kind === "sin" ? scope.field.find("cos", sine.args) : undefined;
      const isSquare = cosine?.reduces && vanishes(scope.field.sum([whole(poly), whole(cosine.reduces.to)]));
      return [isSquare ? [ofAtom(cosine), num(2 * power)] : [whole(poly), num(power)]];
    }),
  ];
  return { growth: common.exp?.args[0] ?? NOTHING, powers };
}

function magnitude(base: Fraction, scope: Scope): Fraction {
  const sign = scope.signOf(base);
  if (!(sign & NEGATIVE)) return base;
  if (!(sign & POSITIVE)) return opposite(base);
  const { field } = scope;
  scope.undecided.push(compare(field.toExpr(base), ">=", ZERO));
  const atom = field.atom("abs", [base], (x) => call("abs", x), { piecewise: true });
  atom.reduces ??= { at: 2 * UNIT, to: field.power(base, 2).top };
  return ofAtom(atom);
}

function basePower(base: Fraction, q: Num, scope: Scope): Fraction {
  const { field } = scope;
  if (q.d === 1n && q.n % 2n === 0n) return field.power(base, Number(q.n));
  const size = magnitude(base, scope);
  if (q.d === 1n) return field.power(size, Number(q.n));
  const units = times(q, num(UNIT));
  if (units.d !== 1n) return single(term(ONE, [], field.exponential(scale(ofAtom(field.atom("ln", [size], ln)), q))));
  const [first, ...others] = size.top.terms;
  const lone = others.length === 0 && first!.c.n === 1n ? loneAtom(first!) : undefined;
  if (lone && (!lone.reduces || lone.kind === "abs")) return field.atomPower(lone, Number(units.n));
  const root = field.atom("root", [size], (x) => x);
  root.reduces ??= { at: UNIT, to: size.top };
  return field.atomPower(root, Number(units.n));
}

/** |f|^q. */
export function magnitudePower(f: Fraction, q: Num, scope: Scope): Fraction {
  if (vanishes(f)) return scope.field.power(f, Math.sign(Number(q.n)));
  const { growth, powers } = bases(f, scope);
  const parts = powers.map(([base, power]) => basePower(base, times(power, q), scope));
  return scope.field.product([exponential(scale(growth, q), scope), ...parts]);
}

/** ln |f|. */
export function logMagnitude(f: Fraction, scope: Scope): Fraction {
  if (vanishes(f)) throw new Undecided("the logarithm of zero");
  const { growth, powers } = bases(f, scope);
  const logs = powers.map(([base, power]) =>
    scale(ofAtom(scope.field.atom("ln", [magnitude(base, scope)], ln)), power),
  );
  return scope.field.sum([growth, ...logs]);
}

/** exp(f), with each rational multiple of a logarithm in f taken out as a power. */
export function exponential(f: Fraction, scope: Scope): Fraction {
  const { field } = scope;
  let rest = field.cancelled(f);
  const lead = leading(field.expanded(rest.bottom));
  const parts: Fraction[] = [];
  for (const t of rest.top.terms) {
    const log = t.exp === lead.exp ? loneAtom(term(ONE, merged(t.powers, lead.powers, -1))) : undefined;
    const q = over(t.c, lead.c);
    if (log?.kind !== "ln" || times(q, num(UNIT)).d !== 1n) continue;
    parts.push(magnitudePower(log.args[0]!, q, scope));
    rest = field.minus(rest, scale(ofAtom(log), q));
  }
  return field.product([single(term(ONE, [], field.exponential(rest))), ...parts]);
}

/** (-1)^n for an integer n. */
export function alternating(n: Fraction, scope: Scope): Fraction {
  const odd = n.top.terms.filter((t) => t.c.n % 2n !== 0n);
  return scope.field.product(
    odd.map((t) => {
      if (t.key === 0) return opposite(UNITY);
      const atom = scope.field.atom("alternating", [single(withCoefficient(t, ONE))], (k) => pow(MINUS_ONE, k), {
        piecewise: true,
      });
      atom.reduces ??= { at: 2 * UNIT, to: UNITY.top };
      return ofAtom(atom);
    }),
  );
}

/** base^exponent for an exponent that is no numeral. `log` gives ln |base|. */
export function generalPower(base: Fraction, exponent: Fraction, log: () => Fraction, scope: Scope): Fraction {
  const { field } = scope;
  if (vanishes(base)) {
    if (scope.signOf(exponent) === POSITIVE) return NOTHING;
    throw new Undecided("zero to a power that may not be positive");
  }
  const sign = scope.signOf(base);
  const size = (): Fraction => exponential(field.product([exponent, log()]), scope);
  if (!(sign & NEGATIVE)) return size();
  if (!(sign & POSITIVE) && scope.isInteger(exponent)) return field.product([alternating(exponent, scope), size()]);
  scope.undecided.push(compare(field.toExpr(base), ">=", ZERO));
  const offset = num(floor(constantTerm(exponent)));
  const rest = field.sum([exponent, constant(negated(offset))]);
  return field.product([
    ofAtom(field.atom("pow", [base, rest], pow, { piecewise: true })),
    field.power(base, Number(offset.n)),
  ]);
}
