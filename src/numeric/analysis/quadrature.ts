import {
  type Ball,
  type BallFunction,
  ballAt,
  type Estimate,
  HUGE,
  isKnown,
  isUndefined,
  NOTHING,
  negated,
  plus,
  scaled,
  total,
  ULP,
  UNDEFINED,
  UNKNOWN,
} from "../ball.js";
import { fallsEventually, growth, persists, remainder } from "./extrapolate.js";
import { type Panel, panel } from "./panel.js";
import type { Run } from "./run.js";
import { sumSeries } from "./series.js";
import { isResolvable, type Mark, marksOf, scaleAt, type Terrain } from "./terrain.js";

/** How many local scales the first panel beside a cut spans: about what the rule can do at that tolerance. */
const firstPanel = (tolerance: number): number => (tolerance < 1e-10 ? 3.6 : tolerance < 1e-7 ? 4 : 5.6);
/** Samples that only decide whether to go on need no more accuracy than this. */
const ROUGH = 1e-3;
/** An end that is still rough after this many bisections is treated as singular. */
const SINGULAR_DEPTH = 5;
/** An integral smaller than this is about to underflow, and is not worth refining. */
const FAINT = 1e-260;
const MAX_DEPTH = 48;
const MAX_PANELS = 20_000;
const WALK_STEPS = 64;
/** How many steps ahead a walk looks before it drops the rest. */
const LOOKAHEAD = [0, 1, 3, 8, 24];

/** The integral of `f`, aiming at an error of `tolerance` times the integral of its absolute value. */
export function integrate(
  run: Run,
  f: BallFunction,
  lower: Ball,
  upper: Ball,
  terrain: Terrain,
  tolerance: number,
): Estimate {
  if (isUndefined(lower) || isUndefined(upper)) return UNDEFINED;
  if (!isKnown(lower) || !isKnown(upper)) return UNKNOWN;
  if (lower.value > upper.value) {
    const reversed = integrate(run, f, upper, lower, terrain, tolerance);
    if (isUndefined(reversed) && run.divergence) run.divergence *= -1;
    return negated(reversed);
  }
  if (lower.value === upper.value) {
    const slack = lower.error + upper.error;
    return slack === 0 ? NOTHING : { ...NOTHING, error: slack * (ballAt(f, lower.value).size || 0) };
  }
  const marks = marksOf(run, terrain, lower.value, upper.value);
  return new Integration(run, f, marks, terrain.frequency, Math.max(tolerance, run.looseness)).over(lower, upper);
}

class Integration {
  /** The integral of |f| as far as it is known, against which every error is weighed. */
  private size = FAINT;
  private panels = 0;

  constructor(
    private readonly run: Run,
    private readonly f: BallFunction,
    private readonly marks: readonly Mark[],
    private readonly frequency: number,
    private readonly tolerance: number,
  ) {}

  over(lower: Ball, upper: Ball): Estimate {
    const cuts = cutsOf(this.marks, lower, upper);
    if (!cuts.every(({ value }) => isResolvable(this.marks, value))) return UNKNOWN;
    const [first, last] = [cuts[0]!.value, cuts.at(-1)!.value];
    const start = lower.value === -Infinity ? first - this.reach(first, -1) : first;
    const end = upper.value === Infinity ? last + this.reach(last, 1) : last;
    const edges = start < first ? [start, first] : [first];
    for (let i = 1; i < cuts.length; i++) edges.push(...this.graded(cuts[i - 1]!.value, cuts[i]!.value));
    if (end > last) edges.push(end);

    const panels = edges.slice(1).map((edge, i) => this.panel(edges[i]!, edge));
    for (const { size, noise } of panels) if (noise < Infinity) this.size += size;
    let sum = NOTHING;
    for (const part of panels) {
      const [from, to] = [cutAt(cuts, part.lower), cutAt(cuts, part.upper)];
      const refined = this.refine(part, 0, from !== undefined, to !== undefined);
      const misplaced = part.edge * ((from?.error ?? 0) + (to?.error ?? 0));
      sum = plus(sum, { value: refined.value, error: refined.error + 2 * misplaced, size: refined.size });
      if (isUndefined(sum)) return sum;
    }
    if (start < first) sum = plus(sum, this.walk(first, start - first, this.run.method.ratio));
    if (end > last) sum = plus(sum, this.walk(last, end - last, this.run.method.ratio));
    const poles = this.marks.filter(({ at, width }) => width === 0 && at > lower.value && at < upper.value);
    return isKnown(sum) && poles.some(({ at }) => this.mayDivergeAt(at)) ? UNKNOWN : sum;
  }

