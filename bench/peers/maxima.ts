import { resolve } from "node:path";
import { fromNumber } from "../../src/numeric/evaluate/shape.js";
import type { Question } from "./question.js";
import type { Peer } from "./session.js";
import { COMMON_FUNCTIONS, type Dialect, Translator } from "./translate.js";

const OPERATORS = { integral: "integrate", sum: "sum", product: "product" };

const DIALECT: Dialect = {
  fraction: (n, d) => (d === 1n ? `(${n})` : `(${n}/${d})`),
  pi: "%pi",
  infinity: "inf",
  power: "^",
  functions: {
    ...COMMON_FUNCTIONS,
    Phi: (x) => `((1+erf(${x}/sqrt(2)))/2)`,
    digamma: (x) => `psi[0](${x})`,
    abs: (x) => `abs(${x})`,
    positivePart: (x) => `max(${x},0)`,
    max: (...args) => `max(${args})`,
    min: (...args) => `min(${args})`,
  },
  unknownFunction: (name) => name,
  compare: (left, op, right) =>
    op.endsWith("=") && !/[<>]/.test(op)
      ? `${op === "=" ? "" : "not"}equal(${left},${right})`
      : `(${left}${op}${right})`,
  logic: (kind, terms) => (kind === "not" ? `(not ${terms[0]})` : `(${terms.join(` ${kind} `) || kind === "and"})`),
  cases: (branches) => `(${branches.map(([condition, value]) => `if ${condition} then ${value} else `).join("")}und)`,
  ranged: (kind, body, x, from, to) => `'${OPERATORS[kind]}(${body},${x},${from},${to})`,
  derivative: (body, x) => `diff(${body},${x})`,
  limit: (body, x, to, side) => `'limit(${body},${x},${to}${side ? (side === "left" ? ",minus" : ",plus") : ""})`,
  at: (body, x, value) => `subst(${value},${x},${body})`,
};

function request(task: string, question: Question): string {
  const translator = new Translator(DIALECT);
  const [lhs, rhs, ...facts] = [question.lhs, question.rhs, ...question.facts].map((e) => translator.write(e));
  const points = question.points.map(
    (point) =>
      `[${question.symbols.map((name) => `${translator.name(name)}=${translator.write(fromNumber(point[name]!))}`)}]`,
  );
  const setup = [
    ...[...question.integers].map((name) => `declare(${translator.name(name)},integer)`),
    ...facts.map((fact) => `assume(${fact})`),
  ];
  return `answer(lambda([],${[...setup, `${task}(${lhs},${rhs},[${points}],${question.unit})`]}))$`;
}

export const MAXIMA: Peer = {
  name: "Maxima",
  command: ["maxima", "--very-quiet"],
  greeting: `batchload(${JSON.stringify(resolve("bench/peers/maxima_peer.mac"))})$`,
  prove: (question) => request("prove", question),
  test: (question) => request("test", question),
};
