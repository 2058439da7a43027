// What a set of equations shows about its own letters: which are integers, which vary, and which do not commute.
import {
  add,
  call,
  divide,
  freeNames,
  hasSubterm,
  isSymbol,
  MATRIX,
  negate,
  ONE,
  OPAQUE,
  subterms,
  symbol,
  Term,
  unbracketed,
} from "../skeleton/term.js";

export interface Equality {
  readonly left: Term;
  readonly right: Term;
}

export interface Model {
  readonly integers: readonly string[];
  /** Names that stand outside every expectation, and so are not random. */
  readonly constants: ReadonlySet<string>;
  /** For each variable, the names that are differentiated by it and so depend on it. */
  readonly dependents: ReadonlyMap<string, ReadonlySet<string>>;
  /** The variable that a prime differentiates by. */
  readonly primed: Term;
  /** The names whose differentials are written. */
  readonly varying: readonly Term[];
  /** Names whose real part, imaginary part or conjugate is taken. */
  readonly complexes: ReadonlySet<string>;
  /** What a marked name means by convention: a conjugate, or the mean of a sample. */
  readonly conventions: ReadonlyMap<string, Term>;
  readonly hasInfiniteSum: boolean;
  readonly hasMatrices: boolean;
  /** Unit vectors or cross products are written, so vectors have three entries. */
  readonly isSpatial: boolean;
  /** An integrand may go through several periods. */
  readonly oscillates: boolean;
  /** The limits of a sum that states none. */
  rangeOf(sum: Term): readonly [Term, Term];
  isMatrix(name: Term): boolean;
}

const UNIT_VECTOR =
  /^\\hat\{(?:\\mathbf\{|\\)?([xyzijk])(?:math|\})?\}$|^\\(?:vec|mathbf)\{(?:\\hat\{|\\)?([ijk])(?:math|\})?\}$/;

/** Which of the three unit vectors a name is, if it is one. */
export function axisOf({ op, name, parts }: Term): number | undefined {
  const letter =
    op === "name" && parts.length === 0 && name.length > 6 ? UNIT_VECTOR.exec(name)?.slice(1).join("") : undefined;
  return letter ? "xyzijk".indexOf(letter) % 3 : undefined;
}