  /** A small weight can hide a pole from the panels, but does not make it integrable. */
  private mayDivergeAt(pole: number): boolean {
    const [far, near] = [1e-3, 1e-7].map((share) => {
      const distance = share * (Math.abs(pole) || 1);
      return scaled(
        this.run.loosely(ROUGH, () => ballAt(this.f, pole + distance)),
        distance,
      );
    }) as [Estimate, Estimate];
    const hasUnderflowed = far.error > 0 && far.size + far.error < FAINT;
    return hasUnderflowed || (near.size > 4 * near.error && near.size > 0.9 * far.size);
  }

  private reach(cut: number, direction: number): number {
    return firstPanel(this.tolerance) * scaleAt(this.marks, cut, direction);
  }

  private panel(lower: number, upper: number): Panel {
    this.panels++;
    return panel(this.run, this.f, lower, upper);
  }

  /** The edges after `lower` of panels that grow from both cuts towards the middle. */
  private graded(lower: number, upper: number): number[] {
    const steps = (cut: number, direction: number): number[] => {
      const distances: number[] = [];
      for (let d = this.reach(cut, direction); d < (upper - lower) * 0.4; d *= distances.length < 3 ? 2 : 4)
        distances.push(d);
      return distances;
    };
    const falling = steps(upper, -1).map((d) => upper - d);
    return [...steps(lower, 1).map((d) => lower + d), ...falling.reverse(), upper];
  }

  /** Bisects until the panel is smooth. Only an end that lies on a cut can be singular. */
  private refine(part: Panel, depth: number, cutBelow: boolean, cutAbove: boolean): Estimate {
    if (isUndefined(part)) return UNDEFINED;
    const { lower, upper, noise, roughness } = part;
    const atCut = cutBelow || cutAbove;
    if (noise < Infinity && roughness <= this.tolerance * Math.max(this.size, part.size) + 2 * noise) return part;
    if (atCut && depth >= SINGULAR_DEPTH) {
      const inward = 1 / this.run.method.ratio;
      return cutBelow ? this.walk(lower, upper - lower, inward) : this.walk(upper, lower - upper, inward);
    }
    if (depth >= MAX_DEPTH || this.panels > MAX_PANELS || (noise === Infinity && !atCut && depth > 0)) return UNKNOWN;
    const middle = (lower + upper) / 2;
    const below = this.refine(this.panel(lower, middle), depth + 1, cutBelow, false);
    if (isUndefined(below) || (!isKnown(below) && !cutAbove)) return below;
    return plus(below, this.refine(this.panel(middle, upper), depth + 1, false, cutAbove));
  }

  private between(a: number, b: number): Estimate & { readonly first: Panel } {
    const first = this.panel(Math.min(a, b), Math.max(a, b));
    const { value, error, size } = this.refine(first, 0, false, false);
    return { value, error, size, first };
  }

  /** From `origin + offset` out to infinity or in to `origin`, over panels whose lengths change by `ratio`. */
  private walk(origin: number, offset: number, ratio: number): Estimate {
    const parts: Estimate[] = [];
    let [distance, leastNoise, closingSize] = [offset, Infinity, 0];
    for (let step = 0; step < WALK_STEPS; step++) {
      if (ratio > 1) {
        const rest = this.run.loosely(ROUGH, () => this.negligibleTail(origin, distance, ratio));
        if (rest) return plus(total(parts), rest);
      } else if (step % 3 === 0) {
        // One panel can finish the walk once its error is of no account, provided that the end holds ever less.
        const closing = this.panel(Math.min(origin, origin + distance), Math.max(origin, origin + distance));
        const error = closing.noise + 20 * closing.roughness;
        if (isKnown(closing) && closing.size <= 0.5 * closingSize && closing.roughness <= this.tolerance * this.size) {
          return plus(total(parts), { value: closing.value, error, size: closing.size });
        }
        closingSize = closing.size;
      }
      if (ratio > 1 && this.frequency * Math.abs(distance) > 16) {
        return plus(total(parts), this.oscillatingTail(origin + distance, Math.sign(offset)));
      }
      const part = this.between(origin + distance, origin + distance * ratio);
      if (isUndefined(part)) return part;
      if (!isKnown(part)) return this.overflowed(origin, distance, ratio);
      parts.push(part);
      this.size = Math.max(this.size, part.size);
      distance *= ratio;
      const noise = part.first.noise / part.first.size;
      leastNoise = Math.min(leastNoise, noise);
      if (step >= 10 && noise > Math.max(1e-9, 1000 * leastNoise)) break;
    }
    const direction = growth(parts);
    if (!direction) return plus(total(parts), remainder(parts, this.run.method.ratio));
    if (this.turnsLater(origin, distance, ratio)) return UNKNOWN;
    return persists(this.farMasses(origin, distance, ratio), parts.at(-1)!.size / 4)
      ? this.run.diverge(direction)
      : UNKNOWN;
  }

