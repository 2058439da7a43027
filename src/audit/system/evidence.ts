// The one scale on which every sign of a slip is weighed. A total is the logarithm of the odds that it is one.
export const WEIGHTS = {
  start: -4,
  // The kind of edit: people drop signs and squares by accident, and terms on purpose.
  sign: 2,
  exponent: 1.5,
  numeral: 1,
  coefficient: 1,
  reciprocal: 1,
  operator: 0.5,
  function: 0.5,
  index: 0,
  symbol: -1,
  factor: -0.3,
  term: -2,
  value: 0,
  // How plainly the equation is meant to follow.
  link: 2,
  identity: 0.5,
  nextRow: 2,
  cited: 1.5,
  display: 0,
  unknowns: 0,
  unbalanced: 0,
  restatement: 0,
  indirect: 0,
  constraints: 0,
  work: 0,
  wholeSide: 0,
  calculus: 1,
  solution: 0.7,
  conditions: 2,
  sibling: 2,
  // How unlikely the match is by chance: for each doubling of the size, of the distance, and for each further premise.
  size: 0.9,
  distance: -0.45,
  premises: -0.5,
  arithmetic: 1,
  numerical: -1.5,
  workedExample: 2.5,
  oneUnknown: -1,
  copy: -4,
  copyInChain: -1.5,
  onlyPart: -4.5,
  scaling: -2,
  adjacent: 1,
  copies: 1,
  enclosed: 1.5,
  changedPart: -1.2,
  rough: -0.7,
  opaque: -0.7,
  constant: -4,
  earlierLine: -2,
  // A symbol that the edit takes out stands nowhere else nearby, or the prose has just said something new about it.
  stray: 1.5,
  redescribed: -2.5,
  // Each further equation that the same edit mends.
  neighbour: 3.5,
  witness: 1.5,
  // The words around it.
  concludes: 0.5,
  rewrites: 0.5,
  defines: -1,
  supposes: -1,
  solving: -1.5,
  varies: -2,
  approximates: -2,
  denies: -8,
} as const;

export type Sign = keyof typeof WEIGHTS;
export type Evidence = Partial<Record<Sign, number | boolean>>;

export const weigh = (evidence: Evidence): number =>
  Object.entries(evidence).reduce(
    (total, [sign, amount]) => total + WEIGHTS[sign as Sign] * Number(amount ?? 0),
    WEIGHTS.start as number,
  );

/** From here a finding is reported; and from here it is, for those who ask for less certain ones. */
export const SURE = 1.5;
export const PLAUSIBLE = -0.5;
