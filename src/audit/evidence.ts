// The one scale on which every sign of a slip is weighed: each sign adds to the logarithm of the odds.
// The weights were fitted on real notes and on planted typos; docs/audit.md says how.
export const WEIGHTS = {
  start: -5.2,

  // The kind of edit: people drop signs and squares by accident, and terms on purpose.
  sign: 2,
  exponent: 1.5,
  reciprocal: 1.3,
  coefficient: 1.35,
  numeral: 0.9,
  operator: 1.1,
  function: 0.3,
  index: 0.2,
  value: 0,
  factor: 0.3,
  symbol: -0.5,
  term: -2,
  /** The edit scales a whole side, as a change of convention does. */
  wholeSide: -0.8,
  /** It scales a letter such as C, which may absorb the change. */
  constant: -4,
  /** It turns the sign of an error term. */
  absorbed: -4,
  /** The name that it takes out stands nowhere else nearby. */
  stray: 1.7,
  /** The prose has just said something new about a name that it touches. */
  redescribed: -2.5,
  /** The part that it changes stands just so in a line that the argument uses. */
  quoted: -1.5,
  earlierLine: -2.7,

  // How plainly the equation is meant to follow.
  display: 0.9,
  link: 0.7,
  identity: 0.3,
  nextRow: 0.8,
  cited: 1.5,
  solution: 0.8,
  restatement: 0.4,
  calculus: 0.6,
  arithmetic: 1.2,
  workedExample: 3.9,
  /** It solves the equation, and misses only a condition. */
  conditions: 2.2,
  /** The equation beside it follows from the same line. */
  sibling: 1.8,

  // How unlikely the match is by chance. Size, work, distance and copies count for each doubling.
  size: 0.8,
  work: 0.3,
  distance: -0.45,
  /** For each premise past the first. */
  premises: -0.3,
  /** For each equation that a link would need to be solved. */
  constraints: -1.3,
  /** It rests on other lines; and for each doubling of the lines that it might have rested on instead. */
  premised: 0.4,
  crowding: -0.5,
  unbalanced: -0.6,
  numerical: -1.3,
  oneUnknown: -1.2,
  linearSystem: -2.5,
  unannouncedOptimum: -2.5,
  /** With the edit it only repeats a line, and so may be a variant of that line. */
  copy: -4.2,
  copyInChain: -1.2,

  // How much of it is understood.
  rough: -0.4,
  omission: -0.8,
  opaque: -0.9,
  /** A matrix may be orthogonal, or tied by an equation that says more than it does of a number. */
  structured: -3,
  typedConstraint: -2,
  /** The two sides differ in something that is modelled only roughly. */
  unmodelled: -2.2,
  changedPart: -0.3,

  // A part that is one edit from a part of other lines.
  onlyPart: -3.1,
  scaling: -2,
  adjacent: 1,
  copies: 0.8,
  enclosed: 1.2,

  // The testimony of other equations that the same edit mends.
  neighbour: 3,
  witness: 0.7,
  /** Later lines follow from it as printed, which they could not from an identity. */
  reliedOn: -3.5,

  // For a step that fails the ordinary checker, in the context that was inferred for it.
  /** Its left side asks for something to be worked out: an integral, a sum, a limit, an expectation. */
  worksOut: 2.8,
  /** Both sides come to plain numbers. */
  closed: 3,
  /** A small edit, checked like any step, makes it hold. */
  mended: 2.2,
  corroborated: 4,
  /** An expectation is said to equal something random. */
  leftRandom: 9,
  redefinition: -2,
  /** A name stands on one side only; or each side has one, as when one is put for the other. */
  unexplained: -2.8,
  substitutes: -6,
  arbitraryFunction: -1.5,
  distantContext: -1.5,

  // The words around it. Without any, each of these is 0.
  rewrites: 0.6,
  defines: -0.4,
  supposes: -0.3,
  solving: -1.3,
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
export const SURE = 0;
export const PLAUSIBLE = -1.5;
