// Equations that give a name its value, and so are used by substitution.
import { boundBy, freeNames, isSymbol, mentions, subterms, type Term, unbracketed } from "../skeleton/term.js";
import { type Equality, withoutPrimes } from "./model.js";

export interface Definition {
  readonly head: Term;
  readonly body: Term;
  /** For each part of the head, whether it is a parameter. */
  readonly open: readonly boolean[];
  /** The keys of its own values that the body takes as constants, such as S_0. */
  readonly initial: readonly string[];
}

function definitionBy(written: Term, body: Term): Definition | undefined {
  const head = unbracketed(written);
  if (head.op !== "name" || head.name.endsWith("'")) return undefined;
  const isParameter = (part: Term, i: number): boolean =>
    isSymbol(part) && mentions(body, part.key) && head.parts.findIndex(({ key }) => key === part.key) === i;
  // In `v_x = x + y` the index is a label.
  const open = head.parts.map((part, i) => isParameter(part, i) && (i >= head.count || /^[i-nt]$/.test(part.name)));
  const isInitial = (part: Term): boolean =>
    part.name === head.name && part.parts.length > 0 && part.parts.every(({ op }) => op === "number");
  const initial = open.some(Boolean)
    ? subterms(body)
        .filter(isInitial)
        .map(({ key }) => key)
    : [];
  const definition = { head, body, open, initial };
  return uses(body, definition) ? undefined : definition;
}

export const definitionIn = ({ left, right }: Equality): Definition | undefined =>
  definitionBy(left, right) ?? (left.op === "name" ? undefined : definitionBy(right, left));

/** Whether `name` is an occurrence of what is defined. A function may be written without its arguments. */
export function defines(definition: Definition, name: Term): boolean {
  const { head, open } = definition;
  if (withoutPrimes(name.name) !== head.name || name.given !== head.given) return false;
  if (name.name !== head.name && !variableOf(definition)) return false;
  if (definition.initial.includes(name.key)) return false;
  if (name.orders && !head.orders && !open.at(-1) && head.args.length > 0) return false;
  if (head.orders && String(head.orders) !== String(name.orders)) return false;
  const isGeneral = open.some(Boolean) && head.args.every(isSymbol);
  if (isGeneral && head.count === 0 && name.parts.length === name.count)
    return name.indices.every((index) => head.args.some(({ key }) => key === index.key));
  if (name.count !== head.count) return false;
  const matches = (part: Term, i: number): boolean => open[i]! || part.key === name.parts[i]?.key;
  if (head.parts.length === head.count && name.args.length === 1)
    return head.parts.every(matches) && variableOf(definition) !== undefined;
  if (name.parts.length === head.parts.length) return head.parts.every(matches);
  return isGeneral && name.parts.length === name.count && head.indices.every(matches);
}

export const uses = (term: Term, definition: Definition): boolean =>
  subterms(term).some((part) => part.op === "name" && defines(definition, part) && !isBoundIn(term, part));

const isBoundIn = (term: Term, name: Term): boolean => subterms(term).some((part) => boundBy(part)?.key === name.key);

/** The variable of `y = x^2 + 1`, by which `y'` and `y(0)` are understood. */
export function variableOf({ head, body }: Definition): Term | undefined {
  const free = freeNames(body);
  return head.args[0] ?? ["t", "x", "\\theta"].flatMap((letter) => free.find(({ key }) => key === letter) ?? [])[0];
}

/** The equations as definitions, as far as they neither clash nor go round in a circle, and the rest. */
export function separate(equalities: readonly Equality[]): { definitions: Definition[]; constraints: Equality[] } {
  const definitions: Definition[] = [];
  const constraints: Equality[] = [];
  const reaches = (term: Term, target: Definition): boolean =>
    uses(term, target) || definitions.some((other) => uses(term, other) && reaches(other.body, target));
  for (const equality of equalities) {
    const found = definitionIn(equality);
    const clashes = (other: Definition): boolean => defines(other, found!.head) || defines(found!, other.head);
    if (found && !definitions.some(clashes) && !reaches(found.body, found)) definitions.push(found);
    else constraints.push(equality);
  }
  return { definitions, constraints };
}
