// Dynkin's formula. Where the generator takes a monomial to itself and to simpler ones, their means solve a
// triangular system of linear differential equations.
import { add, exp, isNum, mul, neg, ONE, sym, ZERO } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { dependsOn, replace } from "../../expr/traverse.js";
import { definite } from "../algebra/integrate.js";
import { varies } from "../algebra/linear.js";
import { addTo, type Combination, fromMonomial, keyOf, type Monomial, monomialsOf } from "./monomials.js";
import type { System } from "./system.js";

const MAX_MONOMIALS = 200;
const MAX_DEGREE = 24;

/** A mean at the running time: monomials at the start, and a part that has to be left as expectations. */
export interface Mean {
  readonly start: Combination;
  readonly open: Expr;
}

export class Moments {
  private readonly known = new Map<string, Mean | "open">();

  /** `leave` writes the mean of a monomial in a process that has no generator. */
  constructor(
    private readonly system: System,
    private readonly leave: (monomial: Expr) => Expr,
  ) {}

  of(monomial: Monomial): Mean {
    const key = keyOf(monomial);
    const known = this.known.get(key);
    if (known === "open" || this.known.size > MAX_MONOMIALS || monomial.factors.length > MAX_DEGREE)
      throw new Undecided("the equations for these moments do not close, one after the other");
    if (known) return known;
    this.known.set(key, "open");
    const mean = this.solve(monomial);
    this.known.set(key, mean);
    return mean;
  }

  private solve(monomial: Monomial): Mean {
    const { system } = this;
    const { scope, time, from } = system;
    const f = fromMonomial(monomial);
    if ([...monomial.factors, ...monomial.slopes.keys()].some((name) => system.isArbitrary(name)))
      return { start: new Map(), open: this.leave(f) };
    if ([...monomial.slopes.values()].some((slope) => dependsOn(slope, time)))
      throw new Undecided("the equations for these moments do not close, one after the other");
    const image = monomialsOf(system.generate(f), system.variables, scope);
    const rate = scope.simplify(image.get(keyOf(monomial))?.coefficient ?? ZERO);
    if (varies(rate, new Set(system.earlier.keys()))) throw new Undecided("a rate of growth here is random");
    image.delete(keyOf(monomial));

    const forcing: Combination = new Map();
    let open: Expr = ZERO;
    for (const term of image.values()) {
      const coefficient = scope.simplify(term.coefficient);
      if (isNum(coefficient, 0)) continue;
      const mean = this.of(term.monomial);
      for (const part of mean.start.values()) addTo(forcing, part.monomial, mul(coefficient, part.coefficient));
      if (!isNum(mean.open, 0) && varies(coefficient, new Set(system.earlier.keys())))
        throw new Undecided("a coefficient of an arbitrary process here is random");
      open = add(open, mul(coefficient, mean.open));
    }
    const u = scope.ledger.fresh("u");
    const upToNow = (body: Expr): Expr => definite(replace(body, time, sym(u)), u, from, sym(time), scope);
    const growth = upToNow(rate);
    const response = (body: Expr): Expr =>
      isNum(body, 0) ? ZERO : mul(exp(growth), upToNow(mul(exp(neg(growth)), body)));
    const start: Combination = new Map();
    addTo(start, monomial, mul(ONE, exp(growth)));
    for (const part of forcing.values()) addTo(start, part.monomial, scope.simplify(response(part.coefficient)));
    return { start, open: response(open) };
  }
}
