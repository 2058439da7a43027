// Proposes antiderivatives of a polynomial over the square root of a quadratic.
import { call, HALF, num } from "../expr/build.js";
import { polynomialCoefficients } from "../kernel/coefficients.js";
import type { Atom, Fraction } from "../kernel/form.js";
import { UNIT } from "../kernel/monomial.js";
import { NOTHING, ofAtom, opposite, scale } from "../kernel/polynomial.js";
import { logMagnitude, magnitudePower } from "../kernel/powers.js";
import type { Scope } from "../kernel/scope.js";
import { NEGATIVE, POSITIVE } from "../kernel/sign.js";

type Quadratic = readonly [c: Fraction, b: Fraction, a: Fraction];

/** An antiderivative of 1 / `root`: an arcsine if the parabola opens downwards, and a logarithm if upwards. */
function ofReciprocal(root: Fraction, [c, b, a]: Quadratic, x: Atom, scope: Scope): Fraction | undefined {
  const { field } = scope;
  const opening = scope.signOf(a);
  const slope = field.sum([scale(field.product([a, ofAtom(x)]), num(2)), b]);
  const size = magnitudePower(a, HALF, scope);
  if (opening === POSITIVE)
    return field.divided(logMagnitude(field.sum([scale(slope, HALF), field.product([size, root])]), scope), size);
  const discriminant = field.minus(field.power(b, 2), scale(field.product([a, c]), num(4)));
  if (opening !== NEGATIVE || scope.signOf(discriminant) !== POSITIVE) return undefined;
  const sine = field.divided(opposite(slope), magnitudePower(discriminant, HALF, scope));
  return field.divided(scope.normal(call("arcsin", field.toExpr(sine))), size);
}

/** `f` is one term, over its denominators. */
export function overRootOfQuadratic(f: Fraction, x: Atom, scope: Scope): Fraction | undefined {
  const { field } = scope;
  const roots = f.top.terms[0]!.powers.filter(([atom, units]) => atom.kind === "root" && units === UNIT / 2);
  if (roots.length === 0) return undefined;
  const root = field.product(roots.map(([atom, units]) => field.atomPower(atom, units)));
  const quadratic = polynomialCoefficients(field, field.power(root, 2), x);
  const above = quadratic?.length === 3 ? polynomialCoefficients(field, field.product([f, root]), x) : undefined;
  if (!quadratic || !above) return undefined;

  const [c, b, a] = quadratic as unknown as Quadratic;
  let factor = NOTHING;
  // The derivative of x^(k-1) root is (k a x^k + (k - 1/2) b x^(k-1) + (k - 1) c x^(k-2)) / root.
  for (let k = above.length - 1; k > 0; k--) {
    const share = field.divided(above[k]!, scale(a, num(k)));
    factor = field.sum([factor, field.product([share, field.power(ofAtom(x), k - 1)])]);
    above[k - 1] = field.minus(above[k - 1]!, scale(field.product([share, b]), num(2 * k - 1, 2)));
    if (k > 1) above[k - 2] = field.minus(above[k - 2]!, scale(field.product([share, c]), num(k - 1)));
  }
  const rest = ofReciprocal(root, [c, b, a], x, scope);
  return rest && field.sum([field.product([factor, root]), field.product([above[0]!, rest])]);
}
