// Claims about things that are no real numbers. Each judge is plain arithmetic in doubles, written apart from the checker.
import { type Dice, type Family, range, type Truth } from "./family.js";

const tex = String.raw;

/** Whether lists of numbers agree at every draw; undefined if rounding or a pole could decide. */
function agree(pairs: readonly (readonly [number[], number[]])[]): Truth {
  const gaps = pairs.map(([a, b]) => Math.max(...a.map((x, i) => Math.abs(x - b[i]!) / (1 + Math.abs(x)))));
  if (pairs.some((pair) => pair.flat().some((x) => !(Math.abs(x) < 1e6)))) return undefined;
  return gaps.some((gap) => gap > 1e-3) ? false : gaps.every((gap) => gap < 1e-6) || undefined;
}

interface Term<Setting, Value> {
  readonly latex: string;
  readonly at: (setting: Setting) => Value;
}

type Grow<Value> = readonly [latex: (u: string, v: string) => string, value: (u: Value, v: Value) => Value];

function grown<S, V>(dice: Dice, depth: number, leaves: readonly Term<S, V>[], ways: readonly Grow<V>[]): Term<S, V> {
  if (depth === 0 || dice.uniform() < 0.25) return dice.pick(leaves);
  const [[latex, value], u, v] = [
    dice.pick(ways),
    grown(dice, depth - 1, leaves, ways),
    grown(dice, depth - 1, leaves, ways),
  ];
  return { latex: `(${latex(u.latex, v.latex)})`, at: (setting) => value(u.at(setting), v.at(setting)) };
}

const signed = (dice: Dice): number => 2 * dice.uniform() - 1;

type Matrix = number[][];
const square = (entry: (i: number, j: number) => number): Matrix =>
  range(3).map((i) => range(3).map((j) => entry(i, j)));
const times = (a: Matrix, b: Matrix): Matrix => square((i, j) => a[i]!.reduce((sum, x, k) => sum + x * b[k]![j]!, 0));
const plus = (a: Matrix, b: Matrix, sign = 1): Matrix => square((i, j) => a[i]![j]! + sign * b[i]![j]!);
const turned = (a: Matrix): Matrix => square((i, j) => a[j]![i]!);
const cofactors = (a: Matrix): Matrix => {
  const at = (i: number, j: number): number => a[i % 3]![j % 3]!;
  return square((i, j) => at(i + 1, j + 1) * at(i + 2, j + 2) - at(i + 1, j + 2) * at(i + 2, j + 1));
};
const det = (a: Matrix): number => times(a, turned(cofactors(a)))[0]![0]!;
const inverse = (a: Matrix): Matrix => square((i, j) => cofactors(a)[j]![i]! / det(a));
const trace = (a: Matrix): number => a[0]![0]! + a[1]![1]! + a[2]![2]!;

type MatrixRule = readonly [
  (u: string, v: string) => string,
  (u: Matrix, v: Matrix) => [Matrix | number, Matrix | number],
];

const MATRIX_RULES: readonly MatrixRule[] = [
  [(u, v) => `(${u}${v})^T = ${v}^T ${u}^T`, (u, v) => [turned(times(u, v)), times(turned(v), turned(u))]],
  [(u, v) => `(${u}${v})^T = ${v} ${u}^T`, (u, v) => [turned(times(u, v)), times(v, turned(u))]],
  [(u, v) => `${u}${v} = ${v}${u}`, (u, v) => [times(u, v), times(v, u)]],
  [(u, v) => `(${u}${v})^{-1} = ${v}^{-1} ${u}^{-1}`, (u, v) => [inverse(times(u, v)), times(inverse(v), inverse(u))]],
  [(u, v) => `(${u}${v})^{-1} = ${v}^T ${u}^{-1}`, (u, v) => [inverse(times(u, v)), times(turned(v), inverse(u))]],
  [
    (u, v) => tex`\operatorname{tr}(${u}${v}) = \operatorname{tr}(${v}^T ${u})`,
    (u, v) => [trace(times(u, v)), trace(times(turned(v), u))],
  ],
  [
    (u, v) => tex`\operatorname{tr}(${u}${v}${u}^T) = \operatorname{tr}(${v})`,
    (u, v) => [trace(times(times(u, v), turned(u))), trace(v)],
  ],
  [(u, v) => tex`\det(${u}${v}) = \det(${v}^T) \det(${u})`, (u, v) => [det(times(u, v)), det(v) * det(u)]],
];

