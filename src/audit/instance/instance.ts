// A value for every name: arbitrary but repeatable, unless an equation has fixed it.
import type { Term } from "../skeleton/term.js";
import type { Complex } from "./complex.js";
import type { Value } from "./value.js";

/** Most notes mean their letters to be positive, and many mean them to be below 1. */
export type Spread = "small" | "wide" | "signed";

const hashes = new Map<string, number>();
const MAX_HASHES = 50_000;

function hashOf(text: string): number {
  let hash = hashes.get(text);
  if (hash === undefined) {
    hash = 0x811c9dc5;
    for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
    if (hashes.size > MAX_HASHES) hashes.clear();
    hashes.set(text, hash);
  }
  return hash;
}

/** A number between 0 and 1 that depends on nothing else. */
function mix(hash: number, salt: number): number {
  let x = Math.imul(hash ^ Math.imul(salt + 1, 0x9e3779b9), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  x = Math.imul(x ^ (x >>> 16), 0x27d4eb2f);
  return ((x ^ (x >>> 15)) >>> 0) / 2 ** 32;
}

/** Letters that count things are drawn above those that pick one of them. */
const COUNTS = /^(?:[nNmMTKdDpLSJ]|#.*)/;

const RATES = 8;

export class Instance {
  /** The values that solving has set, by the arbitrary value that each replaces. */
  readonly solved = new Map<number, Complex>();
  /** The values of terms, which can be kept once solving is over. */
  values: Map<Term, Value> | undefined;
  private readonly waves = new Map<string, Float64Array>();

  constructor(
    readonly seed: number,
    readonly spread: Spread,
    private readonly integers: readonly string[],
  ) {}

  uniform(name: string, salt = 0): number {
    return mix(hashOf(name), this.seed * 64 + salt);
  }

  private stretched(share: number): number {
    if (this.spread === "small") return 0.12 + 0.76 * share;
    return this.spread === "wide" ? 0.2 + 3 * share : 4 * share - 2;
  }

  integer(name: string): number | undefined {
    const rank = this.integers.indexOf(name);
    return rank < 0 ? undefined : (COUNTS.test(name) ? 3 : 1) + ((rank + this.seed) % 3);
  }

  symbol(name: string): number {
    return this.stretched(this.uniform(name));
  }

  /** The phase of each wave, and its rate in each argument. */
  private wavesOf(name: string): Float64Array {
    let waves = this.waves.get(name);
    if (!waves) {
      waves = new Float64Array(2 * RATES);
      for (let i = 0; i < waves.length; i++) waves[i] = 0.6 + 1.7 * this.uniform(name, i + 4);
      this.waves.set(name, waves);
    }
    return waves;
  }

  /** A smooth function of its indices and arguments, with exact derivatives: a constant and two waves. */
  application({ name, orders, count }: Term, at: readonly number[]): number {
    const waves = this.wavesOf(name);
    let share = orders ? 0 : 0.5;
    for (let wave = 0; wave < 2; wave++) {
      const first = wave * RATES;
      let phase = 4 * waves[first]! + count + 0.3 * at.length;
      let height = 0.25;
      for (let i = 0; i < at.length; i++) {
        const rate = waves[first + 1 + (i % (RATES - 1))]!;
        const order = orders ? orders[i]! : 0;
        phase += rate * at[i]! + (order * Math.PI) / 2;
        if (order > 0) height *= rate ** order;
      }
      share += height * Math.sin(phase);
    }
    return orders ? this.stretched(share) - this.stretched(0) : this.stretched(share);
  }
}
