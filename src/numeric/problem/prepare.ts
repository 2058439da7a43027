import { compare, infinitySign } from "../../expr/build.js";
import type { Comparison, Expr, Problem } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { serialize } from "../../expr/serialize.js";
import { contains, dependsOn, freeSymbols, nodes, replace, rewrite, substitute } from "../../expr/traverse.js";
import { simplify } from "../../kernel/index.js";
import { nesting } from "../evaluate/shape.js";
import { Calculus } from "./calculus.js";
import { withExactZeros } from "./cancel.js";
import { conjuncts, eliminate, impliedFacts, integersOf, isEquation, relevantFacts, symbolsOf } from "./facts.js";
import { Instances } from "./instances.js";
import { AT_KINK, liesOnKink } from "./kinks.js";
import { equalWhenRounded, lastDigit } from "./rounding.js";
import { onJumps } from "./ties.js";

/** A problem as a condition that must hold at every point that meets the facts, with nothing left but numbers. */
export interface Prepared {
  readonly claim: Expr;
  readonly facts: readonly Expr[];
  readonly symbols: readonly string[];
  readonly derived: ReadonlyMap<string, Expr>;
  readonly instances: Instances;
  /** For an implication, the side that the claim is; the other side is among the facts. */
  readonly conclusion?: "lhs" | "rhs";
  /** How far apart the sides of an approximation may be. */
  readonly unit: number;
  /** A side is a decimal numeral, so the sides need not be quite equal. */
  readonly rounded: boolean;
  /** The thin parts of the domain that its points miss: those lost in solving its equations, ends and jumps. */
  readonly degenerate: () => Prepared[];
  /** A derivative was taken, so a point on a kink is no evidence. */
  readonly smoothOnly: boolean;
  /** An undefined side may be an artefact of how it is evaluated. */
  readonly fragile: boolean;
  /** An assumption on an arbitrary function may be meant for all arguments, and the instances meet it at one. */
  readonly underAssumed: boolean;
  readonly note?: string;
}

/** The problem holds exactly when all of the results do. */
export function prepare(problem: Problem): Prepared[] {
  const { lhs, relation, rhs, facts } = problem;
  if (relation === "~") throw new Undecided("an asymptotic equality holds at no one point");
  if (relation !== "=>" && relation !== "<=>") {
    return [prepared([lhs, rhs], facts, relation)];
  }
  const concluding = (part: Prepared, conclusion: "lhs" | "rhs"): Prepared => ({
    ...part,
    conclusion,
    degenerate: () => part.degenerate().map((inner) => concluding(inner, conclusion)),
  });
  const forward = concluding(prepared([rhs], [...facts, lhs]), "rhs");
  return relation === "=>" ? [forward] : [forward, concluding(prepared([lhs], [...facts, rhs]), "lhs")];
}