export const matrices: Family = (dice) => {
  const leaves = ["A", "B", "S", "Q"].map((name, i) => ({ latex: name, at: (all: Matrix[]) => all[i]! }));
  const ways: Grow<Matrix>[] = [
    [(u, v) => u + v, times],
    [(u, v) => `${u} + ${v}`, (u, v) => plus(u, v)],
    [(u) => `${u}^T`, turned],
    [(u) => `${u}^{-1}`, inverse],
  ];
  const [[latex, sides], u, v] = [dice.pick(MATRIX_RULES), grown(dice, 2, leaves, ways), grown(dice, 1, leaves, ways)];
  const pairs = range(4).map((round): [number[], number[]] => {
    const [a, b, c, d] = range(4).map(() => square(() => signed(dice))) as [Matrix, Matrix, Matrix, Matrix];
    const [one, skew] = [square((i, j) => Number(i === j)), plus(d, turned(d), -1)];
    const rotation = times(plus(one, skew, -1), inverse(plus(one, skew)));
    const all = [a, b, plus(c, turned(c)), square((i, j) => rotation[i]![j]! * (round % 2 ? -1 : 1))];
    return sides(u.at(all), v.at(all)).map((side) => [side].flat(2)) as [number[], number[]];
  });
  const directives = [
    tex`assume A, B, S, Q \in \mathbb{R}^{n \times n}`,
    tex`assume S \text{ symmetric}`,
    tex`assume Q \text{ orthogonal}`,
  ];
  return { directives, step: latex(u.latex, v.latex), truth: agree(pairs) };
};

type Z = [re: number, im: number];
const product = ([a, b]: Z, [c, d]: Z): Z => [a * c - b * d, a * d + b * c];
const conjugate = ([a, b]: Z): Z => [a, -b];
const log = ([a, b]: Z): Z => [Math.log(Math.hypot(a, b)), Math.atan2(b + 0, a)];
const exp = ([a, b]: Z): Z => [Math.exp(a) * Math.cos(b), Math.exp(a) * Math.sin(b)];
const root = (z: Z): Z => exp(product([0.5, 0], log(z)));

const COMPLEX_RULES: readonly (readonly [(u: string, v: string) => string, (u: Z, v: Z) => [Z, Z]])[] = [
  [
    (u, v) => tex`\overline{${u} \cdot ${v}} = \overline{${u}} \cdot \overline{${v}}`,
    (u, v) => [conjugate(product(u, v)), product(conjugate(u), conjugate(v))],
  ],
  [
    (u, v) => tex`\overline{${u} \cdot ${v}} = \overline{${u}} \cdot ${v}`,
    (u, v) => [conjugate(product(u, v)), product(conjugate(u), v)],
  ],
  [
    (u, v) => tex`\sqrt{${u} \cdot ${v}} = \sqrt{${u}} \sqrt{${v}}`,
    (u, v) => [root(product(u, v)), product(root(u), root(v))],
  ],
  [(u) => tex`\ln\left(${u}^2\right) = 2 \ln ${u}`, (u) => [log(product(u, u)), product([2, 0], log(u))]],
  [(u) => tex`\left|${u}\right|^2 = ${u}^2`, (u) => [product(u, conjugate(u)), product(u, u)]],
  [(u) => tex`\sqrt{${u}^2} = ${u}`, (u) => [root(product(u, u)), u]],
];

/** The points fill a half-plane, so a rule that fails only across a cut may hold. */
export const complexNumbers: Family = (dice) => {
  const leaves: Term<Z, Z>[] = [
    { latex: "z", at: (z) => z },
    { latex: tex`(\bar{z})`, at: conjugate },
    { latex: "(1 + i)", at: () => [1, 1] },
    { latex: "(2)", at: () => [2, 0] },
  ];
  const ways: Grow<Z>[] = [
    [(u, v) => tex`${u} \cdot ${v}`, product],
    [(u, v) => `${u} + ${v}`, (u, v) => [u[0] + v[0], u[1] + v[1]]],
  ];
  const [[latex, sides], u, v] = [dice.pick(COMPLEX_RULES), grown(dice, 1, leaves, ways), grown(dice, 1, leaves, ways)];
  const isRight = dice.uniform() < 0.5;
  const points = range(600).map(
    (k): Z => exp([4 * signed(dice), (isRight ? 0.5 : 1) * Math.PI * ((k + 0.5) / 300 - 1)]),
  );
  const pairs = points
    .map((z) => sides(u.at(z), v.at(z)))
    .filter((pair) => pair.flat().every((x) => Math.abs(x) < 1e5));
  const axes: Z[] = isRight
    ? [[1.5, 0]]
    : [
        [1.5, 0],
        [-1.5, 0],
        [-3, 0],
        [0, 1.5],
        [0, -1.5],
      ];
  // A step that fails only on a line is left to the tables of cases.
  const truth =
    agree(pairs) === false ? false : agree([...pairs, ...axes.map((z) => sides(u.at(z), v.at(z)))]) || undefined;
  const directives = [
    "imaginary i",
    tex`assume z \in \mathbb{C}`,
    ...(isRight ? [tex`assume \operatorname{Re} z > 0`] : []),
  ];
  return { directives, step: latex(u.latex, v.latex), truth };
};

