// Consequences of a fact that take more than algebra, as far as a goal could need them.
import type { Equality } from "../instance/model.js";
import { derivativeOf } from "../skeleton/derivatives.js";
import {
  call,
  freeNames,
  hasSubterm,
  isSymbol,
  number,
  substitute,
  subterms,
  subtract,
  symbol,
  Term,
} from "../skeleton/term.js";
import { derivedFact, type Fact, unknownOf, unknownsIn } from "./facts.js";

const MAX_VARIABLES = 6;
const distinct = (terms: readonly Term[]): Term[] => [...new Map(terms.map((term) => [term.key, term])).values()];
const partsOf = ({ left, right }: Equality): Term[] => [...subterms(left), ...subterms(right)];

/** A lone name under a derivative would be taken to depend on the variable. */
const enclosed = (side: Term): Term => new Term("multiply", [number(1), side]);

function differentiated(fact: Fact, goal: readonly Term[]): Fact[] {
  if (fact.definition || fact.left.size + fact.right.size < 4) return [];
  const isPrimed = goal.some(({ op, name, orders }) => op === "name" && (orders || name.endsWith("'")));
  const variables = distinct([
    ...goal.flatMap(({ op, parts }) => (op === "derivative" ? [parts[1]!] : [])),
    ...(isPrimed ? [symbol("'")] : []),
  ]);
  const operators = variables.slice(0, 2).map((variable) => (side: Term) => derivativeOf(enclosed(side), variable));
  if (goal.some(({ op }) => op === "differential"))
    operators.push((side) => new Term("differential", [enclosed(side)]));
  return operators.map((operator) =>
    derivedFact(fact, { left: operator(fact.left), right: operator(fact.right) }, "differentiated"),
  );
}

/** The first-order conditions of a quantity that the goal no longer mentions. */
function stationary(fact: Fact, unknowns: ReadonlySet<string>): Fact[] {
  const { definition } = fact;
  if (!definition || definition.body.size < 6 || unknowns.has(unknownOf(definition.head))) return [];
  const own = unknownsIn(definition.body);
  if (own.filter((unknown) => unknowns.has(unknown)).length < Math.max(2, unknowns.size - 1)) return [];
  if (hasSubterm(definition.body, ({ name, orders }) => name.endsWith("'") || orders !== undefined)) return [];
  const { args } = definition.head;
  const variables = distinct(args.length > 0 ? args : freeNames(definition.body)).filter(
    (name) => name.op === "name" && name.args.length === 0 && unknowns.has(unknownOf(name)),
  );
  return variables.slice(0, MAX_VARIABLES).map((variable) => {
    const derived = derivedFact(
      fact,
      { left: derivativeOf(enclosed(definition.body), variable), right: number(0) },
      "stationary",
    );
    // Whatever stands only in a term without the variable is gone.
    return { ...derived, unknowns: [own.filter((unknown) => unknowns.has(unknown)), []] };
  });
}

/** A recurrence at the index that the goal has. */
function shifted(fact: Fact, { left }: Equality): Fact[] {
  const head = fact.left;
  if (head.op !== "name" || left.op !== "name" || head.name !== left.name || head.key === left.key) return [];
  if (head.parts.length !== 1 || left.parts.length !== 1 || fact.definition?.open[0]) return [];
  const [index, ...others] = subterms(head.parts[0]!).filter(isSymbol);
  const isOffset = !hasSubterm(head.parts[0]!, ({ op }) => !/^(?:add|negate|number|name)$/.test(op));
  if (!index || others.length > 0 || !isOffset) return [];
  const at = (term: Term, value: Term): Term => substitute(term, new Map([[index.key, value]]));
  const value = subtract(left.parts[0]!, at(head.parts[0]!, number(0)));
  const derived = derivedFact(fact, { left, right: at(fact.right, value) }, "shifted");
  return [{ ...derived, unknowns: [[unknownOf(left)], []] }];
}

function eigenvalue(fact: Fact, { left }: Equality): Fact[] {
  const matrix = fact.definition?.body;
  if (matrix?.op !== "matrix" || matrix.parts.length !== matrix.count ** 2 || left.name !== "\\lambda") return [];
  return [derivedFact(fact, { left: call("det", [subtract(matrix, left)]), right: number(0) }, "eigenvalue")];
}

export function movesFor(goal: Equality, facts: readonly Fact[]): Fact[] {
  const parts = partsOf(goal);
  const unknowns = new Set([...unknownsIn(goal.left), ...unknownsIn(goal.right)]);
  return facts.flatMap((fact) => [
    ...differentiated(fact, parts),
    ...stationary(fact, unknowns),
    ...shifted(fact, goal),
    ...eigenvalue(fact, goal),
  ]);
}

const DECORATED = /^\\(?:hat|tilde)\{(.*)\}$|^(.*)\^[-+*]$/;

function renamed(term: Term, plain: ReadonlyMap<string, string>): Term {
  const name = term.op === "name" ? plain.get(unknownOf(term)) : undefined;
  const parts = term.parts.map((part) => renamed(part, plain));
  if (name === undefined) return parts.every((part, i) => part === term.parts[i]) ? term : term.withParts(parts);
  const keepsIndices = name.includes("[");
  return term.with(
    { name: name.replace(/\[.*/, ""), count: keepsIndices ? term.count : 0 },
    parts.slice(keepsIndices ? 0 : term.count),
  );
}

/** A solution has a mark that the unknown lacks: `q^*`, `\hat\beta`, `x_1`, `y_p`. Gives the means to remove such marks. */
export function withoutMarks(
  goal: Equality,
  isRecent: (unknown: string) => boolean,
): ((side: Term) => Term) | undefined {
  const names = [...freeNames(goal.left), ...freeNames(goal.right)];
  const own = new Set(names.map(unknownOf));
  const plain = new Map<string, string>();
  for (const name of names) {
    const unknown = unknownOf(name);
    const bare = name.name.replace(DECORATED, "$1$2");
    const forms = [
      ...(bare === name.name ? [] : [unknown.replace(name.name, bare)]),
      ...(name === goal.left && name.count > 0 ? [bare] : []),
    ];
    const form = forms.find((one) => isRecent(one) && !own.has(one));
    if (form && (name === goal.left || !isRecent(unknown))) plain.set(unknown, form);
  }
  return plain.size > 0 ? (side) => renamed(side, plain) : undefined;
}
