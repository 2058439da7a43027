// A claim of a law. A normal one comes down to a mean and a variance, and any other to a distribution function.
import type { Context, Law } from "../../context/context.js";
import { expand } from "../../context/expand.js";
import { compare, indicator, ln, pow, sym } from "../../expr/build.js";
import type { Claim, Expr, ExprOf } from "../../expr/expr.js";
import { attempt, Undecided } from "../../expr/limits.js";
import { freshName } from "../../expr/traverse.js";
import { LAW_OF, lawName } from "../../parse/display/laws.js";
import { inside } from "../algebra/ranges.js";
import { isGaussian } from "../laws/covariances.js";
import { FAMILIES } from "../laws/families.js";
import { lower } from "../operators/evaluate.js";
import { isContinuous } from "../operators/expectation.js";
import { densityFor, girsanov, measureNamed } from "../operators/measures.js";
import { withExponentials } from "../paths/exponentials.js";
import { normalise } from "../paths/normalise.js";
import { isRandom } from "../randomness.js";
import type { Scope } from "../scope.js";
import { type Lowered, lowerAll, setUp } from "./lower.js";
import { isRefuted } from "./refutations.js";

type Subject = ExprOf<"expect">;

const subjectOf = (side: Expr): Subject | undefined =>
  side.kind === "apply" && side.name === LAW_OF && side.args[0]?.kind === "expect" ? side.args[0] : undefined;

export const isLawClaim = ({ lhs, relation }: Claim): boolean => relation === "~" && subjectOf(lhs) !== undefined;

const equation = (lhs: Expr, rhs: Expr): Claim => ({ lhs, relation: "=", rhs });

/** A change of drift keeps a normal law normal, and so does conditioning on the past or on a jointly normal value. */
function isNormal({ of, given, measure }: Subject, outer: Scope): boolean {
  const scope = outer.aside();
  const isLinear = (e: Expr): boolean =>
    isGaussian(normalise(withExponentials(normalise(lower(e, scope), scope), undefined, scope), scope), scope);
  const conditions = given?.kind === "and" ? given.terms : given ? [given] : [];
  const isValue = (part: Expr): boolean =>
    part.kind === "compare"
      ? part.op === "=" && isLinear(part.left) && isLinear(part.right)
      : isLinear(part) || isLinear(ln(part));
  return !!attempt(() => {
    const density = densityFor(measureNamed(measure, scope.context), of, scope, lower);
    return (!isRandom(density, scope.context) || girsanov(density, scope)) && isLinear(of) && conditions.every(isValue);
  });
}

function momentsOf({ of, ...setting }: Subject): [mean: Expr, variance: Expr] {
  return [
    { ...setting, of },
    { ...setting, kind: "covariance", left: of, right: of },
  ];
}

function claimsOfLaw(subject: Subject, { family, params }: Law, x: Expr, scope: Scope): Claim[] {
  const logarithm = { ...subject, of: ln(subject.of) };
  const normal = family === "normal" ? subject : family === "lognormal" ? logarithm : undefined;
  if (normal && isNormal(normal, scope)) {
    scope.cite("that a linear form in jointly normal variables is normal");
    return momentsOf(normal).map((moment, i) => equation(moment, params[i]!));
  }
  if (params.some((param) => isRandom(param, scope.context)))
    throw new Undecided("a law with random parameters is checked only if it is normal");
  const law = FAMILIES.get(family)!.of(...params);
  const unmet = law.requires.find((condition) => !scope.holds(condition));
  if (unmet && scope.holds(unmet) === false)
    throw new Undecided(`these are not the parameters of ${FAMILIES.get(family)!.meaning}`);
  // Masses that are right all over the support add up to 1, and so leave none for elsewhere.
  const byMass = law.discrete && !isContinuous(subject.of, scope);
  if (byMass) for (const fact of inside(x, law)) scope.imply(fact);
  const event = (of: Expr): Expr => indicator(compare(of, byMass ? "=" : "<=", x));
  return [equation({ ...subject, of: event(subject.of) }, { kind: "expect", of: event(sym(MODEL)) })];
}

/** A variable that has the claimed law. */
const MODEL = "X_{\\langle\\rangle}";

export function lowerLawClaim({ lhs, rhs }: Claim, declared: Context): Lowered {
  const family = [...FAMILIES.keys()].find((name) => rhs.kind === "apply" && rhs.name === lawName(name));
  const law = family && rhs.kind === "apply" ? { family, params: rhs.args } : undefined;
  const context = law ? { ...declared, laws: new Map([...declared.laws, [MODEL, law]]) } : declared;
  const setup = setUp(context);
  const { scope } = setup;
  const [left, right] = [lhs, rhs].map((side) => expand(side, scope.context)) as [Expr, ExprOf<"apply">];
  const [subject, other] = [subjectOf(left)!, subjectOf(right)];
  const x = sym(freshName("x", left, right, ...scope.ledger.facts));
  if (law) {
    try {
      return lowerAll(claimsOfLaw(subject, { ...law, params: right.args }, x, scope), setup);
    } catch (error) {
      // The first moments may be known where the law is not, and can refute it.
      const isPlain = error instanceof Undecided && !right.args.some((param) => isRandom(param, scope.context));
      const moments = [1, 2, 3].map((k) =>
        equation({ ...subject, of: pow(subject.of, k) }, { kind: "expect", of: pow(sym(MODEL), k) }),
      );
      for (const moment of isPlain ? moments : []) {
        const lowered = attempt(() => lowerAll([moment], setUp(context)));
        if (lowered?.problems.some(isRefuted)) return { ...lowered, generated: true };
      }
      throw error;
    }
  }
  if (!other) throw new Undecided("the right side is no law");
  if (isNormal(subject, scope) && isNormal(other, scope)) {
    scope.cite("that a linear form in jointly normal variables is normal");
    return lowerAll(
      momentsOf(subject).map((moment, i) => equation(moment, momentsOf(other)[i]!)),
      setup,
    );
  }
  const [own, theirs] = [subject, other].map((side) => ({ ...side, of: indicator(compare(side.of, "<=", x)) }));
  return lowerAll([equation(own!, theirs!)], setup);
}