/** Two sides with their comparison, or one condition. */
function prepared(written: readonly Expr[], assumed: readonly Expr[], relation?: Comparison | "approx"): Prepared {
  const op = relation === "approx" ? "=" : relation;
  const stated = assumed.flatMap(conjuncts).map(withoutDoubleNegation);
  const endless = [...written, ...stated].some((e) => contains(e, isEndless));
  const [instances, calculus] = [new Instances(endless, op !== undefined && op !== "="), new Calculus()];
  const lowered = written.map((side) => withExactZeros(calculus.lower(instances.instantiate(side))));
  const { sides, variable } = op === "=" ? calculus.withoutAntiderivatives(lowered) : { sides: lowered };
  const rounded = op === "=" && !variable && !sides.some(infinitySign) ? equalWhenRounded(written, sides) : undefined;
  const claim = (relation === "=" && rounded) || (op ? compare(sides[0]!, op, sides[1]!) : sides[0]!);
  refuseHiddenDependence(written, stated, calculus.differentiated);

  const implied = written.flatMap((side) => impliedFacts(side, integersOf(stated)));
  const usable = stated.filter((fact) => !contains(fact, ({ kind }) => kind === "apply") || !instances.isEmpty);
  const all = [...usable.map((fact) => new Calculus().lower(instances.instantiate(fact))), ...implied];
  const common = {
    instances,
    unit: relation === "approx" ? Math.max(...written.map(lastDigit)) : 0,
    rounded: rounded !== undefined,
    smoothOnly: calculus.differentiated.size > 0,
    fragile: calculus.fragile,
    underAssumed: isUnderAssumed(written, stated),
    note: variable && `the values are the derivatives of the sides in ${variable}`,
  };
  const under = (given: readonly Expr[], there = claim): Prepared => {
    const { facts, derived, lost } = eliminate(given);
    const reduced = substitute(there, derived);
    for (const name of calculus.differentiated) {
      const point = derived.get(name);
      if (point && written.some((side) => liesOnKink(side, name, point))) throw new Undecided(AT_KINK);
    }
    const symbols = symbolsOf([reduced, ...facts, ...derived.values()]).sort();
    return {
      ...common,
      claim: reduced,
      facts,
      symbols,
      derived,
      degenerate: () => lost().map((inner) => under(inner, there)),
    };
  };
  const relevant = relevantFacts(all, symbolsOf([claim]));
  const whole = under(relevant);
  const isPlain = !common.smoothOnly && nesting(claim) === 0 && !stated.some(isEquation);
  const atJumps = (): Prepared[] =>
    isPlain ? onJumps(claim).map(([place, there]) => under([...relevant, place], there)) : [];
  const atEnds = (): Prepared[] =>
    irrationalEnds(whole).map(([name, end]) => {
      const there = written.map((side) =>
        rewrite(replace(side, name, end), (node) => (node.kind === "sum" ? simplify(node, []) : node)),
      );
      const part = prepared(
        there,
        stated.map((fact) => replace(fact, name, end)),
        relation,
      );
      return { ...part, derived: new Map([...part.derived, [name, end]]) };
    });
  return { ...whole, degenerate: () => [...whole.degenerate(), ...atEnds(), ...atJumps()] };
}

/** The closed ends such as π, which no double lies on, and where a series may have another sum than just inside. */
function irrationalEnds({ claim, facts }: Prepared): [name: string, end: Expr][] {
  if (nesting(claim) === 0) return [];
  const isConstant = ({ kind }: Expr): boolean => kind === "const";
  // In sin(2πkx) it is a rational end that rounding misses.
  const isScaledWave = (e: Expr): boolean => e.kind === "call" && e.name === "sin" && contains(e, isConstant);
  const isScaled = contains(
    claim,
    (e) => e.kind === "sum" && infinitySign(e.upper) > 0 && contains(e.body, isScaledWave),
  );
  return facts.flatMap((fact): [string, Expr][] => {
    if (fact.kind !== "compare" || (fact.op !== "<=" && fact.op !== ">=")) return [];
    const [symbol, end] = fact.left.kind === "sym" ? [fact.left, fact.right] : [fact.right, fact.left];
    return symbol.kind === "sym" &&
      (contains(end, isConstant) || (isScaled && end.kind === "num")) &&
      !infinitySign(end) &&
      !dependsOn(end, symbol.name)
      ? [[symbol.name, end]]
      : [];
  });
}

const withoutDoubleNegation = (e: Expr): Expr =>
  e.kind === "not" && e.condition.kind === "not" ? withoutDoubleNegation(e.condition.condition) : e;

const isEndless = (e: Expr): boolean => e.kind === "const" && e.name === "infinity";

/** After `assume y = x^2`, dy/dx may be 2x or 0, depending on what is held fixed. */
function refuseHiddenDependence(sides: readonly Expr[], facts: readonly Expr[], variables: ReadonlySet<string>): void {
  const used = symbolsOf(sides);
  for (const equation of facts.filter(isEquation)) {
    const linked = [...freeSymbols(equation)].filter((name) => used.includes(name));
    const variable = linked.find((name) => variables.has(name));
    if (variable && linked.length > 1) {
      throw new Undecided(
        `an assumed equation ties ${linked.join(" and ")}, so a derivative in ${variable} is ambiguous; use let`,
      );
    }
  }
}

function isUnderAssumed(sides: readonly Expr[], facts: readonly Expr[]): boolean {
  const calls = (list: readonly Expr[]): Extract<Expr, { kind: "apply" }>[] =>
    list.flatMap((e) => nodes(e)).filter((node) => node.kind === "apply");
  const general = calls(facts).filter(({ args }) => symbolsOf(args).length > 0);
  const met = new Set(general.map(serialize));
  const bound = sides.some((side) => contains(side, (node) => "variable" in node));
  return calls(sides).some(
    (use) => general.some(({ name }) => name === use.name) && (bound || !met.has(serialize(use))),
  );
}
