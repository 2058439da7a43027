// Which points to try: general ones, then whatever side of a kink or a constant they missed, then extreme ones.

import { infinitySign, sub, sym } from "../../expr/build.js";
import { differentiate } from "../../expr/differentiate.js";
import type { Expr } from "../../expr/expr.js";
import { freeSymbols, nodes } from "../../expr/traverse.js";
import { featuresOf } from "../evaluate/features.js";
import { distinct, isElementary, toNumber } from "../evaluate/shape.js";
import { coefficients } from "../evaluate/solve.js";
import { Boundary, between, type Values } from "../points/boundary.js";
import { pick, type Random, type Style, shortened } from "../points/draw.js";
import { isCoefficient } from "../problem/instances.js";
import type { Trial } from "./trial.js";

const ORDINARY: readonly Style[] = [
  { signed: false, decades: 0.5 },
  { signed: true, decades: 0.5 },
  { signed: true, decades: 0.3 },
  { signed: false, decades: 0.8 },
  { signed: true, decades: 0.7 },
];
const EXTREME: readonly Style[] = [
  { signed: true, decades: 1.5 },
  { signed: false, decades: 2 },
  { signed: true, decades: 3.5 },
];

const MAX_BOUNDARIES = 32;
const MAX_NEIGHBOURS = 5;
const MAX_CONSTANTS = 6;
const WHOLE_TRIES = 10;
/** Every whole number up to this is tried for one symbol, and up to that for two together. */
const [SWEEP, GRID] = [64, 12];

const slopesOf = (e: Expr): Expr[] =>
  [...freeSymbols(e)].flatMap((name) => (coefficients(e, name)?.length === 3 ? [differentiate(e, name)] : []));

export class Plan {
  /** Surfaces across which the claim may change: where a symbol, a kink or a denominator changes sign. */
  readonly boundaries: readonly Boundary[];
  /** Those on which it may be different again. */
  private readonly edges: readonly Boundary[];
  private readonly known: Values[] = [];
  private readonly constants: readonly number[];
  /** A crossing beyond this is an accident of the other coordinates, and too far out to integrate at. */
  private readonly horizon: number;
  private drawn = 0;

  constructor(
    private readonly trial: Trial,
    private readonly uniform: Random,
  ) {
    const { claim, symbols } = trial.prepared;
    this.constants = [
      ...new Set(nodes(claim).flatMap((node) => (node.kind === "num" ? [Math.abs(toNumber(node))] : []))),
    ];
    this.horizon = trial.judge.depth > 0 ? 1000 * Math.max(...this.constants, 10) : Infinity;
    const sides = trial.judge.logic.atoms.flatMap(({ left, right }) => [left, right]);
    const features = sides.flatMap(featuresOf).filter(({ of }) => ![...freeSymbols(of)].some(isCoefficient));
    const ofKind = (wanted: string): Expr[] => features.filter(({ kind }) => kind === wanted).map(({ of }) => of);
    const isEquation = claim.kind === "compare" && claim.op === "=";
    const gaps = (isEquation ? [] : trial.judge.logic.atoms)
      .filter((atom) => isElementary(atom) && !infinitySign(atom.left) && !infinitySign(atom.right))
      .map(({ left, right }) => sub(left, right));
    const surfaces = (list: Expr[]): Boundary[] =>
      distinct(list.filter((e) => freeSymbols(e).size > 0))
        .slice(0, MAX_BOUNDARIES)
        .map((e) => new Boundary(e, symbols));
    const plain = symbols.filter((name) => !isCoefficient(name)).map(sym);
    this.boundaries = surfaces([...gaps, ...ofKind("kink"), ...plain, ...ofKind("pole")]);
    const kinks = new Set([...gaps, ...ofKind("kink"), ...(isEquation ? [] : plain)]);
    const limits = trial.sampler.boundaries.flat().filter(({ expression }) => isElementary(expression));
    this.edges = [
      ...this.boundaries.filter(({ expression }) => kinks.has(expression)),
      ...limits.slice(0, MAX_BOUNDARIES),
      // A narrow peak can break an inequality on a sliver.
      ...surfaces(isEquation ? [] : ofKind("exponent").flatMap(slopesOf)),
    ];
  }

  ordinary(): Values | undefined {
    return this.drawnIn(ORDINARY);
  }

  extreme(): Values | undefined {
    return this.drawnIn(EXTREME);
  }

  private drawnIn(styles: readonly Style[]): Values | undefined {
    const values = this.trial.sampler.point(this.uniform, styles[this.drawn++ % styles.length]!, this.trial.random);
    if (values) this.known.push(values);
    return values;
  }

  /** A point at which `boundary` has the given sign, reached from `base` or from any earlier point. */
  beyond(boundary: Boundary, sign: number, base?: Values): Values | undefined {
    for (let attempt = 0; attempt < Math.min(6, 2 * boundary.axes.length - 1); attempt++) {
      for (const values of this.across(boundary, sign, base)) {
        if (Math.sign(boundary.valueAt(values)) !== sign) continue;
        this.known.push(values);
        return values;
      }
    }
    return undefined;
  }

