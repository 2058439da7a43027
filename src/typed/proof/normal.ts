// A typed expression to its normal form, for sizes that are letters.
import { declaredType, type Type, typeKey } from "../../context/types.js";
import { add, call, compare, HALF, isNum, mul, ONE, sub, sym, ZERO } from "../../expr/build.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { isOperation } from "../../expr/operators.js";
import { serialize } from "../../expr/serialize.js";
import { contains, dependsOn, freeSymbols, nodes, replace } from "../../expr/traverse.js";
import { modulus, wholePower } from "../complex/functions.js";
import type { TypedClaim } from "../elaborate.js";
import { upperCase } from "../random/space.js";
import { conditioning, namesIn } from "../random/typing.js";
import * as C from "../value/complex.js";
import { upTo } from "../value/matrix.js";
import * as R from "../value/real.js";
import { Algebra, numberIn, ofReal } from "./algebra.js";
import { differential } from "./differential.js";
import { Moments, monomials, termAt } from "./moments.js";
import { constant, negated, ofWord, type Polynomial, scaled, sum } from "./words.js";

const MAX_POWER = 8;
const unsupported = (): Undecided => new Undecided("this has no normal form");

export class NormalForms {
  readonly algebra: Algebra;
  /** What is known of the atoms, such as that a squared norm is not negative. */
  readonly facts: Expr[] = [];
  /** The rules that were used, in the words of a report. */
  readonly used = new Set<string>();
  private readonly types: Map<string, Type>;
  private readonly moments: Moments;

  constructor(claim: TypedClaim) {
    this.algebra = new Algebra(claim.complex);
    this.types = new Map(claim.types);
    this.moments = new Moments(this.algebra, this.types);
  }

  of(e: Expr): Polynomial {
    const { rules } = this.algebra;
    switch (e.kind) {
      case "num":
      case "const":
        return ofReal(e);
      case "sym":
      case "apply":
        return this.named(e);
      case "add":
        return sum(...e.terms.map((term) => this.of(term)));
      case "mul":
        return rules.times(...e.factors.map((factor) => this.of(factor)));
      case "transpose":
        return rules.transposed(this.of(e.of));
      case "pow":
        return constant(this.power(e));
      case "call":
        return ofReal(
          this.opaque(
            e.name === "abs" ? modulus(this.number(e.args[0]!)) : call(e.name, ...e.args.map((arg) => this.real(arg))),
          ),
        );
      case "indicator":
        return ofReal(this.indicator(e.condition));
      case "operator":
        return this.operation(e);
      case "derivative":
        return this.derivative(e);
      case "expect":
      case "covariance":
        return this.moment(e);
      case "sum":
        return ofReal(this.summed(e));
      default:
        throw unsupported();
    }
  }

  private number(e: Expr): C.Complex {
    return numberIn(this.of(e));
  }

  private real(e: Expr): Expr {
    const z = this.number(e);
    if (!this.algebra.vanishes(C.real(z.im))) throw unsupported();
    return z.re;
  }

  /** A function of random atoms is an atom of its own. */
  private opaque(e: Expr): Expr {
    const random = this.algebra.randomIn(e);
    return random.length > 0 ? this.algebra.atom(serialize(e), { random }) : e;
  }

  private named(e: ExprOf<"sym" | "apply">): Polynomial {
    const type = declaredType(this.types, e);
    if (e.kind === "apply" && (!e.subscript || !type)) {
      if (type) throw unsupported();
      return ofReal(this.opaque({ ...e, args: e.args.map((arg) => this.real(arg)) }));
    }
    if (!type) return ofReal(e);
    const name =
      e.kind === "sym"
        ? e.name
        : termAt(typeKey(this.types, e)!, e.args.map((arg) => (arg.kind === "sym" ? arg.name : serialize(arg))).join());
    const random = type.random ? [name] : [];
    if (type.shape && !type.shape.every((size) => isNum(size, 1))) return this.algebra.named(name, type, random);
    return constant({
      re: this.algebra.atom(name, { random }),
      im: type.complex ? this.algebra.atom(`Im ${name}`, { random }) : ZERO,
    });
  }

  private squaredNorm(of: Expr): Expr {
    const { algebra } = this;
    const p = this.of(of);
    const square = algebra.trace(
      algebra.rules.times(algebra.rules.conjugated(algebra.rules.transposed(p)), p),
      this.shapeOf(of)[1],
    ).re;
    this.facts.push(compare(square, ">=", ZERO));
    return square;
  }

