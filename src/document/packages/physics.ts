// The physics package, after its manual (version 1.3).
import type { Package } from "./table.js";

const BRACKETS: Readonly<Record<string, readonly [left: string, right: string, matrix: string]>> = {
  "(": ["(", ")", "pmatrix"],
  "[": ["[", "]", "bmatrix"],
  "|": ["|", "|", "vmatrix"],
  "{": ["\\{", "\\}", "matrix"],
};

const fenced = (left: string, right: string): [string, string] => ["-s z m", `\\left${left} #1\\right${right}`];
const matrix = (kind: string, rows = "#1"): string => `\\begin{${kind}}${rows}\\end{${kind}}`;

/** `\dv{x}` is the operator, `\dv{f}{x}` the derivative, and `\pdv{f}{x}{y}` a mixed one. */
function derivative(d: string, mixes: boolean): Package["commands"][string] {
  return [
    mixes ? "-s o m g g" : "-s o m g",
    ([order, , variable, second]) => {
      const power = order === undefined ? "" : "^{#1}";
      if (second !== undefined) return `\\frac{${d}^2 #2}{${d} #3 ${d} #4}`;
      return variable === undefined
        ? `\\frac{${d}${power}}{${d} #2${power}}`
        : `\\frac{${d}${power} #2}{${d} #3${power}}`;
    },
  ];
}

/** `\sin[2](x)` is the square of the sine. */
const withPower = (name: string): [string, Package["commands"][string]] => [
  name,
  [
    "o d()",
    ([power, argument]) =>
      `\\${name}${argument === undefined ? (power === undefined ? "" : "[#1]") : power === undefined ? "(#2)" : "^{#1}(#2)"}`,
  ],
];

const QUAD_WORDS = "if then else otherwise unless given using assume since let for all even odd integer and or as in";

export const PHYSICS: Package = {
  names: ["physics"],
  assumed: `abs absolutevalue norm qty quantity pqty bqty Bqty vqty eval evaluated dv derivative pdv pderivative
    partialderivative vectorbold vectorarrow vectorunit vdot cross dotproduct crossproduct grad gradient divergence curl
    laplacian bra ket braket ketbra expval expectationvalue comm commutator acomm anticommutator mqty pmqty bmqty vmqty
    mdet flatfrac qq qqtext`,
  commands: {
    "qty quantity": ["z q", ([open]) => (open ? `\\left${BRACKETS[open]![0]} #2\\right${BRACKETS[open]![1]}` : "")],
    pqty: fenced("(", ")"),
    bqty: fenced("[", "]"),
    Bqty: fenced("\\{", "\\}"),
    "vqty abs absolutevalue": fenced("|", "|"),
    norm: fenced("\\|", "\\|"),
    "eval evaluated": [
      "-s g d(| d[|",
      (args) => `\\left. #${args.findIndex((arg) => arg !== undefined) + 1 || 1}\\right|`,
    ],
    order: ["-s z m", "\\mathcal{O}\\left(#1\\right)"],
    "comm commutator": ["-s z m m", "\\left[#1, #2\\right]"],
    "acomm anticommutator pb poissonbracket": ["-s z m m", "\\left\\{#1, #2\\right\\}"],
    flatfrac: "\\frac{#1}{#2}",

    "vb vectorbold": ["-s m", "\\mathbf{#1}"],
    "va vectorarrow": ["-s m", "\\vec{#1}"],
    "vu vectorunit": ["-s m", "\\hat{\\mathbf{#1}}"],
    "vdot dotproduct": "\\cdot",
    "cross cp crossproduct": "\\times",
    "grad gradient": "\\nabla",
    "div divergence": "\\nabla\\cdot",
    curl: "\\nabla\\times",
    laplacian: "\\nabla^2",

    ...Object.fromEntries(
      "sin cos tan csc sec cot sinh cosh tanh coth arcsin arccos arctan ln log".split(" ").map(withPower),
    ),
    asin: "\\arcsin",
    acos: "\\arccos",
    atan: "\\arctan",
    "tr trace": "\\operatorname{tr}",
    "Tr Trace": "\\operatorname{Tr}",
    rank: "\\operatorname{rank}",
    real: "\\Re",
    imaginary: "\\Im",

    "qq qqtext": ["-s m", "\\quad\\text{#1}\\quad"],
    "qc qcomma": ",\\quad",
    qcc: ["-s", "\\quad\\text{c.c.}\\quad"],
    ...Object.fromEntries(QUAD_WORDS.split(" ").map((word) => [`q${word}`, ["-s", `\\quad\\text{${word}}\\quad`]])),

    "dd differential": ["o", ([order]) => (order === undefined ? "\\mathrm{d}" : "\\mathrm{d}^{#1}")],
    "dv derivative": derivative("\\mathrm{d}", false),
    "pdv pderivative partialderivative": derivative("\\partial", true),
    "fdv functionalderivative": derivative("\\delta", false),
    "var variation": "\\delta",

    bra: ["-s m t\\ket", "\\IfBooleanTF{#2}{\\braket{#1}}{\\left\\langle #1\\right|}"],
    ket: ["-s m", "\\left|#1\\right\\rangle"],
    "braket ip innerproduct": [
      "-s m g",
      // With one argument that has its own bar, it is the command of the braket package.
      ([first, second]) =>
        second === undefined && /\||\\mid|\\vert/.test(first!)
          ? "\\left\\langle #1\\right\\rangle"
          : `\\left\\langle #1\\middle|${second === undefined ? "#1" : "#2"}\\right\\rangle`,
    ],
    "ketbra op dyad outerproduct": ["-s m G{#1}", "\\left|#1\\right\\rangle\\left\\langle #2\\right|"],
    "expval ev expectationvalue": [
      "-s -s m g",
      ([, state]) => (state === undefined ? "\\left\\langle #1\\right\\rangle" : "\\mel{#2}{#1}{#2}"),
    ],
    "mel matrixel matrixelement": ["-s -s m m m", "\\left\\langle #1\\middle|#2\\middle|#3\\right\\rangle"],

    "mqty smqty matrixquantity": ["-s q", ([open]) => (open ? matrix(BRACKETS[open]![2], "#2") : "")],
    "pmqty Pmqty spmqty": matrix("pmatrix"),
    "bmqty sbmqty": matrix("bmatrix"),
    "vmqty svmqty mdet smdet matrixdeterminant": matrix("vmatrix"),
  },
};
