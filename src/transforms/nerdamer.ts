// nerdamer proposes; it is unsound as a judge, so whatever comes back goes to the kernel to be checked.
import { createRequire } from "node:module";
import { runInNewContext } from "node:vm";
import { add, call, div, exp, isNum, mul, neg, num, ONE, PI, pow, sqrt, sym } from "../expr/build.js";
import type { Expr } from "../expr/expr.js";
import { children, contains, dependsOn, freeSymbols, nodes } from "../expr/traverse.js";

/** nerdamer counts no work, so this one limit has to be a time. */
const TIME_LIMIT_MS = 1000;
const MAX_NODES = 80;
const THEIR_NAMES: Readonly<Record<string, string>> = { ln: "log", arcsin: "asin", arccos: "acos", arctan: "atan" };
const SHARED_NAMES = ["exp", "sin", "cos", "tan", "sec", "csc", "cot", "sinh", "cosh", "tanh", "abs", "erf"];

type Nerdamer = ((text: string) => { toString(): string }) & { flush(): void };
let nerdamer: Nerdamer | undefined;

function written(e: Expr, names: readonly string[]): string {
  const all = (parts: readonly Expr[], joint: string): string =>
    `(${parts.map((part) => written(part, names)).join(joint)})`;
  if (e.kind === "num") return `(${e.n}/${e.d})`;
  if (e.kind === "sym") return `v${names.indexOf(e.name)}`;
  if (e.kind === "const" && e.name === "pi") return "pi";
  if (e.kind === "add") return all(e.terms, "+");
  if (e.kind === "mul") return all(e.factors, "*");
  if (e.kind === "pow") return all([e.base, e.exponent], "^");
  if (e.kind === "call" && (THEIR_NAMES[e.name] || SHARED_NAMES.includes(e.name)))
    return `${THEIR_NAMES[e.name] ?? e.name}${all(e.args, ",")}`;
  throw new RangeError(`nerdamer has no ${e.kind}`);
}

function read(text: string, names: readonly string[]): Expr[] {
  const tokens = text.match(/\d+|\w+|\S/g) ?? [];
  let at = 0;
  const take = (token: string): boolean => tokens[at] === token && ++at > 0;

  function sum(): Expr {
    let e = product();
    while (tokens[at] === "+" || tokens[at] === "-") e = add(e, product());
    return e;
  }
  function product(): Expr {
    let e = signed();
    while (tokens[at] === "*" || tokens[at] === "/") e = (tokens[at++] === "*" ? mul : div)(e, signed());
    return e;
  }
  function signed(): Expr {
    if (take("-")) return neg(signed());
    take("+");
    const base = primary();
    return take("^") ? pow(base, signed()) : base;
  }
  function primary(): Expr {
    const token = tokens[at++] ?? "";
    if (/^\d+$/.test(token)) return num(BigInt(token));
    if (/^v\d+$/.test(token)) return sym(names[Number(token.slice(1))]!);
    if (token === "pi" || token === "e") return token === "pi" ? PI : exp(ONE);
    const name = Object.keys(THEIR_NAMES).find((ours) => THEIR_NAMES[ours] === token) ?? token;
    if (token !== "(" && !((token === "sqrt" || name !== token || SHARED_NAMES.includes(name)) && take("(")))
      throw new RangeError(`unexpected ${token}`);
    const inner = sum();
    take(")");
    // Its antiderivatives leave the magnitude out of logarithms.
    return token === "("
      ? inner
      : token === "sqrt"
        ? sqrt(inner)
        : name === "ln"
          ? call("ln", call("abs", inner))
          : call(name, inner);
  }

  take("[");
  const results = [sum()];
  while (take(",")) results.push(sum());
  return results;
}

function ask(command: "integrate" | "solve" | "factor", e: Expr, variable: string): Expr[] {
  const names = [...freeSymbols(e)];
  if (nodes(e).length > MAX_NODES || !names.includes(variable)) return [];
  try {
    const question = `${command}(${written(e, names)}${command === "factor" ? "" : `,v${names.indexOf(variable)}`})`;
    nerdamer ??= createRequire(import.meta.url)("nerdamer/all.js") as Nerdamer;
    const answer: string = runInNewContext(
      "answer()",
      { answer: () => nerdamer!(question).toString() },
      { timeout: TIME_LIMIT_MS },
    );
    return read(answer, names);
  } catch {
    // No answer, an answer in functions that we lack, and a timeout all mean: no proposal.
    return [];
  } finally {
    nerdamer?.flush();
  }
}

/** Whether `x` occurs outside every function. */
const isBare = (e: Expr, x: string): boolean =>
  e.kind === "sym" ? e.name === x : e.kind !== "call" && children(e).some((child) => isBare(child, x));

/** Quotients such as sin x / x and x / (e^x - 1) seldom have an elementary antiderivative, and nerdamer finds none. */
function isMixedQuotient(e: Expr, x: string): boolean {
  const isWave = (node: Expr): boolean =>
    node.kind === "call" && ["exp", "sin", "cos"].includes(node.name) && isBare(node.args[0]!, x);
  const divides = (node: Expr): boolean =>
    node.kind === "pow" &&
    isNum(node.exponent, -1) &&
    (node.base.kind === "add" ? dependsOn(node.base, x) : isBare(node.base, x));
  return e.kind === "mul" && e.factors.some(divides) && isBare(e, x) && contains(e, isWave);
}

export const proposeAntiderivative = (e: Expr, variable: string): Expr | undefined =>
  isMixedQuotient(e, variable) ? undefined : ask("integrate", e, variable)[0];
export const proposeRoots = (e: Expr, variable: string): Expr[] => ask("solve", e, variable).slice(0, 8);
export const proposeFactors = (e: Expr): Expr | undefined => ask("factor", e, [...freeSymbols(e)][0] ?? "")[0];
