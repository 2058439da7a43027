// Writes out definitions, derivatives, differentials, variances and conditional probabilities, so that only values are left to find.
import { isProbability } from "../skeleton/names.js";
import {
  add,
  boundBy,
  call,
  divide,
  freeNames,
  multiply,
  number,
  ONE,
  substitute,
  subtract,
  symbol,
  Term,
  unbracketed,
} from "../skeleton/term.js";
import { type Definition, defines, variableOf } from "./definitions.js";
import { differentiate, MAX_SIZE } from "./differentiate.js";
import { axisOf, type Model } from "./model.js";

const TOO_LARGE = call("unknown", []);
const IDENTITY = /^(?:\\math(?:bf|bb|cal)\{I\}|\\[Ii]d)$/;

const incrementOf = ({ key }: Term): Term => symbol(`d ${key}`);

/** An arbitrary joint density: the order of its variables does not matter. */
function joint(term: Term, args: readonly Term[]): Term {
  const stem = (arg: Term): string => (arg.name === "=" ? arg.parts[0]! : arg).name;
  const sorted = args.toSorted((a, b) => (stem(a) + a.key < stem(b) + b.key ? -1 : 1));
  const name = `P ${sorted.map(stem)}`;
  return new Term("name", [...term.indices, ...sorted], term, { name, count: term.count, orders: term.orders });
}

function withoutIncrement(term: Term, variable: Term): Term {
  if (term.op === "differential" && term.parts[0]!.key === variable.key) return ONE;
  const parts = term.parts.map((part) => withoutIncrement(part, variable));
  return parts.every((part, i) => part === term.parts[i]) ? term : term.withParts(parts);
}

export class Lowering {
  private readonly done = new Map<Term, Term>();
  private readonly narrower = new Map<string, Lowering>();

  constructor(
    private readonly definitions: readonly Definition[],
    private readonly model: Model,
  ) {}

  lower(term: Term): Term {
    if (term.op === "number") return term;
    let lowered = this.done.get(term);
    if (!lowered) {
      lowered = this.lowerOnce(term);
      if (lowered.size > MAX_SIZE) lowered = TOO_LARGE;
      this.done.set(term, lowered);
    }
    return lowered;
  }

  /** Inside a binder, or a derivative, its variable is no longer what a definition says. */
  private freeing(variables: readonly Term[]): Lowering {
    const kept = this.definitions.filter((one) => !variables.some((variable) => defines(one, variable)));
    if (kept.length === this.definitions.length) return this;
    const key = String(variables.map((variable) => variable.key));
    if (!this.narrower.has(key)) this.narrower.set(key, new Lowering(kept, this.model));
    return this.narrower.get(key)!;
  }

  private lowerOnce(term: Term): Term {
    const { op, parts } = term;
    if (op === "name") return this.name(term);
    if (op === "derivative")
      return this.derivative(parts[0]!, parts[1]!.name === "'" ? this.model.primed : unbracketed(parts[1]!));
    if (op === "differential") return this.differential(parts[0]!);
    if (op === "average") return this.average(term);
    const variable = op === "integral" ? parts[1] : boundBy(term);
    if (!variable) return parts.length > 0 ? term.withParts(parts.map((part) => this.lower(part))) : term;
    const body = this.freeing([variable]).lower(op === "integral" ? withoutIncrement(parts[0]!, variable) : parts[0]!);
    const ends = parts.length === 2 && (op === "sum" || op === "product") ? this.model.rangeOf(term) : parts.slice(2);
    return term.withParts([body, variable, ...ends.map((end) => this.lower(end))]);
  }

  private name(term: Term): Term {
    const definition = this.definitions.find((one) => defines(one, term));
    // An index is a label, which no definition rewrites, unless the name itself is defined for every index.
    const parts = term.parts.map((part, i) => (i < term.count && !definition ? part : this.lower(part)));
    if (definition) return this.instantiated(definition, term.withParts(parts));
    const axis = this.model.isSpatial ? axisOf(term) : undefined;
    if (axis !== undefined)
      return new Term(
        "matrix",
        [0, 1, 2].map((i) => number(Number(i === axis))),
        term,
        { count: 1 },
      );
    if (/^\\(?:vec|mathbf)\{0\}$/.test(term.name)) return number(0);
    const convention = this.model.conventions.get(term.key);
    if (convention) return convention;
    if (IDENTITY.test(term.name) || (term.name === "I" && this.model.hasMatrices)) return ONE;
    if (!isProbability(term)) return parts.length > 0 ? term.withParts(parts) : term;
    const args = parts.slice(term.count);
    return term.given ? divide(joint(term, args), joint(term, args.slice(-term.given))) : joint(term, args);
  }

  private instantiated(definition: Definition, use: Term): Term {
    const { head, body, open } = definition;
    const variable = variableOf(definition);
    const isApplied = use.parts.length === head.parts.length && use.count === head.count;
    const pairs: [Term, Term][] = isApplied
      ? head.parts.flatMap((part, i): [Term, Term][] => (open[i] ? [[part, use.parts[i]!]] : []))
      : use.args.map((arg) => [variable!, arg]);
    const primes = use.name.length - head.name.length + (head.orders ? 0 : (use.orders?.at(-1) ?? 0));
    // The subscripts of u_{xx}, where u(x, t) is defined.
    const by = [...Array<Term>(primes).fill(variable!), ...(head.count === 0 ? use.indices : [])];
    const inner = this.freeing([...pairs.map(([parameter]) => parameter), ...by]);
    const general = by.reduce((term, one) => differentiate(term, one, this.model), inner.lower(body));
    const isLeft = (one: Term): boolean => !pairs.some(([parameter]) => parameter.key === one.key);
    const values = [...pairs, ...by.filter(isLeft).map((one) => [one, this.lower(one)] as const)];
    return substitute(general, new Map(values.map(([parameter, value]) => [parameter.key, value])));
  }

  private derivative(body: Term, variable: Term): Term {
    const [letter, ...others] = variable.op === "name" ? [variable] : freeNames(variable);
    if (!letter || others.length > 0) return TOO_LARGE;
    const inner = this.freeing([letter]);
    const rate = (term: Term): Term => differentiate(inner.lower(term), letter, this.model);
    const general = letter === variable ? rate(body) : divide(rate(body), rate(variable));
    return inner === this ? general : substitute(general, new Map([[letter.key, this.lower(letter)]]));
  }

  /** The total differential in the names whose own differentials are written, with Ito's term for a Brownian one. */
  private differential(body: Term): Term {
    const lowered = this.lower(body);
    if (lowered.op === "name" && lowered.key === body.key) return incrementOf(body);
    const varying = this.model.varying.filter((name) => !this.definitions.some((one) => defines(one, name)));
    const time = varying.find(({ key }) => key === "t");
    const rate = (term: Term, name: Term): Term => differentiate(term, name, this.model, true);
    return add(
      varying.flatMap((name) => [
        multiply([rate(lowered, name), incrementOf(name)]),
        ...(time && /^[WB]$/.test(name.name)
          ? [multiply([number(0.5), rate(rate(lowered, name), name), incrementOf(time)])]
          : []),
      ]),
    );
  }

  private average(term: Term): Term {
    const { count, parts } = term;
    const conditions = parts.slice(Math.max(count, 1));
    const mean = (body: Term): Term => term.with({ count: 0 }, [body, ...conditions]);
    const [a, b] = [this.lower(parts[0]!), this.lower(parts[Math.max(count - 1, 0)]!)];
    return count === 0 ? mean(a) : subtract(mean(multiply([a, b])), multiply([mean(a), mean(b)]));
  }
}