/** A random thing is its values on a grid of 3 by 3 outcomes: X is the row, and Y the column. */
type Values = number[];
const pointwise =
  (join: (x: number, y: number) => number) =>
  (u: Values, v: Values): Values =>
    u.map((x, i) => join(x, v[i]!));
const [sum, multiplied] = [pointwise((x, y) => x + y), pointwise((x, y) => x * y)];

function momentsUnder(
  weights: Values,
): Record<"mean" | "given", (u: Values) => Values> & { cov: (u: Values, v: Values) => Values } {
  const over =
    (alike: (i: number, j: number) => boolean) =>
    (u: Values): Values =>
      u.map((_, i) => {
        const own = range(9).filter((j) => alike(i, j));
        return (
          own.reduce((total, j) => total + weights[j]! * u[j]!, 0) / own.reduce((total, j) => total + weights[j]!, 0)
        );
      });
  const [mean, given] = [over(() => true), over((i, j) => i % 3 === j % 3)];
  return {
    mean,
    given,
    cov: (u, v) => pointwise((x, y) => x - y)(mean(multiplied(u, v)), multiplied(mean(u), mean(v))),
  };
}

const MOMENT_RULES: readonly (readonly [
  (u: string, v: string) => string,
  (u: Values, v: Values, m: ReturnType<typeof momentsUnder>) => [Values, Values],
])[] = [
  [
    (u, v) => tex`E[${u} \cdot ${v}] = E[${u}] E[${v}]`,
    (u, v, { mean }) => [mean(multiplied(u, v)), multiplied(mean(u), mean(v))],
  ],
  [
    (u, v) => tex`\operatorname{Var}(${u} + ${v}) = \operatorname{Var}(${u}) + \operatorname{Var}(${v})`,
    (u, v, { cov }) => [cov(sum(u, v), sum(u, v)), sum(cov(u, u), cov(v, v))],
  ],
  [
    (u, v) => tex`E[${u} \cdot ${v} \mid Y] = ${v} \cdot E[${u} \mid Y]`,
    (u, v, { given }) => [given(multiplied(u, v)), multiplied(v, given(u))],
  ],
  [(u) => tex`E[${u} \mid Y] = E[${u}]`, (u, _, { mean, given }) => [given(u), mean(u)]],
  [
    (u, v) => tex`\operatorname{Cov}(${u}, ${v}) = \operatorname{Cov}(E[${u} \mid Y], ${v})`,
    (u, v, { cov, given }) => [cov(u, v), cov(given(u), v)],
  ],
];

export const moments: Family = (dice) => {
  const leaves = ["X", "Y"].map((name, i) => ({ latex: name, at: (all: Values[]) => all[i]! }));
  const ways: Grow<Values>[] = [
    [(u, v) => tex`${u} \cdot ${v}`, multiplied],
    [(u, v) => `${u} + ${v}`, sum],
    [(u) => `${u} + 2`, (u) => u.map((x) => x + 2)],
  ];
  const [[latex, sides], u, v] = [dice.pick(MOMENT_RULES), grown(dice, 2, leaves, ways), grown(dice, 1, leaves, ways)];
  const areIndependent = dice.uniform() < 0.5;
  const pairs = range(4).map(() => {
    const [x, y, p, q] = range(4).map(() => range(3).map(() => 2 * signed(dice))) as [Values, Values, Values, Values];
    const weights = range(9).map((i) =>
      areIndependent ? Math.abs(p[Math.floor(i / 3)]! * q[i % 3]!) : dice.uniform(),
    );
    const all = [range(9).map((i) => x[Math.floor(i / 3)]!), range(9).map((i) => y[i % 3]!)];
    return sides(u.at(all), v.at(all), momentsUnder(weights));
  });
  return {
    directives: ["random X, Y", ...(areIndependent ? [tex`assume X, Y \text{ independent}`] : [])],
    step: latex(u.latex, v.latex),
    truth: agree(pairs),
  };
};

