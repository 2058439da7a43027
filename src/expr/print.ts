// Expressions as LaTeX that the parser reads back to the same value.

import { isNum, num } from "./build.js";
import type { Comparison, Expr, ExprOf, Num } from "./expr.js";
import { FUNCTIONS } from "./functions.js";
import { spellOperator } from "./operator-table.js";
import { isOperation } from "./operators.js";
import { dependsOn } from "./traverse.js";

/** How tightly printed text holds together. An `OPERATOR` such as a sum takes in the factors after it. */
const [OR, AND, RELATION, SUM, OPERATOR, PRODUCT, POWER, ATOM] = [0, 1, 2, 3, 4, 5, 6, 7];

type Printed = readonly [latex: string, level: number];

export const COMPARISON_SIGNS: Readonly<Record<Comparison, string>> = {
  "=": "=",
  "!=": "\\ne",
  "<": "<",
  "<=": "\\le",
  ">": ">",
  ">=": "\\ge",
};

function bracketed(latex: string, [open, close] = ["(", ")"]): string {
  return /\\(frac|int|sum|prod|begin|binom)/.test(latex)
    ? `\\left${open}${latex}\\right${close}`
    : open + latex + close;
}

function atLeast(e: Expr, level: number): string {
  const [latex, own] = print(e);
  return own >= level ? latex : bracketed(latex);
}

const braced = (latex: string): string => (/^(\w|\\[A-Za-z]+)$/.test(latex) ? latex : `{${latex}}`);
const list = (args: readonly Expr[]): string => bracketed(args.map(toLatex).join(", "));

function numeral({ n, d, decimals }: Num): Printed {
  if (n < 0n) return [`-${numeral({ kind: "num", n: -n, d, decimals })[0]}`, SUM];
  if (decimals && decimals > 0 && 10n ** BigInt(decimals) % d === 0n) {
    const digits = ((n * 10n ** BigInt(decimals)) / d).toString().padStart(decimals + 1, "0");
    return [`${digits.slice(0, -decimals)}.${digits.slice(-decimals)}`, ATOM];
  }
  return d === 1n ? [`${n}`, ATOM] : [`\\frac{${n}}{${d}}`, POWER];
}

/** `-e` without its sign, if it is written with one. */
function magnitude(e: Expr): Expr | undefined {
  if (e.kind === "num") return e.n < 0n ? { ...e, n: -e.n } : undefined;
  const first = e.kind === "mul" && e.factors[0] ? magnitude(e.factors[0]) : undefined;
  if (e.kind !== "mul" || !first) return undefined;
  return {
    kind: "mul",
    factors: isNum(first, 1) && e.factors.length > 1 ? e.factors.slice(1) : e.factors.with(0, first),
  };
}

function sum(terms: readonly Expr[]): Printed {
  if (terms.length < 2) return terms[0] ? print(terms[0]) : ["0", ATOM];
  const pieces = terms.map((term, i) => {
    const positive = magnitude(term);
    const [latex, level] = print(positive ?? term);
    const reaches = level === OPERATOR && i < terms.length - 1;
    const text =
      level < OPERATOR || (reaches && takesIn(positive ?? term, terms.slice(i + 1))) ? bracketed(latex) : latex;
    return i === 0 ? (positive ? `-${text}` : text) : `${positive ? "-" : "+"} ${text}`;
  });
  return [pieces.join(" "), SUM];
}

/** Whether an operator at the end of `term` would be read as running on into the later terms. */
function takesIn(term: Expr, later: readonly Expr[]): boolean {
  const last = term.kind === "mul" ? term.factors.at(-1)! : term;
  const ends = ["integral", "stieltjes", "antiderivative", "derivative", "bar"].includes(last.kind);
  return !ends && "variable" in last && (later.some((e) => dependsOn(e, last.variable)) || takesIn(last.body, later));
}

