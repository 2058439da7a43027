// The operators on things that are no real numbers, and how each is printed.

/** The arguments of an operator as LaTeX: as they are, and in brackets unless they are a name. */
interface Operands {
  readonly plain: readonly string[];
  readonly tight: readonly string[];
  readonly label: string;
}

type Spelling = (operands: Operands) => string;

const named =
  (name: string): Spelling =>
  ({ plain }) =>
    `\\operatorname{${name}}(${plain.join(", ")})`;
const infix =
  (sign: string): Spelling =>
  ({ tight }) =>
    `(${tight.join(` ${sign} `)})`;
const prefix =
  (sign: string): Spelling =>
  ({ tight }) =>
    `(${sign} ${tight[0]})`;
const raised =
  (script: string): Spelling =>
  ({ tight }) =>
    `${tight[0]}^{${script}}`;
const transform =
  (head: string): Spelling =>
  ({ plain: [body, , at] }) =>
    `${head}\\{${body}\\}${at ? `(${at})` : ""}`;
const given = (subject: string, known: string | undefined): string => `(${subject}${known ? ` \\mid ${known}` : ""})`;

const SPELLINGS = {
  imaginary: () => "\\mathrm{i}",
  conjugate: ({ plain }) => `\\overline{${plain[0]}}`,
  real: named("Re"),
  imag: named("Im"),
  argument: ({ plain }) => `\\arg(${plain[0]})`,

  // These three take their size from their place, and have it as arguments once that is known.
  identity: ({ plain }) => (plain[0] ? `I_{${plain[0]}}` : "I"),
  zeros: () => "\\mathbf{0}",
  ones: () => "\\mathbf{1}",
  inverse: raised("-1"),
  adjoint: raised("\\dagger"),
  pseudoinverse: raised("+"),
  // The parser writes these two as a power and a call, and types tell them apart.
  matrixPower: ({ tight, plain }) => `${tight[0]}^{${plain[1]}}`,
  matrixExponential: ({ plain }) => `e^{${plain[0]}}`,
  trace: named("tr"),
  determinant: ({ plain }) => `\\det(${plain[0]})`,
  rank: named("rank"),
  diag: named("diag"),
  vec: named("vec"),
  // The label is 1, 2, F, \infty or nothing.
  norm: ({ plain, label }) => `\\|${plain[0]}\\|${label && `_{${label}}`}`,
  inner: ({ plain }) => `\\langle ${plain.join(", ")} \\rangle`,
  // A dot or a cross between things that may be vectors. Their types say which product it is.
  dot: infix("\\cdot"),
  cross: infix("\\times"),
  kronecker: infix("\\otimes"),
  hadamard: infix("\\odot"),
  entry: ({ tight: [of], plain: [, ...indices] }) => `${of}_{${indices.join(",")}}`,
  // The label is max or min, or else the second argument counts from the largest.
  eigenvalue: ({ plain, label }) => `\\lambda_{${label ? `\\${label}` : plain[1]}}(${plain[0]})`,
  // Both limits of a sum that states none.
  whole: () => "\\cdot",

  // Around a `derivative` node, these are in its variable. Otherwise they are in the position.
  gradient: prefix("\\nabla"),
  hessian: prefix("\\nabla^2"),
  laplacian: prefix("\\nabla^2"),
  divergence: prefix("\\nabla \\cdot"),
  curl: prefix("\\nabla \\times"),
  directional: ({ tight }) => `((${tight[0]} \\cdot \\nabla) ${tight[1]})`,

  // The body, its variable, and the point if one is written.
  laplace: transform("\\mathcal{L}"),
  inverseLaplace: transform("\\mathcal{L}^{-1}"),
  fourier: transform("\\mathcal{F}"),
  inverseFourier: transform("\\mathcal{F}^{-1}"),
  convolution: infix("*"),
  dirac: ({ plain }) => `\\delta(${plain[0]})`,

  // A list of variables, as the argument of those below.
  list: ({ plain }) => plain.join(", "),
  // p(x | y): the label is its letter, and the arguments are two lists.
  density: ({ plain: [of, known], label }) => (of ? label + given(of, known) : label),
  entropy: ({ plain: [of, known] }) => `H${given(of!, known)}`,
  information: ({ plain: [x, y, known] }) => `I${given(`${x}; ${y}`, known)}`,
  crossEntropy: ({ plain }) => `H(${[...new Set(plain)].join(", ")})`,
  relativeEntropy: ({ plain }) => `D_{\\mathrm{KL}}(${plain.join(" \\| ")})`,
  // 1 where the event of that name happens, and 0 elsewhere.
  event: ({ plain }) => `\\mathbf{1}_{${plain[0]}}`,
} satisfies Record<string, Spelling>;

export type OperatorName = keyof typeof SPELLINGS;

export const spellOperator = (name: OperatorName, operands: Operands): string => SPELLINGS[name](operands);