/** A product of two densities against a third. Each is a ratio of marginals, so the claim holds if those cancel. */
export const densities: Family = (dice) => {
  // The chain rule, by the place of each variable in the three densities, and then perhaps one slip.
  const places = [
    ["of", "of", "absent"],
    ["of", "given", "of"],
    ["given", "given", "given"],
    ["absent", "absent", "absent"],
  ];
  const variables = range(3).map(() => [...dice.pick(places)]);
  if (dice.uniform() < 0.6) dice.pick(variables)[dice.pick([0, 1, 2])] = dice.pick(["of", "given", "absent"]);
  const parts = range(3).map((i) => variables.map((roles) => roles[i]!));
  const names = (part: string[], ...roles: string[]): string =>
    ["x", "y", "z"].filter((_, i) => roles.includes(part[i]!)).join(", ");
  const [left, a, b] = parts as [string[], string[], string[]];
  const marginals = (top: string[][], bottom: string[][]): string =>
    [...top.map((part) => names(part, "of", "given")), ...bottom.map((part) => names(part, "given"))]
      .filter(Boolean)
      .sort()
      .join(";");
  const latex = (part: string[]): string =>
    `p(${[names(part, "of"), names(part, "given")].filter(Boolean).join(tex` \mid `)})`;
  const truth = parts.every((part) => names(part, "of"))
    ? marginals([left], [a, b]) === marginals([a, b], [left])
    : undefined;
  return { directives: ["random x, y, z"], step: `${latex(left)} = ${latex(a)} ${latex(b)}`, truth };
};

/** The Leibniz rules of vector calculus, with each sign drawn at random. */
const FIELD_RULES: readonly (readonly [left: string, terms: readonly string[], signs: string])[] = [
  [tex`\nabla \cdot (f \mathbf{F})`, [tex`f \, \nabla \cdot \mathbf{F}`, tex`\nabla f \cdot \mathbf{F}`], "++"],
  [tex`\nabla \times (f \mathbf{F})`, [tex`f \, \nabla \times \mathbf{F}`, tex`\mathbf{F} \times \nabla f`], "+-"],
  [
    tex`\nabla \cdot (\mathbf{F} \times \mathbf{G})`,
    [tex`\mathbf{F} \cdot (\nabla \times \mathbf{G})`, tex`\mathbf{G} \cdot (\nabla \times \mathbf{F})`],
    "-+",
  ],
  [
    tex`\nabla^2 \mathbf{F}`,
    [tex`\nabla (\nabla \cdot \mathbf{F})`, tex`\nabla \times (\nabla \times \mathbf{F})`],
    "+-",
  ],
];

export const fields: Family = (dice) => {
  const [left, terms, signs] = dice.pick(FIELD_RULES);
  const drawn = [...signs].map((sign) => (dice.uniform() < 0.7 ? sign : sign === "+" ? "-" : "+"));
  const field = dice.pick([tex`\mathbf{F}`, tex`(\mathbf{F} + 2\mathbf{G})`]);
  const step = `${left} = ${terms.map((term, i) => `${drawn[i]} ${term}`).join(" ")}`.replaceAll(
    tex`\mathbf{F}`,
    field,
  );
  const directives = [
    tex`function \mathbf{F}, \mathbf{G}: \mathbb{R}^3 \to \mathbb{R}^3, f: \mathbb{R}^3 \to \mathbb{R}`,
  ];
  return { directives, step, truth: drawn.join("") === signs };
};

/** The transform of t^k e^{at} is k!/(s - a)^{k+1}. */
export const transforms: Family = (dice) => {
  const [k, a] = [dice.pick([1, 2, 3]), dice.pick([-2, -1, 1, 3])];
  const [power, shift] = [dice.pick([k + 1, k + 1, k]), dice.pick([a, a, -a])];
  const [f, image] = [`t^${k} e^{${a}t}`, tex`\frac{${k}!}{(s - (${shift}))^${power}}`];
  const step = dice.pick([tex`\mathcal{L}\{${f}\} = ${image}`, tex`\mathcal{L}^{-1}\left\{${image}\right\} = ${f}`]);
  return { directives: [], step, truth: power === k + 1 && shift === a };
};