  private turnsLater(origin: number, distance: number, ratio: number): boolean {
    const reach = ratio < 1 && origin !== 0 ? -Math.log(1e-10 * Math.abs(origin)) : 160;
    const logs = [0.5, 0.75, 1].map((share) => share * reach);
    const masses = logs.map((log) => {
      const further = Math.sign(distance) * Math.exp(ratio > 1 ? log : -log);
      return scaled(ballAt(this.f, origin + further), further);
    });
    return fallsEventually(masses, logs);
  }

  /** Distance times integrand, as far on as doubles reach and cancellation allows. */
  private farMasses(origin: number, distance: number, ratio: number): Estimate[] {
    const massAt = (factor: number): Estimate => {
      const further = Math.sign(distance) * Math.max(Math.abs(distance) * factor, 64 * ULP * Math.abs(origin));
      return scaled(ballAt(this.f, origin + further), further);
    };
    const [here, near, far] = [0, 10, 30].map((decades) => massAt(10 ** (ratio > 1 ? decades : -decades)));
    const cancelled = ({ error, size }: Estimate): boolean => error > Math.max(size, here!.size) && error < Infinity;
    return [near!, far!].map((mass) => (cancelled(mass) ? here! : mass));
  }

  /** A bound on what lies beyond `distance`, if samples there show it to be of no account. */
  private negligibleTail(origin: number, distance: number, ratio: number): Estimate | undefined {
    const allowed = 0.3 * this.tolerance * this.size;
    const masses: number[] = [];
    let [error, firstError] = [0, 0];
    for (const steps of LOOKAHEAD) {
      const further = distance * ratio ** steps;
      const sample = ballAt(this.f, origin + further);
      const mass = scaled(sample, further);
      this.run.budget.spend(1);
      if (steps === 0) firstError = mass.error;
      if (!isKnown(sample)) {
        if (steps === 0 || sample.size >= HUGE || firstError > allowed) return undefined;
        continue;
      }
      // Cancellation leaves an error that grows like a low power. One that soars hides a value that has underflowed.
      if (mass.size > allowed && (steps <= 1 || mass.size > mass.error)) return undefined;
      if (steps <= 3 && mass.error > Math.max(allowed, firstError * ratio ** (12 * steps))) return undefined;
      if (steps > 1 && mass.error > mass.size) continue;
      masses.push(mass.size);
      error = Math.max(error, mass.size + mass.error);
      // In nested integrals samples are dear, and one that has all but underflowed says enough.
      if (this.tolerance > 1e-10 && steps > 1 && mass.size < 1e-100 * this.size) break;
    }
    const [first = 0, second = first] = masses;
    if (masses.at(-1)! > 0.5 * Math.max(...masses)) return undefined;
    // Where a wave passes through 0, one sample says nothing of the next.
    const fallsFast = second <= 0.01 * first && this.frequency === 0;
    return { value: 0, error: (fallsFast ? 1 : 20) * error, size: 0 };
  }

  /**
   * An integrand that grows ever faster up to an overflow, and stays overflowed, diverges. One that levels off or
   * comes back is merely beyond doubles.
   */
  private overflowed(origin: number, distance: number, ratio: number): Estimate {
    const sample = (steps: number): Estimate => ballAt(this.f, origin + distance * ratio ** steps);
    const before = [-2, -1, 0].map(sample);
    const [first, second, third] = before.map(({ size }) => Math.log(size)) as [number, number, number];
    const accelerates = before.every(isKnown) && second > first + 1 && third - second > 0.99 * (second - first);
    const direction = Math.sign(before[2]!.value);
    const stays = [2, 5, 12, 24].every((steps) => direction * sample(steps).value > Math.sqrt(HUGE));
    return accelerates && stays ? this.run.diverge(direction) : UNKNOWN;
  }

  private oscillatingTail(start: number, direction: number): Estimate {
    const step = (direction * Math.PI) / this.frequency;
    return sumSeries(this.run, (k) => this.between(start + k * step, start + (k + 1) * step));
  }
}

const cutAt = (cuts: readonly Ball[], x: number): Ball | undefined => cuts.find(({ value }) => value === x);

/** The finite ends and the marks between them, in order, with those that rounding cannot tell apart merged. */
function cutsOf(marks: readonly Mark[], lower: Ball, upper: Ball): Ball[] {
  const cuts = [lower, upper].filter(({ value }) => Number.isFinite(value));
  for (const { at, error, width, gaussian } of marks) {
    if (!(at > lower.value && at < upper.value && error < Infinity && Math.abs(at) < 1e100)) continue;
    // A smooth peak only has to be near a cut.
    const slack = error + 8 * ULP * Math.abs(at) + (gaussian && width < 1e100 ? width / 2 : 0);
    if (cuts.some((cut) => Math.abs(cut.value - at) <= slack + cut.error)) continue;
    cuts.push({ value: Math.abs(at) <= error ? 0 : at, error });
  }
  return cuts.length > 0 ? cuts.sort((a, b) => a.value - b.value) : [NOTHING];
}
