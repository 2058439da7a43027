import type { Question } from "./question.js";
import type { Peer } from "./session.js";
import { COMMON_FUNCTIONS, type Dialect, Translator } from "./translate.js";

const RELATIONS = { "=": "Eq", "!=": "Ne", "<": "Lt", "<=": "Le", ">": "Gt", ">=": "Ge" };
const CLASSES = { integral: "Integral", sum: "Sum", product: "Product", and: "And", or: "Or", not: "Not" };

const DIALECT: Dialect = {
  fraction: (n, d) => `Rational(${n},${d})`,
  pi: "pi",
  infinity: "oo",
  power: "**",
  functions: {
    ...COMMON_FUNCTIONS,
    Phi: (x) => `((1+erf(${x}/sqrt(2)))/2)`,
    digamma: (x) => `polygamma(0,${x})`,
    abs: (x) => `Abs(${x})`,
    positivePart: (x) => `Max(${x},0)`,
    max: (...args) => `Max(${args})`,
    min: (...args) => `Min(${args})`,
  },
  unknownFunction: (name) => `Function("${name}",real=True)`,
  compare: (left, op, right) => `${RELATIONS[op]}(${left},${right})`,
  logic: (kind, terms) => `${CLASSES[kind]}(${terms})`,
  cases: (branches) => `Piecewise(${branches.map(([condition, value]) => `(${value},${condition})`)})`,
  ranged: (kind, body, x, from, to) => `${CLASSES[kind]}(${body},(${x},${from},${to}))`,
  derivative: (body, x) => `diff(${body},${x})`,
  limit: (body, x, to, side) => `Limit(${body},${x},${to},"${side === "left" ? "-" : "+"}")`,
  at: (body, x, value) => `(${body}).subs(${x},${value})`,
};

function request(task: string, question: Question, seconds: number): string {
  const translator = new Translator(DIALECT);
  const [lhs, rhs, ...facts] = [question.lhs, question.rhs, ...question.facts].map((e) => translator.write(e));
  const points = question.points.map((point) =>
    question.symbols.map((name) => [translator.name(name), `${point[name]}`]),
  );
  const integers = [...question.integers].map((name) => translator.name(name));
  const names = [...translator.names.values()];
  return JSON.stringify({ task, seconds, lhs, rhs, facts, names, integers, points, unit: question.unit });
}

export const sympy = (python: string): Peer => ({
  name: "SymPy",
  command: [python, "-u", "bench/peers/sympy_peer.py"],
  greeting: JSON.stringify({ task: "version", seconds: 60 }),
  prove: (question, seconds) => request("prove", question, seconds),
  test: (question, seconds) => request("test", question, seconds),
});