  private power({ base, exponent }: ExprOf<"pow">): C.Complex {
    const n =
      exponent.kind === "num" && exponent.d === 1n && Math.abs(Number(exponent.n)) <= MAX_POWER
        ? Number(exponent.n)
        : undefined;
    if (n !== undefined && n > 0 && n % 2 === 0) {
      if (isOperation(base, "norm") && !base.label) return wholePower(C.real(this.squaredNorm(base.args[0]!)), n / 2);
      if (base.kind === "call" && base.name === "abs")
        return wholePower(C.real(C.squaredModulus(this.number(base.args[0]!))), n / 2);
    }
    const z = this.number(base);
    if (n !== undefined && (n >= 0 || this.algebra.randomOf(constant(z)).length === 0))
      return C.isReal(z) ? C.real(R.power(z.re, exponent)) : wholePower(z, n);
    if (this.algebra.complex) throw unsupported();
    return C.real(this.opaque(R.power(z.re, this.real(exponent))));
  }

  private indicator(e: Expr): Expr {
    if (e.kind === "and") return mul(...e.terms.map((term) => this.indicator(term)));
    if (e.kind === "not") return sub(ONE, this.indicator(e.condition));
    if (e.kind === "or") return sub(ONE, mul(...e.terms.map((term) => sub(ONE, this.indicator(term)))));
    if (e.kind !== "compare") throw unsupported();
    if (e.op === "<=" || e.op === ">=" || e.op === "!=")
      return sub(ONE, this.indicator({ ...e, op: e.op === "!=" ? "=" : e.op === "<=" ? ">" : "<" }));
    const sides = [e.left, e.right].map((side) => this.real(isOperation(side, "event") ? side.args[0]! : side));
    const condition = compare(sides[0]!, e.op, sides[1]!);
    return this.algebra.atom(`[${isOperation(e.left, "event") ? "event " : ""}${serialize(condition)}]`, {
      random: this.algebra.randomIn(condition),
      isEvent: true,
    });
  }

  /** The rows and columns of an elaborated expression. */
  private shapeOf(e: Expr): readonly [Expr, Expr] {
    const flipped = (of: Expr): readonly [Expr, Expr] => [this.shapeOf(of)[1], this.shapeOf(of)[0]];
    const isNumber = (shape: readonly Expr[]): boolean => shape.every((size) => isNum(size, 1));
    if (e.kind === "sym" || e.kind === "apply") return declaredType(this.types, e)?.shape ?? [ONE, ONE];
    if (e.kind === "add") return this.shapeOf(e.terms[0]!);
    if (e.kind === "transpose") return flipped(e.of);
    if (e.kind === "expect") return this.shapeOf(e.of);
    if (e.kind === "covariance") return [this.shapeOf(e.left)[0], this.shapeOf(e.right)[0]];
    if (e.kind === "mul")
      return e.factors
        .map((factor) => this.shapeOf(factor))
        .reduce((a, b) => (isNumber(a) ? b : isNumber(b) ? a : [a[0], b[1]]));
    if (e.kind === "derivative") {
      const [body, variable] = [this.shapeOf(e.body), this.shapeOf(sym(e.variable))];
      return isNumber(variable) ? body : isNumber(body) ? [variable[1], variable[0]] : [body[0], variable[0]];
    }
    if (isOperation(e, "adjoint")) return flipped(e.args[0]!);
    if (isOperation(e, "identity", "zeros")) return [e.args[0]!, e.args.at(-1)!];
    if (isOperation(e, "inverse", "matrixPower", "conjugate")) return this.shapeOf(e.args[0]!);
    if (
      ["num", "const", "pow", "call", "indicator"].includes(e.kind) ||
      isOperation(e, "trace", "determinant", "norm", "imaginary", "density")
    )
      return [ONE, ONE];
    if (isOperation(e, "real", "imag") || e.kind === "sum") return this.shapeOf(e.kind === "sum" ? e.body : e.args[0]!);
    throw unsupported();
  }

  private operation(e: ExprOf<"operator">): Polynomial {
    const { algebra } = this;
    const [of, second] = e.args as [Expr, Expr?];
    const size = (): Expr => this.shapeOf(of)[0];
    switch (e.name) {
      case "imaginary":
        return constant(C.I);
      case "identity":
        return ofWord([]);
      case "zeros":
        return [];
      case "conjugate":
        return algebra.rules.conjugated(this.of(of));
      case "adjoint":
        return algebra.rules.conjugated(algebra.rules.transposed(this.of(of)));
      case "real":
      case "imag":
        return ofReal(this.number(of)[e.name === "real" ? "re" : "im"]);
      case "inverse":
        return algebra.inverse(this.of(of), size());
      case "matrixPower": {
        if (second?.kind !== "num" || second.d !== 1n || Math.abs(Number(second.n)) > MAX_POWER) throw unsupported();
        const factor = second.n < 0n ? algebra.inverse(this.of(of), size()) : this.of(of);
        return algebra.rules.times(...upTo(Math.abs(Number(second.n))).map(() => factor));
      }
      case "trace":
        return constant(algebra.trace(this.of(of), size()));
      case "determinant":
        return constant(algebra.determinant(this.of(of), size()));
      case "norm":
        if (e.label) throw unsupported();
        return ofReal(this.opaque(R.power(this.squaredNorm(of), HALF)));
      case "density": {
        const mass = (names: readonly string[]): Expr => {
          const values = [...new Set(names)].sort();
          if (new Set(values.map(upperCase)).size < values.length) throw unsupported();
          const atom = values.length === 0 ? ONE : algebra.atom(`${e.label}(${values})`, { random: [] });
          this.facts.push(compare(atom, ">", ZERO));
          return atom;
        };
        this.used.add("the definition of a conditional density");
        return ofReal(R.over(mass([...namesIn(of), ...namesIn(second)]), mass(namesIn(second))));
      }
      default:
        throw unsupported();
    }
  }