export const withoutPrimes = (name: string): string => name.replace(/(?:'|∂.*)+$/, "");
export const undifferentiated = ({ name, count }: Term): string => `${withoutPrimes(name)} ${count}`;
const symbolsIn = (term: Term): string[] => subterms(term).flatMap((part) => (isSymbol(part) ? [part.name] : []));
const isSeries = ({ op }: Term): boolean => op === "sum" || op === "product";

function integersIn(all: readonly Term[]): string[] {
  const hasTurns = all.some(({ op, name }) => op === "call" && name === "pi");
  const found = all.flatMap((term) => {
    const { op, name, parts } = term;
    if (isSeries(term)) return parts.slice(2).flatMap(symbolsIn);
    if (op === "derivative") return parts[1]!.indices.flatMap(symbolsIn).filter((index) => /^[i-n]$/.test(index));
    if (op === "power" && unbracketed(parts[0]!).op === "negate") return symbolsIn(parts[1]!);
    if (op === "call" && /^(?:sin|cos)$/.test(name) && hasTurns)
      return symbolsIn(term).filter((one) => /^[kmn]$/.test(one));
    return [];
  });
  return [...new Set(found)];
}

function outsideAverages(term: Term, found: Set<string>): void {
  if (term.op === "average") return;
  if (term.op === "name" && !/^(?:\\mathbf\{)?[XYZ]\}?$/.test(term.name)) found.add(term.name);
  for (const part of term.parts) outsideAverages(part, found);
}

function innermost(term: Term): Term {
  const body = unbracketed(term.parts[0]!);
  return body.op === "derivative" ? innermost(body) : body;
}

function primedVariable(all: readonly Term[]): Term {
  const applied = all.find(({ op, orders }) => op === "name" && orders)?.args[0];
  const written = all
    .filter(({ op, parts }) => op === "derivative" && parts[1]!.name !== "'")
    .map(({ parts }) => parts[1]!);
  const isPrimed = (letter: string): boolean => all.some(({ name }) => name.startsWith(`${letter}'`));
  const isUsed = (letter: string): boolean => all.some((term) => isSymbol(term) && term.name === letter);
  if (applied && isSymbol(applied)) return applied;
  const letter = ["x", "t", "z", "\\theta", "s"].find((one) => isUsed(one) && !isPrimed(one));
  return written[0] ?? symbol(letter ?? (isPrimed("x") ? "t" : "x"));
}

function dependentsIn(all: readonly Term[], primed: Term): Map<string, Set<string>> {
  const dependents = new Map<string, Set<string>>();
  const note = (variable: Term, name: Term): void => {
    const key = variable.name === "'" ? primed.key : variable.key;
    dependents.set(key, (dependents.get(key) ?? new Set<string>()).add(undifferentiated(name)));
  };
  for (const term of all) {
    if (term.op === "name" && term.name.endsWith("'")) note(primed, term);
    const body = term.op === "derivative" ? innermost(term) : undefined;
    if (body?.op === "name" && body.name !== term.parts[1]!.name) note(term.parts[1]!, body);
  }
  return dependents;
}

function ranges(all: readonly Term[]): { rangeOf: Model["rangeOf"]; counts: string[] } {
  const series = all.filter(isSeries);
  const stated = series.filter(({ parts }) => parts.length > 2);
  const count = ["n", "N", "m"].find((letter) =>
    all.some((term) => isSymbol(term) && term.name === letter && !series.some(({ parts }) => parts[1]!.key === letter)),
  );
  const rangeOf = ({ name, parts }: Term): readonly [Term, Term] => {
    const alike = series.filter((other) => other.parts[1]!.key === parts[1]!.key && other.parts.length === 2);
    const labels = [...new Set(alike.map((other) => other.name).filter(Boolean))];
    const like = stated.find((other) => other.parts[1]!.key === parts[1]!.key);
    if (like && labels.length < 2) return [like.parts[2]!, like.parts[3]!];
    const rank = Math.max(0, labels.indexOf(name));
    return [ONE, symbol(rank === 0 && count ? count : `#${rank % 3}`)];
  };
  return { rangeOf, counts: stated.length < series.length ? ["#0", "#1", "#2", ...(count ? [count] : [])] : [] };
}

/** Beside a transpose or a bold letter, any letter but a small Greek one may be a matrix too. */
function mayBeMatrix(all: readonly Term[], integers: readonly string[]): (name: Term) => boolean {
  const inScalarPlace = (term: Term): readonly Term[] =>
    term.op === "divide" || term.op === "power"
      ? [term.parts[1]!]
      : term.op === "matrix" || term.name === "sqrt"
        ? term.parts
        : [];
  const isBare = (term: Term): boolean => !(term.allTraits & MATRIX) && !hasSubterm(term, ({ name }) => name === "abs");
  const scalars = new Set([
    ...all
      .flatMap(inScalarPlace)
      .filter(isBare)
      .flatMap((term) => freeNames(term).map(({ name }) => name)),
    ...integers,
  ]);
  // An unknown command may be a sum, which no indexed letter can pass.
  const isTyped = all.some(({ traits }) => traits & MATRIX) || !all.some(({ traits }) => traits & OPAQUE);
  const transposed = new Set(
    all.filter(({ op, traits }) => op === "call" && traits & MATRIX).map(({ parts }) => parts[0]!.name),
  );
  return ({ name, traits, count }) =>
    (traits & (MATRIX | OPAQUE)) !== 0 ||
    transposed.has(name) ||
    (!scalars.has(name) && (isTyped ? !/^\\[a-z]+$/.test(name) : count > 0 || /^\\?[A-Z]/.test(name)));
}

function conventionsIn(all: readonly Term[], rangeOf: Model["rangeOf"]): Pick<Model, "complexes" | "conventions"> {
  const isCall = (pattern: RegExp) => (term: Term) => term.op === "call" && pattern.test(term.name);
  const taken = all.filter(isCall(/^(?:Re|Im|conjugate)$/)).flatMap((term) => freeNames(term));
  const complexes = new Set(taken.map(({ name }) => name).filter((name) => /^[zw]$/.test(name)));
  const conventions = new Map<string, Term>();
  for (const marked of all.filter(({ op }) => op === "name")) {
    const stem = /^\\bar\{(.*)\}$|^(.*)\^\*$/.exec(marked.name)?.slice(1).join("");
    if (!stem) continue;
    const isMember = (part: Term, sum: Term): boolean =>
      part.name === stem && part.parts.length === 1 && part.parts[0]!.key === sum.parts[1]!.key;
    const sum = all.find((term) => term.op === "sum" && hasSubterm(term, (part) => isMember(part, term)));
    if (sum && marked.name.startsWith("\\bar") && marked.parts.every(({ key }) => key === "n")) {
      const [first, last] = sum.parts.length > 2 ? sum.parts.slice(2) : rangeOf(sum);
      const member = subterms(sum).find((part) => isMember(part, sum))!;
      const total = new Term("sum", [member, sum.parts[1]!, first!, last!]);
      conventions.set(marked.key, divide(total, add([last!, negate(first!), ONE])));
    } else if (
      all.some(isCall(/^(?:Re|Im|abs|i|conjugate)$/)) &&
      all.some(({ name }) => name === stem) &&
      /^[zwc]$|^\\psi$/.test(stem)
    ) {
      complexes.add(stem);
      conventions.set(marked.key, call("conjugate", [marked.with({ name: stem })]));
    }
  }
  return { complexes, conventions };
}

export function modelOf(equalities: readonly Equality[], commutes: boolean): Model {
  const sides = equalities.flatMap(({ left, right }) => [left, right]);
  const all = sides.flatMap((side) => subterms(side));
  const constants = new Set(["a", "b", "c", "\\alpha", "\\beta", "\\mu", "\\lambda"]);
  const averages = (side: Term): boolean => hasSubterm(side, ({ op }) => op === "average");
  for (const { left, right } of equalities) {
    if (averages(left) || averages(right)) for (const side of [left, right]) outsideAverages(side, constants);
  }
  for (const term of all) {
    const names = term.op === "average" ? freeNames(term.parts[0]!) : [];
    if (term.count > 0 && names.length === 1) constants.delete(names[0]!.name);
  }
  const { rangeOf, counts } = ranges(all);
  const integers = [...new Set([...integersIn(all), ...counts])];
  const primed = primedVariable(all);
  const varying = all.flatMap(({ op, parts }) => (op === "differential" && parts[0]!.op === "name" ? [parts[0]!] : []));
  return {
    integers,
    constants,
    dependents: dependentsIn(all, primed),
    primed,
    ...conventionsIn(all, rangeOf),
    varying: [...new Map(varying.map((term) => [term.key, term])).values()],
    hasInfiniteSum: all.some((term) => isSeries(term) && term.parts[3]?.name === "infinity"),
    oscillates: integers.some((name) => /^[kmn]$/.test(name)),
    isSpatial: new Set(all.map(axisOf)).size > 2 || all.some(({ op, name }) => op === "call" && name === "cross"),
    hasMatrices: sides.some(({ allTraits }) => allTraits & MATRIX),
    rangeOf,
    isMatrix: commutes ? () => false : mayBeMatrix(all, integers),
  };
}