function juxtaposed(factors: readonly Expr[]): Printed {
  if (factors.length < 2) return factors[0] ? print(factors[0]) : ["1", ATOM];
  const pieces = factors.map((factor, i) => atLeast(factor, i === factors.length - 1 ? OPERATOR : PRODUCT));
  const joint = (piece: string, i: number): string => {
    const before = factors[i - 1]!;
    const mayCall = /^(\\left)?\(/.test(piece) && before.kind === "sym";
    const mayMix = before.kind === "num" && piece.startsWith("\\frac");
    return /^\d/.test(piece) || mayCall || mayMix || /^(d|\\Delta)$/.test(pieces[i - 1]!) ? " \\cdot " : " ";
  };
  const level = print(factors.at(-1)!)[1] === OPERATOR ? OPERATOR : PRODUCT;
  return [pieces.map((piece, i) => (i === 0 ? piece : joint(piece, i) + piece)).join(""), level];
}

function product(e: ExprOf<"mul">): Printed {
  const positive = magnitude(e);
  if (positive) return [`-${atLeast(positive, OPERATOR)}`, SUM];
  const [top, bottom]: [Expr[], Expr[]] = [[], []];
  for (const factor of e.factors) {
    const exponent = factor.kind === "pow" && factor.exponent.kind === "num" ? magnitude(factor.exponent) : undefined;
    if (factor.kind === "pow" && exponent) bottom.push(isNum(exponent, 1) ? factor.base : { ...factor, exponent });
    else top.push(factor);
  }
  if (bottom.length === 0) return juxtaposed(top);
  const [first] = top;
  if (first?.kind === "num" && first.d !== 1n && !first.decimals) {
    top.splice(0, 1, ...(first.n === 1n ? [] : [num(first.n)]));
    bottom.unshift(num(first.d));
  }
  return [`\\frac{${juxtaposed(top)[0]}}{${juxtaposed(bottom)[0]}}`, POWER];
}

function power(e: ExprOf<"pow">): Printed {
  const { base, exponent } = e;
  if (exponent.kind === "num" && exponent.n === 1n && exponent.d === 2n) return [`\\sqrt{${toLatex(base)}}`, POWER];
  if (exponent.kind === "num" && exponent.n < 0n) return product({ kind: "mul", factors: [e] });
  const latex = atLeast(base, ATOM);
  const label = base.kind === "sym" && latex.includes("^");
  return [`${label ? bracketed(latex) : latex}^${braced(toLatex(exponent))}`, POWER];
}

const SPECIAL: Readonly<Record<string, (args: readonly Expr[]) => Printed>> = {
  exp: ([x]) => (isNum(x!, 1) ? ["e", POWER] : [`e^${braced(toLatex(x!))}`, POWER]),
  abs: ([x]) => [`\\left|${toLatex(x!)}\\right|`, ATOM],
  floor: ([x]) => [`\\lfloor ${toLatex(x!)} \\rfloor`, ATOM],
  ceil: ([x]) => [`\\lceil ${toLatex(x!)} \\rceil`, ATOM],
  factorial: ([x]) => [`${atLeast(x!, ATOM)}!`, POWER],
  binomial: ([n, k]) => [`\\binom{${toLatex(n!)}}{${toLatex(k!)}}`, ATOM],
  positivePart: ([x]) => [`${bracketed(toLatex(x!))}^+`, POWER],
  bigO: (args) => [`O${list(args)}`, POWER],
  littleO: (args) => [`o${list(args)}`, POWER],
  higherTerms: (args) => [`o${list(args.slice(-1))}`, POWER],
  nthDerivative: ([order, first]) => repeatedDerivative(toLatex(order!), first!),
  PhiInverse: (args) => [`\\Phi^{-1}${list(args)}`, POWER],
  polylog: ([s, x]) => [`\\operatorname{Li}_${braced(toLatex(s!))}${list([x!])}`, POWER],
};

function repeatedDerivative(order: string, first: Expr): Printed {
  if (first.kind === "apply") return [`${first.name}^{(${order})}${list(first.args)}`, POWER];
  const { variable, body } = first as ExprOf<"derivative">;
  return [bracketed(`\\frac{d^{${order}}}{d${variable}^{${order}}} ${bracketed(toLatex(body))}`), ATOM];
}

function builtIn({ name, args }: ExprOf<"call">): Printed {
  if (Object.hasOwn(SPECIAL, name)) return SPECIAL[name]!(args);
  return [(FUNCTIONS.get(name)?.latex[0] ?? `\\operatorname{${name}}`) + list(args), POWER];
}

function applied({ name, args, orders = [], subscript }: ExprOf<"apply">): Printed {
  const [first, path] = args;
  if (path?.kind === "path") return [`${name}_${braced(toLatex(first!))}${list([path])}`, ATOM];
  if (orders.some((order) => order > 0)) {
    const primes = orders.length === 1 && orders[0]! <= 3 ? "'".repeat(orders[0]!) : `^{(${orders.join(", ")})}`;
    return [name + primes + list(args), POWER];
  }
  const bySubscript = subscript && !name.includes("_");
  return [
    bySubscript ? `${name}_${braced(args.map(toLatex).join(","))}` : name + list(args),
    name.includes("^") ? POWER : ATOM,
  ];
}

/** `S_{t-}`, for the left limit that the parser makes of it. */
function justBefore({ variable, body, to, side }: ExprOf<"limit">): Printed | undefined {
  const isPlain =
    body.kind === "apply" && !body.orders && body.args.length === 1 && toLatex(body.args[0]!) === variable;
  if (side !== "left" || !isPlain || !variable.startsWith("u'")) return undefined;
  return applied({ ...body, args: [{ kind: "sym", name: `${toLatex(to)}-` }] });
}

const range = (e: Expr & { variable: string; lower: Expr; upper: Expr }): string =>
  `${toLatex(e.lower)} \\le ${e.variable} \\le ${toLatex(e.upper)}`;
const limits = ({ lower, upper }: { lower: Expr; upper: Expr }): string =>
  `_${braced(toLatex(lower))}^${braced(toLatex(upper))}`;
const operator = (head: string, body: Expr): Printed => [`${head} ${atLeast(body, PRODUCT)}`, OPERATOR];
const integral = (head: string, body: Expr, by: string): Printed => [
  `${head} ${atLeast(body, body.kind === "integral" ? OPERATOR : PRODUCT)} \\, d${by}`,
  OPERATOR,
];
const differential = (of: Expr): string =>
  of.kind === "sym" || of.kind === "apply" ? toLatex(of) : bracketed(toLatex(of), ["[", "]"]);

function moment(
  head: string,
  subject: string,
  { measure, given, past }: { measure?: string; given?: Expr; past?: Expr },
): Printed {
  const known = [...(given ? [toLatex(given)] : []), ...(past ? [`\\mathcal{F}_${braced(toLatex(past))}`] : [])];
  const inside = known.length > 0 ? `${subject} \\mid ${known.join(", ")}` : subject;
  return [`${head}${measure ? `^{${measure}}` : ""}${bracketed(inside, ["[", "]"])}`, POWER];
}

const environment = (name: string, rows: readonly (readonly string[])[]): Printed => [
  `\\begin{${name}} ${rows.map((row) => row.join(" & ")).join(" \\\\ ")} \\end{${name}}`,
  ATOM,
];

function connected(terms: readonly Expr[], word: string, level: number, empty: string): Printed {
  if (terms.length < 2) return terms[0] ? print(terms[0]) : [empty, RELATION];
  return [terms.map((term) => atLeast(term, level + 1)).join(` \\text{ ${word} } `), level];
}

const isOtherwise = (e: Expr): boolean => e.kind === "and" && e.terms.length === 0;

function typedOperator({ name, args, label = "" }: ExprOf<"operator">): Printed {
  const [first] = args;
  if (first?.kind === "derivative" && /^(gradient|hessian|laplacian|divergence|curl)$/.test(name)) {
    const sign = { hessian: "^2", laplacian: "^2", divergence: " \\cdot", curl: " \\times" }[name as string] ?? "";
    return [`\\nabla_${braced(first.variable)}${sign} ${bracketed(toLatex(first.body))}`, OPERATOR];
  }
  const latex = spellOperator(name, { plain: args.map(toLatex), tight: args.map((arg) => atLeast(arg, ATOM)), label });
  return [
    latex,
    /^(inverse|adjoint|pseudoinverse|norm|entry)$/.test(name) && (name !== "norm" || label) ? POWER : ATOM,
  ];
}

const PRINTERS: { readonly [Kind in Expr["kind"]]: (e: ExprOf<Kind>) => Printed } = {
  num: numeral,
  sym: ({ name }) => [name, ATOM],
  const: ({ name }) => [name === "pi" ? "\\pi" : "\\infty", ATOM],
  add: ({ terms }) => sum(terms),
  mul: product,
  pow: power,
  call: builtIn,
  apply: applied,
  indicator: ({ condition }) => [`\\mathbf{1}_{\\{${toLatex(condition)}\\}}`, POWER],
  cases: ({ conditions, values }) =>
    environment(
      "cases",
      values.map((value, i) => [
        toLatex(value),
        isOtherwise(conditions[i]!) ? "\\text{otherwise}" : toLatex(conditions[i]!),
      ]),
    ),
  matrix: ({ columns, entries }) =>
    environment(
      "pmatrix",
      Array.from({ length: entries.length / columns }, (_, row) =>
        entries.slice(row * columns, (row + 1) * columns).map(toLatex),
      ),
    ),
  transpose: ({ of }) => [`${atLeast(of, ATOM)}^\\top`, POWER],
  operator: typedOperator,
  integral: (e) => integral(`\\int${limits(e)}`, e.body, e.variable),
  antiderivative: (e) => integral("\\int", e.body, e.variable),
  derivative: (e) => [`\\frac{\\partial}{\\partial ${e.variable}}${bracketed(toLatex(e.body), ["[", "]"])}`, OPERATOR],
  bar: ({ variable, body, lower, upper }) => {
    const ends = lower
      ? `_{${variable} = ${toLatex(lower)}}^{${variable} = ${toLatex(upper)}}`
      : `_{${variable} = ${toLatex(upper)}}`;
    return [`\\left. ${toLatex(body)} \\right|${ends}`, OPERATOR];
  },
  sum: (e) =>
    isOperation(e.lower, "whole")
      ? operator(`\\sum_${braced(e.variable)}`, e.body)
      : operator(`\\sum_{${e.variable} = ${toLatex(e.lower)}}^${braced(toLatex(e.upper))}`, e.body),
  product: (e) => [
    `\\prod_{${e.variable} = ${toLatex(e.lower)}}^${braced(toLatex(e.upper))} ${atLeast(e.body, POWER)}`,
    OPERATOR,
  ],
  limit: (e) =>
    justBefore(e) ??
    operator(
      `\\lim_{${e.variable} ${{ left: "\\uparrow", right: "\\downarrow", both: "\\to" }[e.side ?? "both"]} ${toLatex(e.to)}}`,
      e.body,
    ),
  extremum: (e) => operator(`\\${e.which}_{${range(e)}}`, e.body),
  compare: ({ left, op, right }) =>
    isOperation(left, "event")
      ? print(left.args[0]!)
      : [`${toLatex(left)} ${COMPARISON_SIGNS[op]} ${toLatex(right)}`, RELATION],
  and: ({ terms }) => connected(terms, "and", AND, "0 = 0"),
  or: ({ terms }) => connected(terms, "or", OR, "0 = 1"),
  not: ({ condition }) => [`\\neg ${bracketed(toLatex(condition))}`, RELATION],
  integer: ({ of }) => [`${toLatex(of)} \\in \\mathbb{Z}`, RELATION],
  expect: (e) => moment("\\mathbb{E}", toLatex(e.of), e),
  covariance: (e) => moment("\\operatorname{Cov}", `${toLatex(e.left)}, ${toLatex(e.right)}`, e),
  likelihood: ({ measure, against, time }) => {
    const fraction = `\\frac{d${measure}}{d${against}}`;
    return [
      time ? `\\left. ${fraction} \\right|_{\\mathcal{F}_${braced(toLatex(time))}}` : fraction,
      time ? OPERATOR : POWER,
    ];
  },
  differential: ({ of }) => [`\\mathrm{d}${differential(of)}`, POWER],
  stieltjes: (e) => integral(`\\int${limits(e)}`, e.body, differential(e.integrator)),
  within: ({ of, point }) => [`${toLatex(of)} \\in d${differential(point)}`, RELATION],
  sometime: (e) => [`${atLeast(e.body, RELATION)} \\text{ for some } ${range(e)}`, OR],
  hitting: (e) => [`\\inf\\{${e.variable} : ${toLatex(e.body)}\\}`, POWER],
  path: ({ body }) => print(body),
};

// Printing asks for the level of a node before its text, and definitions share nodes.
const printed = new WeakMap<Expr, Printed>();

function print(e: Expr): Printed {
  let result = printed.get(e);
  if (!result) {
    result = (PRINTERS[e.kind] as (node: Expr) => Printed)(e);
    printed.set(e, result);
  }
  return result;
}

export function toLatex(e: Expr): string {
  return print(e)[0];
}
