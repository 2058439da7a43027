// One slip gets one finding, on the line whose edit makes the most equations hold.

import { type Evidence, PLAUSIBLE, weigh } from "../evidence.js";
import type { Equation, Side } from "./equation.js";
import type { Slip } from "./slip.js";

export interface Finding {
  readonly slip: Slip;
  /** The other equations that the same edit mends. */
  readonly witnesses: readonly Equation[];
  /** Other edits that are about as likely. */
  readonly rivals: readonly Slip[];
  readonly evidence: Evidence;
  readonly odds: number;
}

/** What it counts against blaming a side that an equation holds with it as printed. */
const SUPPORTED = 2.5;
/** What it counts for blaming a side that the same edit mends another equation too. */
const WITNESSED = 2.2;
const CLOSE = 1;

function pooled(slips: readonly Slip[], used: ReadonlySet<Equation>): Finding {
  const [slip, ...others] = slips.toSorted((a, b) => weigh(b.evidence) - weigh(a.evidence)) as [Slip, ...Slip[]];
  const witnesses = [...new Set(others.map(({ equation }) => equation))].filter(
    (equation) => equation !== slip.equation,
  );
  const touches = ({ left, right }: Equation): boolean => left === slip.side || right === slip.side;
  const neighbour =
    touches(slip.equation) &&
    others.some((other) => other.equation !== slip.equation && touches(other.equation)) &&
    slips.every(({ argument }) => argument?.facts.every(({ definition }) => definition) ?? true);
  const witness = Math.min(2, witnesses.length - Number(neighbour));
  const evidence = {
    ...slip.evidence,
    neighbour,
    witness,
    reliedOn: Boolean(slip.evidence.identity) && !slip.evidence.calculus && used.has(slip.equation),
  };
  return { slip, witnesses, rivals: [], evidence, odds: weigh(evidence) };
}

export function blame(slips: readonly Slip[], supported: ReadonlySet<Side>, used: ReadonlySet<Equation>): Finding[] {
  const bySide = new Map<Side, Map<string, Slip[]>>();
  for (const slip of slips) {
    const byEdit = bySide.get(slip.side) ?? new Map<string, Slip[]>();
    bySide.set(slip.side, byEdit.set(slip.mended.key, [...(byEdit.get(slip.mended.key) ?? []), slip]));
  }
  // Between equals, the later side is blamed: it was copied from the earlier one.
  const rank = ({ slip, odds, witnesses }: Finding): number =>
    odds +
    WITNESSED * Math.min(witnesses.length, 2) -
    SUPPORTED * Number(supported.has(slip.side)) +
    0.1 * Number(slip.side === slip.equation.right);
  const candidates = [...bySide.values()]
    .flatMap((byEdit) => [...byEdit.values()].map((alike) => pooled(alike, used)))
    .sort((a, b) => rank(b) - rank(a));
  const explained = new Set<Equation | Side>();
  const findings: Finding[] = [];
  for (const candidate of candidates) {
    const { slip, witnesses } = candidate;
    if (explained.has(slip.equation) || explained.has(slip.side)) continue;
    const others = candidates.filter((other) => other !== candidate && other.slip.equation === slip.equation);
    const { evidence, odds } = others.reduce((best, other) => (other.odds > best.odds ? other : best), candidate);
    if (odds < PLAUSIBLE - 1) continue;
    for (const one of [slip.equation, slip.side, ...witnesses]) explained.add(one);
    const rivals = others.filter((other) => rank(other) > rank(candidate) - CLOSE).map((other) => other.slip);
    findings.push({ ...candidate, evidence, odds, rivals });
  }
  return findings;
}
