// One way to the limit, along which every moving symbol is a function of s, and s tends to infinity.
import type { Approach } from "../context/approaches.js";
import { add, call, compare, infinitySign, isNum, mul, neg, num, ONE, pow, sub, sym, ZERO } from "../expr/build.js";
import type { Expr, Num } from "../expr/expr.js";
import { Undecided } from "../expr/limits.js";
import { toLatex } from "../expr/print.js";
import { dependsOn, freshName, substitute } from "../expr/traverse.js";
import { conjuncts } from "../kernel/conditions.js";
import { scopeFor } from "../kernel/index.js";
import { UNITY } from "../kernel/polynomial.js";
import type { Scope } from "../kernel/scope.js";
import { Calculus } from "../numeric/problem/calculus.js";
import { Expander, NotReal } from "./expand.js";
import { FLAT, type Scale, scaleAsExpr } from "./scale.js";
import { single, sizeOf } from "./series.js";
import type { Statement } from "./statement.js";

export const LARGE = " s";
/** A factor that tends to 0 more slowly than anything that an author writes. It makes an o out of an O. */
export const FADING = " fading";
const FADING_SCALE: Scale = { ...FLAT, log: num(-1, 1024) };

export const inWords = (approaches: readonly Approach[]): string =>
  approaches.map(({ variable, to }) => `${variable} \\to ${toLatex(to)}`).join(", ");

export class Path {
  readonly expander: Expander;
  readonly scope: Scope;
  /** Each moving symbol in terms of s. */
  readonly places: ReadonlyMap<string, Expr>;
  /** What holds of the other symbols. */
  readonly facts: Expr[];
  /** In words, how several symbols move together. */
  readonly way: string;
  /** It runs through whole numbers only. */
  readonly isDiscrete: boolean;

  /** `side` is 1 from above. Each symbol moves as s to its `pace`. Throws NotReal if the facts bar the way. */
  constructor(
    statement: Statement,
    readonly approaches: readonly Approach[],
    private readonly side: number,
    length: number,
    paces: readonly Num[] = [ONE],
  ) {
    const around = [statement.lhs, statement.rhs, ...statement.facts];
    const fresh = (name: string): string => {
      around.push(sym(freshName(name, ...around)));
      return toLatex(around.at(-1)!);
    };
    const ratios = approaches.map((_, i) => (i === 0 ? num(1) : sym(fresh("\\lambda"))));
    this.places = new Map(
      approaches.map(({ variable, to }, i) => [
        variable,
        infinitySign(to)
          ? mul(num(infinitySign(to)), ratios[i]!, pow(sym(LARGE), paces[i]!))
          : add(to, mul(num(side), ratios[i]!, pow(sym(LARGE), neg(paces[i]!)))),
      ]),
    );
    const along = [...this.places].map(
      ([name, place]) => `${name} = ${toLatex(substitute(place, new Map([[LARGE, sym("s")]])))}`,
    );
    this.way = approaches.length > 1 ? `, along ${along.join(", ")}` : "";
    const all = statement.facts.flatMap(conjuncts);
    const moving = all.filter((fact) => approaches.some(({ variable }) => dependsOn(fact, variable)));
    this.facts = [
      ...all.filter((fact) => !moving.includes(fact)),
      ...ratios.slice(1).map((ratio) => compare(ratio, ">", ZERO)),
    ];
    const values = new Map([
      [LARGE, single(UNITY, { ...FLAT, power: num(1) })],
      [FADING, single(UNITY, FADING_SCALE)],
    ]);
    const expander = (): Expander =>
      new Expander(
        scopeFor(this.facts, statement.budget),
        length,
        values,
        statement.left.map(({ factor }) => factor),
        () => fresh("\\theta"),
      );
    this.isDiscrete = moving.some(({ kind }) => kind === "integer");
    if (
      this.isDiscrete &&
      approaches.some(
        ({ variable, to }) =>
          !infinitySign(to) && moving.some((fact) => fact.kind === "integer" && dependsOn(fact, variable)),
      )
    )
      throw new NotReal("a whole number has no finite limit");
    const first = expander();
    for (const fact of moving) if (fact.kind !== "integer") this.facts.push(...this.nearLimit(fact, first));
    this.expander = expander();
    this.scope = this.expander.ring.scope;
  }

  /** What a fact about a moving symbol says of the others. */
  private nearLimit(fact: Expr, expander: Expander): Expr[] {
    const placed = this.placed(fact);
    if (placed.kind === "compare" && placed.op === "=")
      throw new Undecided(`an assumed equation ties a symbol that tends to a limit; use let`);
    if (placed.kind === "compare" && [placed.left, placed.right].some(infinitySign)) return [];
    if (placed.kind === "compare" && placed.op !== "!=") {
      const gap = expander.of(sub(placed.left, placed.right));
      const { scope } = expander.ring;
      const lead =
        sizeOf(gap) && compare(scope.field.toExpr(expander.leadOf(gap).coefficient), placed.op[0] as "<" | ">", ZERO);
      if (lead && scope.decide(lead) === undefined) return [lead];
    }
    if (expander.holds(placed)) return [];
    throw new NotReal(`the assumptions do not allow ${inWords(this.approaches)}`);
  }

  placed(e: Expr): Expr {
    return substitute(new Calculus().lower(e), this.places);
  }

  /** A scale in the author's symbol. */
  written(scale: Scale): string {
    const [{ variable, to }] = this.approaches as [Approach];
    if (this.approaches.length > 1) return toLatex(scaleAsExpr(scale, sym("s"), this.scope));
    const distance = isNum(to, 0) || infinitySign(to) ? sym(variable) : sub(sym(variable), to);
    const size = (infinitySign(to) || this.side) > 0 ? distance : call("abs", distance);
    const fades = scale.log.d > 100n;
    const shown = fades ? { ...scale, log: num(Math.round(Number(scale.log.n) / Number(scale.log.d))) } : scale;
    const e = infinitySign(to)
      ? scaleAsExpr(shown, size, this.scope)
      : scaleAsExpr(shown, pow(size, -1), this.scope, size);
    return fades ? `o(${toLatex(e)})` : toLatex(e);
  }
}