  /** Points on each edge and just either side of it. */
  *onEdges(rounds: number): Generator<Values> {
    for (let round = 0; round < rounds; round++) for (const edge of this.edges) yield* this.across(edge, undefined);
    // Most lines through whole points miss an edge between integers, so it takes several to land on one.
    const isWhole = ({ axes }: Boundary): boolean =>
      axes.length > 1 && axes.every((axis) => this.trial.sampler.ranges[axis]!.integer);
    for (const edge of rounds > 0 ? this.edges.filter(isWhole) : []) {
      for (let tries = 0; tries < WHOLE_TRIES; tries++) {
        const landed = [...this.across(edge, undefined)].find((values) => edge.valueAt(values) === 0);
        if (!landed) continue;
        yield landed;
        break;
      }
    }
  }

  /** Points on the side of the boundary with that sign, or with no sign, on it and close by. */
  private *across(boundary: Boundary, sign: number | undefined, from?: Values): Generator<Values> {
    const close = sign === undefined;
    const { sampler, random } = this.trial;
    if (this.known.length === 0) return;
    const [base, axis] = [from ?? pick(this.known, random), pick(boundary.axes, random)];
    const range = sampler.ranges[axis]!;
    const own = boundary.crossings(base, axis, range).filter((x) => Math.abs(x) < this.horizon);
    // Two kinks close together enclose a window that a step of the usual size would jump over.
    const neighbours =
      close && own.length > 0 ? this.edges.filter(({ axes }) => axes.includes(axis)).slice(0, MAX_NEIGHBOURS) : [];
    const nearOwn = (cut: number): boolean => own.some((x) => Math.abs(cut - x) < 0.1 * (Math.abs(x) || 1));
    const others = neighbours
      .flatMap((edge) => (edge === boundary ? [] : edge.crossings(base, axis, range)))
      .filter(nearOwn);
    const cuts = [...new Set([...own, ...others])].sort((a, b) => a - b);
    const candidates = between(cuts, range, random, close ? 0.02 : 1);
    candidates.sort((a, b) => Math.abs(a) - Math.abs(b));
    for (const x of close ? [...cuts, ...candidates] : candidates) {
      if (!close && Math.sign(boundary.valueAt(base.with(axis, x))) !== sign) continue;
      const values = sampler.withCoordinate(base, axis, x, random);
      if (values) yield values;
    }
  }

  /** Points with one symbol either side of a constant of the claim that ordinary points would not pass. */
  *aroundConstants(): Generator<Values> {
    const { sampler, random, prepared } = this.trial;
    const unusual = this.constants.filter((size) => size > 3 || (size > 0 && size < 0.2)).slice(0, MAX_CONSTANTS);
    if (this.known.length === 0) return;
    for (const x of unusual.flatMap((size) => [0.7 * size, 1.3 * size, -1.3 * size])) {
      for (const [axis, { integer }] of sampler.ranges.entries()) {
        if (isCoefficient(prepared.symbols[axis]!)) continue;
        const value = integer ? Math.round(x) : shortened(x, Math.abs(x));
        const values = sampler.withCoordinate(pick(this.known, random), axis, value, random);
        if (values) yield values;
      }
    }
  }

  /**
   * Values at which a formula has its exceptions. A limit or a series can jump where a parameter is 0 or 1, and a
   * claim can fail at one whole number only, or on a strip just inside an end.
   */
  *exceptional(): Generator<Values | undefined> {
    const { sampler, random, judge, prepared } = this.trial;
    const [base] = this.known;
    const axes = [...sampler.ranges.keys()].filter((axis) => !isCoefficient(prepared.symbols[axis]!));
    if (!base || judge.depth > 1) return;
    for (const axis of axes) {
      const { lower, upper, integer } = sampler.ranges[axis]!;
      const resonant = this.constants.filter((size) => size > 3 && Number.isSafeInteger(size)).slice(0, MAX_CONSTANTS);
      const justInside = [lower + 1e-4 * Math.abs(lower), upper - 1e-4 * Math.abs(upper)].filter(
        (x) => Number.isFinite(x) && x !== 0,
      );
      const tried = integer
        ? resonant.flatMap((size) => [size, size + 1, size - 1])
        : justInside.map((x) => Number(x.toPrecision(7)));
      for (const x of tried) yield sampler.withCoordinate(base, axis, x, random);
    }
    if (judge.depth === 1) {
      for (const axis of axes) {
        const equalToOthers = axes
          .filter((other) => other < axis)
          .slice(0, 2)
          .map((other) => base[other]!);
        for (const x of [0, 1, -1, ...equalToOthers]) yield sampler.withCoordinate(base, axis, x, random);
      }
      return;
    }
    const [first, second] = axes.filter((axis) => sampler.ranges[axis]!.integer);
    for (let n = 0; first !== undefined && n <= SWEEP; n++) {
      const swept = second === undefined ? [base.with(first, n)] : [base.with(first, n), base.with(second, n)];
      for (let m = 0; second !== undefined && n <= GRID && m <= GRID; m++)
        swept.push(base.with(first, n).with(second, m));
      yield* swept.filter((values) => sampler.admits(values));
    }
  }

  /** A point like one that proved informative, for when most of the domain is not. */
  near(values: Values): Values | undefined {
    const { sampler, random } = this.trial;
    return sampler.ranges.reduce<Values>((moved, { integer, choices }, axis) => {
      const x = moved[axis]!;
      const step = (Math.abs(x) || 1) * (random() - 0.5) * 1e-4 ** (random() ** 2);
      const value = integer ? x + Math.sign(step) : shortened(x + step, Math.abs(step));
      return (!choices && sampler.withCoordinate(moved, axis, value, random)) || moved;
    }, values);
  }
}