  /** Reads the derivative off the differential: d f = tr(J dX) for a number, and d f = J dx for a column. */
  private derivative({ variable, body }: ExprOf<"derivative">): Polynomial {
    const { algebra } = this;
    const shape = this.types.get(variable)?.shape;
    if (algebra.complex) throw unsupported();
    if (!dependsOn(body, variable)) return [];
    this.used.add("differentiate");
    const step = `d${this.types.size}${variable}`;
    if (!shape) return this.of(replace(differential(body, variable, step), step, ONE));
    this.types.set(step, { shape });
    const holdsStep = (e: Expr): boolean => [...freeSymbols(e)].some((name) => name.includes(step));
    const isStep = ({ key }: { key: string }): boolean => key.startsWith(step);
    const slopeOf = (atom: string): Polynomial => {
      const word = algebra.atoms.get(atom)?.trace;
      const at = word?.findIndex(isStep) ?? -1;
      if (!word || at < 0) throw unsupported();
      const rest = algebra.rules.reduced([...word.slice(at + 1), ...word.slice(0, at)]);
      return word[at]!.key === step ? rest : algebra.rules.transposed(rest);
    };
    const terms = this.of(differential(body, variable, step)).map(({ word, coefficient }) => {
      if (word.at(-1)?.key === step) return scaled(ofWord(word.slice(0, -1)), coefficient);
      const parts = monomials(coefficient.re, holdsStep).filter(([factor]) => !R.isZero(factor));
      if (word.some(isStep) || parts.some(([, atoms]) => atoms.length !== 1)) throw unsupported();
      return sum(
        ...parts.map(([factor, [atom]]) => scaled(algebra.rules.times(ofWord(word), slopeOf(atom!)), C.real(factor))),
      );
    });
    return sum(...terms);
  }

  private moment(e: ExprOf<"expect" | "covariance">): Polynomial {
    const { rules } = this.algebra;
    const [events, observed] = conditioning(e.given);
    if (observed.length > 0 || contains(e, (node) => isOperation(node, "density"))) throw unsupported();
    this.used.add("linearity of expectation");
    const weight = ofReal(this.indicator({ kind: "and", terms: events }));
    const mean = (p: Polynomial): Polynomial =>
      scaled(this.moments.of(rules.times(weight, p)), C.reciprocal(numberIn(this.moments.of(weight))));
    if (e.kind === "expect") return mean(this.of(e.of));
    const [left, right] = [this.of(e.left), rules.conjugated(rules.transposed(this.of(e.right)))];
    return sum(mean(rules.times(left, right)), negated(rules.times(mean(left), mean(right))));
  }

  /** A sum from 1 over the terms of a sequence, by linearity. */
  private summed({ variable, body, lower, upper }: ExprOf<"sum">): Expr {
    if (!isNum(lower, 1) || (upper.kind !== "sym" && upper.kind !== "num") || freeSymbols(body).has("#"))
      throw unsupported();
    const term = this.real(replace(body, variable, sym("#")));
    const varies = (e: Expr): boolean =>
      [...freeSymbols(e)].some((name) => name === "#" || (name.includes("⟨#⟩") && !/^(Σ|E)\[/.test(name)));
    const isUnlike = (node: Expr): boolean =>
      node.kind === "apply" &&
      !(node.subscript && node.args[0]!.kind === "sym" && declaredType(this.types, node)?.identical);
    if (
      freeSymbols(term).has("#") ||
      contains(body, isUnlike) ||
      contains(body, (node) =>
        node.kind === "expect" || node.kind === "covariance"
          ? dependsOn(node, variable) && nodes(node).filter(({ kind }) => kind === "apply" || kind === "sum").length > 1
          : false,
      )
    )
      throw unsupported();
    const summedOver = (atoms: readonly string[]): Expr => {
      const product = mul(...atoms.toSorted().map(sym));
      const random = this.algebra.randomIn(product).map((name) => name.replace("⟨#⟩", "⟨all⟩"));
      return atoms.length === 0
        ? upper
        : this.algebra.atom(`Σ[${serialize(upper)}: ${atoms.toSorted().join(" ")}]`, {
            random,
            summed: { term: product, count: upper },
          });
    };
    return add(...monomials(term, varies).map(([factor, atoms]) => R.times(factor, summedOver(atoms))));
  }
}
