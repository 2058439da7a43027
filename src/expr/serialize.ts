// A context-free text form of expressions, for keys and certificates: (add [x (pow y -1/2)]).
import { num, sym } from "./build.js";
import type { Expr } from "./expr.js";
import { notesOn } from "./notes.js";
import { CHILD_FIELDS, children } from "./traverse.js";

const LABELS = [
  "name",
  "op",
  "variable",
  "which",
  "side",
  "measure",
  "against",
  "orders",
  "columns",
  "label",
  "predictable",
];

/** Equal texts mean equal expressions. Spelling (`decimals`, `subscript`) is left out. */
export function serialize(e: Expr): string {
  if (e.kind === "num") return e.d === 1n ? `${e.n}` : `${e.n}/${e.d}`;
  const notes = notesOn(e);
  notes.text ??= written(e);
  return notes.text;
}

const list = (items: readonly Expr[]): string => `[${items.map(serialize).join(" ")}]`;

function written(e: Expr): string {
  if (e.kind === "sym") return /^[A-Za-z]\w*$/.test(e.name) ? e.name : JSON.stringify(e.name);
  if (e.kind === "add" || e.kind === "mul") return `(${e.kind} ${list(children(e))})`;
  if (e.kind === "pow") return `(pow ${serialize(e.base)} ${serialize(e.exponent)})`;
  const fields = e as unknown as Record<string, unknown>;
  let text = `(${e.kind}`;
  for (const label of LABELS)
    if (fields[label] !== undefined) text += ` :${label} ${JSON.stringify(String(fields[label]))}`;
  for (const field of CHILD_FIELDS[e.kind]) {
    const value = fields[field] as Expr | Expr[] | undefined;
    text += ` ${value === undefined ? "_" : Array.isArray(value) ? list(value) : serialize(value)}`;
  }
  return `${text})`;
}

export const same = (a: Expr, b: Expr): boolean => a === b || (a.kind === b.kind && serialize(a) === serialize(b));

/** The inverse of `serialize`. Throws a SyntaxError on anything else. */
export function deserialize(text: string): Expr {
  const tokens = text.match(/"(?:[^"\\]|\\.)*"|[()[\]]|[^\s()[\]]+/g) ?? [];
  let at = 0;
  const fail = (): never => {
    throw new SyntaxError(`not a serialised expression: ${text.slice(0, 60)}`);
  };
  const next = (): string => tokens[at++] ?? fail();

  function field(): Expr | Expr[] | undefined {
    if (tokens[at] !== "_" && tokens[at] !== "[") return expression();
    if (next() === "_") return undefined;
    const items: Expr[] = [];
    while (tokens[at] !== "]") items.push(expression());
    at++;
    return items;
  }

  function expression(): Expr {
    const token = next();
    const numeral = /^(-?\d+)(?:\/([1-9]\d*))?$/.exec(token);
    if (numeral) return num(BigInt(numeral[1]!), BigInt(numeral[2] ?? 1));
    if (token !== "(") return sym(token.startsWith('"') ? JSON.parse(token) : token);
    const kind = next() as Expr["kind"];
    if (!Object.hasOwn(CHILD_FIELDS, kind) || kind === "num" || kind === "sym") fail();
    const node: Record<string, unknown> = { kind };
    while (tokens[at]?.startsWith(":")) {
      const [label, value] = [next().slice(1), JSON.parse(next()) as string];
      if (!LABELS.includes(label)) fail();
      node[label] = label === "orders" ? value.split(",").map(Number) : label === "columns" ? Number(value) : value;
    }
    for (const name of CHILD_FIELDS[kind]) {
      const value = field();
      if (value !== undefined) node[name] = value;
    }
    return next() === ")" ? (node as unknown as Expr) : fail();
  }

  const e = expression();
  return at === tokens.length ? e : fail();
}
