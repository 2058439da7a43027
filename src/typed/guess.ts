// The types that undeclared names may have, going by their notation and their use.
import type { Context } from "../context/context.js";
import { isOpenSize, openSize, type Type, type Types, typeKey } from "../context/types.js";
import { isNum, num, ONE, sym } from "../expr/build.js";
import type { Expr, Problem } from "../expr/expr.js";
import { isOperation, operator } from "../expr/operators.js";
import { children, contains, freeSymbols, nodes, rewrite } from "../expr/traverse.js";
import { isCapital } from "../parse/grammar/objects/superscripts.js";
import { isRandom } from "../parse/known.js";
import { markOf } from "../parse/notation.js";
import { isLawless, isTyped, looksLikeArray } from "../parse/typed.js";
import { conventionalValue } from "./matrix/names.js";
import { upperCase } from "./random/space.js";
import { conditioning, namesIn } from "./random/typing.js";

/** One way to type the undeclared names. The lower its cost, the likelier. */
export interface Guess {
  readonly types: Types;
  readonly guessed: readonly string[];
  readonly cost: number;
}

type Form = "number" | "vector" | "matrix";
type Costs = Partial<Record<Form, number>>;

const MAX_GUESSES = 160;
const USUALLY_NUMBER = /^([cknmtsNMTKZ]|\\(lambda|alpha|eta|sigma|gamma|tau|rho|kappa|hbar|pi))(_.*)?$/;
const USUALLY_RANDOM = /^(\\\w+\{)?[XYZ]|^\\(var)?epsilon|^\\(hat|tilde)\{/;
const COVARIANCE = /^(\\mathbf\{)?\\(Sigma|Lambda|Omega)\b/;

const isNamed = (e: Expr): boolean => e.kind === "sym" || e.kind === "apply";
const isArrayOperator = (e: Expr): boolean =>
  e.kind === "transpose" ||
  isOperation(
    e,
    "adjoint",
    "trace",
    "determinant",
    "norm",
    "inner",
    "rank",
    "vec",
    "kronecker",
    "hadamard",
    "entry",
    "pseudoinverse",
  );
const isNabla = (e: Expr): boolean =>
  isOperation(e, "gradient", "divergence", "curl", "laplacian", "hessian", "directional");
const operandsOf = (e: Expr): readonly Expr[] => children(e).slice(0, isOperation(e, "entry") ? 1 : undefined);

/** The terms of a sum, without their numerical factors. */
const summands = (e: Expr): Expr[] =>
  e.kind === "add"
    ? e.terms.flatMap(summands)
    : e.kind === "mul" && e.factors.filter(({ kind }) => kind !== "num").length === 1
      ? summands(e.factors.find(({ kind }) => kind !== "num")!)
      : isOperation(e, "inverse")
        ? summands(e.args[0]!)
        : [e];

/** `\bar z` and `z^*`, once z is taken to be complex. */
export function withConjugates(problem: Problem): [Problem, complex: string[]] {
  const sides = [problem.lhs, problem.rhs];
  const isComplex = sides.some((side) =>
    contains(side, (node) => isOperation(node, "real", "imag", "conjugate", "argument", "imaginary")),
  );
  const free = new Set(sides.flatMap((side) => [...freeSymbols(side)]));
  const owner = (name: string): string | undefined => {
    const plain = name.replace(/^\\bar\{(.*)\}/, "$1").replace(/\^\*$/, "");
    return plain !== name &&
      (isComplex ? free.has(plain) || /^[zw]/.test(plain) : /^z/.test(plain) && free.has(plain) && free.size <= 4)
      ? plain
      : undefined;
  };
  const conjugated = (e: Expr): Expr =>
    rewrite(e, (node) =>
      node.kind === "sym" && owner(node.name) ? operator("conjugate", sym(owner(node.name)!)) : node,
    );
  const [lhs, rhs] = sides.map(conjugated) as [Expr, Expr];
  const marked = [lhs, rhs]
    .flatMap((side) => nodes(side))
    .filter((node) => isOperation(node, "real", "imag", "conjugate", "argument"));
  const hasUnit =
    free.has("i") || free.has("j") || sides.some((side) => contains(side, (node) => isOperation(node, "imaginary")));
  const inside = marked.flatMap((node) => [...freeSymbols(node)]).filter((name) => !hasUnit || /^[zw]/.test(name));
  return [{ ...problem, lhs, rhs }, [...new Set([...inside, ...[...free].flatMap((name) => owner(name) ?? [])])]];
}

class Survey {
  readonly all: Expr[];
  private readonly keys = new Map<string, Expr>();

  constructor(
    private readonly problem: Problem,
    private readonly context: Context,
  ) {
    const sides = [problem.lhs, problem.rhs];
    this.all = sides.flatMap((side) => nodes(side));
    const free = new Set(sides.flatMap((side) => [...freeSymbols(side)]));
    const overValues = this.all.flatMap((node) => (isOperation(node, "list") ? namesIn(node) : []));
    const points = this.all.flatMap((node) =>
      node.kind === "derivative" && free.has(node.variable) ? [sym(node.variable)] : [],
    );
    for (const node of [...this.all, ...points]) {
      const isUnknown =
        node.kind === "sym" ? free.has(node.name) || overValues.includes(node.name) : node.kind === "apply";
      if (isUnknown && !isRandom(node, context)) this.keys.set(this.keyOf(node), node);
    }
  }

  keyOf(e: Expr): string {
    return typeKey(this.context.types, e)!;
  }

  /** The names that nothing gives a type. */
  get open(): string[] {
    const { context } = this;
    const sizes = [...context.types.values()].flatMap(({ shape = [] }) =>
      shape.flatMap((size) => [...freeSymbols(size)]),
    );
    return [...this.keys].flatMap(([key, node]) => {
      const isConventional = node.kind === "sym" && (conventionalValue(key) || /^\\delta_\{/.test(key));
      const isTaken = context.types.has(key) || sizes.includes(key) || markOf(context, "real", key) !== undefined;
      return isConventional || isTaken || context.types.get(upperCase(key))?.random ? [] : [key];
    });
  }

  isFunction(key: string): boolean {
    const node = this.keys.get(key)!;
    return node.kind === "apply" && !node.subscript;
  }

  keysIn(e: Expr): string[] {
    return nodes(e)
      .filter(isNamed)
      .map((node) => this.keyOf(node));
  }

  private isOrdered(key: string): boolean {
    const isOrder = (fact: Expr): boolean =>
      fact.kind === "integer" || (fact.kind === "compare" && fact.op !== "=" && fact.op !== "!=");
    return this.problem.facts.some(
      (fact) => isOrder(fact) && !isTyped(fact, this.context) && freeSymbols(fact).has(key),
    );
  }

  /** Each moment of undeclared things needs something random in it. */
  randomNames(open: readonly string[]): Set<string> {
    const random = new Set<string>();
    const isOpen = (key: string): boolean => open.includes(key) && !this.isFunction(key);
    const isKnown = (key: string): boolean => random.has(key) || this.context.types.get(key)?.random === true;
    const named = this.all.flatMap((node) =>
      isOperation(node, "list") ? namesIn(node) : isOperation(node, "event") ? this.keysIn(node) : [],
    );
    const moments = this.all
      .filter((node) => isLawless(node, this.context))
      .flatMap((node) => (node.kind === "expect" || node.kind === "covariance" ? [node] : []));
    const observed = moments.flatMap(({ given }) =>
      conditioning(given)[1].flatMap((part) => (isNamed(part) ? [this.keyOf(part)] : [])),
    );
    const operands = moments.flatMap((node) => (node.kind === "expect" ? [node.of] : [node.left, node.right]));
    const events = moments.flatMap(({ given }) => conditioning(given)[0]);
    const lists = [...operands, ...events].map((e) => this.keysIn(e));
    const hasDeclared = lists.flat().some(isKnown);
    for (const key of [...named, ...observed]) if (isOpen(key)) random.add(key);
    for (const key of lists.flat()) if (isOpen(key) && !hasDeclared && USUALLY_RANDOM.test(key)) random.add(key);
    const isIndex = (key: string): boolean =>
      this.all.some(
        (node) => node.kind === "apply" && node.subscript && node.args.some((arg) => freeSymbols(arg).has(key)),
      );
    for (const keys of lists.toSorted((a, b) => a.length - b.length)) {
      const candidates = keys.filter((key) => isOpen(key) && !isIndex(key));
      if (keys.some(isKnown) || (hasDeclared && !candidates.some(isCapital))) continue;
      const likeliest = [
        candidates.filter((key) => /^[A-Z]/.test(key)),
        candidates.filter((key) => !/^[abc]$/.test(key) && !USUALLY_NUMBER.test(key)),
      ];
      for (const key of likeliest.find((some) => some.length > 0) ?? []) random.add(key);
    }
    // Beside X, a lower-case x is one of its values.
    return new Set([...random].filter((key) => upperCase(key) === key || !isKnown(upperCase(key))));
  }

  /** Undeclared names under a ∇ that is in no stated variable. */
  fieldNames(open: readonly string[]): Set<string> {
    const bare = this.all
      .filter(isNabla)
      .map((node) => children(node).at(-1)!)
      .filter(({ kind }) => kind !== "derivative");
    const hasCoordinates = (e: Expr): boolean =>
      this.keysIn(e).some((key) => /^(\\\w+\{)?[xyzr]\}?$/.test(key) || this.context.types.get(key)?.domain);
    const keys = bare.filter((e) => !hasCoordinates(e)).flatMap((e) => this.keysIn(e));
    return new Set(
      keys.filter(
        (key) =>
          open.includes(key) &&
          this.keys.get(key)!.kind === "sym" &&
          !/^[abck]$/.test(key) &&
          !USUALLY_NUMBER.test(key.replace("T", "f")),
      ),
    );
  }

  costsOf(key: string, isField: boolean, amongSuggested: boolean): Costs {
    const { all, context } = this;
    const mentions = (e: Expr): boolean => isNamed(e) && this.keyOf(e) === key;
    const capital = isCapital(key);
    if (key.startsWith("\\ket") || key.includes("\\vec")) return { vector: 0 };
    if (looksLikeArray(key, context))
      return isField ? { vector: 0 } : capital ? { matrix: 0, vector: 0.5 } : { vector: 0, matrix: 2.5 };
    if (isField) return { number: 0, vector: 0.3 };
    if (this.isOrdered(key) || this.isFunction(key)) return { number: 0 };
    const operands = all.filter(isArrayOperator).flatMap(operandsOf);
    if (operands.flatMap(summands).some(mentions))
      return capital ? { matrix: 0, vector: 0.5 } : { vector: 0, matrix: 2.5 };
    const declared = all
      .map((node) => (isNamed(node) ? context.types.get(this.keyOf(node)) : undefined))
      .filter((type) => type?.shape);
    const isImplied = (e: Expr): boolean =>
      isNamed(e) && (looksLikeArray(this.keyOf(e), context) || context.types.get(this.keyOf(e))?.shape !== undefined);
    const isAbstract =
      amongSuggested || all.some(isImplied) || operands.some((e) => !contains(e, ({ kind }) => kind === "matrix"));
    if (!isAbstract) return { number: 0 };
    // Where the author declares or embolds arrays, a plain undeclared name is a number.
    const isMarked =
      declared.some((type) => !type!.inferred) ||
      all.some((node) => isNamed(node) && /\\mathbf|\\vec/.test(this.keyOf(node)));
    if (isMarked)
      return declared.some((type) => !type!.inferred)
        ? { number: 0 }
        : capital
          ? { number: 0.4, matrix: 0 }
          : { number: 0, vector: 1.5 };
    if (!capital) return { number: 0, vector: USUALLY_NUMBER.test(key) ? 1.2 : 0.6 };
    const isInside = operands.some((e) => contains(e, mentions));
    return { matrix: 0, vector: 0.5, number: USUALLY_NUMBER.test(key) && !isInside ? 0.4 : isInside ? 3 : 1.5 };
  }

  /** Nobody transposes what is only a number. */
  isPointless(types: Types, open: readonly string[]): boolean {
    const isArray = (key: string): boolean =>
      types.get(key)?.shape !== undefined || conventionalValue(key) !== undefined;
    return this.all
      .filter(isArrayOperator)
      .flatMap(operandsOf)
      .some((e) => {
        const keys = this.keysIn(e);
        return (
          keys.some((key) => open.includes(key)) &&
          !keys.some(isArray) &&
          !contains(e, (node) => node.kind === "matrix" || isNabla(node))
        );
      });
  }
}

/** The other forms of a name that the text suggests a type for. */
function costsBeside({ shape, distant }: Type): Costs {
  const isVector = isNum(shape![1], 1);
  return { vector: isVector ? 0.6 : 1, matrix: isVector ? 1.5 : 0.6, number: distant ? 1.3 : 2.8 };
}

function typeOf(key: string, form: Form, base: Type): Type {
  if (form === "number") return base;
  const rows = key.startsWith("\\ket") ? openSize(key) : openSize(`rows of ${key}`);
  const complex = key.startsWith("\\ket") ? { complex: true } : {};
  if (form === "vector") return { ...base, ...complex, shape: [base.domain ?? rows, ONE] };
  if (COVARIANCE.test(key)) return { ...base, shape: [rows, rows], structure: ["positive definite"] };
  return { ...base, shape: [rows, openSize(`columns of ${key}`)] };
}

/** Every plausible typing, the likeliest first. Whether the sizes agree is not yet known. */
export function guessTypes(problem: Problem, whole: Context, complex: readonly string[]): Guess[] {
  const isSuggestion = ({ inferred, imaginary, normal, domain }: Type): boolean =>
    inferred === true && !imaginary && !normal && !domain;
  const context = { ...whole, types: new Map([...whole.types].filter(([, type]) => !isSuggestion(type))) };
  const survey = new Survey(problem, context);
  const { open } = survey;
  const [random, fields] = [survey.randomNames(open), survey.fieldNames(open)];
  const amongSuggested = open.some((key) => whole.types.get(key)?.shape);
  const isQuantum = survey.all.some((node) => isOperation(node, "adjoint"));
  // Laws with no variable, as in KL(p || q), are laws of some x.
  const isNameless =
    survey.all.some((node) => isOperation(node, "density")) && !survey.all.some((node) => namesIn(node).length > 0);
  const start =
    isNameless && !context.types.get("X")?.random ? new Map(context.types).set("x", { random: true }) : context.types;
  let guesses: Guess[] = [{ types: start, guessed: [], cost: 0 }];
  for (const key of open) {
    const suggested = whole.types.get(key);
    const base = {
      ...((random.has(key) || suggested?.random) && { random: true }),
      ...(fields.has(key) && { domain: num(3) }),
      ...((complex.includes(key) || suggested?.complex) && { complex: true }),
    };
    const costs =
      suggested?.shape && !survey.isFunction(key)
        ? costsBeside(suggested)
        : survey.costsOf(key, fields.has(key), amongSuggested);
    const options = (Object.entries(costs) as [Form, number][]).map(([form, cost]): [Type, number] => [
      typeOf(key, form, isQuantum && form !== "number" ? { ...base, complex: true } : base),
      cost,
    ]);
    if (suggested?.shape && !survey.isFunction(key) && !fields.has(key)) options.push([{ ...base, ...suggested }, 0]);
    const extended = ({ types, guessed, cost }: Guess, [type, extra]: [Type, number]): Guess => {
      if (Object.keys(type).length === 0) return { types, guessed, cost: cost + extra };
      return {
        types: new Map(types).set(key, { ...type, inferred: true }),
        guessed: [...guessed, key],
        cost: cost + extra,
      };
    };
    guesses = guesses
      .flatMap((guess) => options.map((option) => extended(guess, option)))
      .sort((a, b) => a.cost - b.cost)
      .slice(0, MAX_GUESSES);
  }
  const sensible = guesses.filter(({ types }) => !survey.isPointless(types, open));
  return sensible.length > 0 ? sensible : guesses;
}

/** "A and B are matrices, x is a vector". */
export function describeTypes(types: Types): string[] {
  const groups = new Map<string, string[]>();
  for (const [name, { inferred, shape, random, complex, domain, imaginary, structure = [] }] of types) {
    if (!inferred) continue;
    const isVector = shape && !isOpenSize(shape[1]) && shape[1].kind === "num" && shape[1].n === 1n;
    const form = domain
      ? shape
        ? "vector field"
        : "scalar field"
      : shape
        ? isVector
          ? "vector"
          : "matrix"
        : random
          ? "variable"
          : "number";
    const words = imaginary
      ? "the imaginary unit"
      : [...structure, random && "random", complex && "complex", form].filter(Boolean).join(" ");
    groups.set(words, [...(groups.get(words) ?? []), name]);
  }
  const plural = (words: string): string => words.replace(/matrix$/, "matrice").concat("s");
  const article = (words: string): string => (words.startsWith("the") ? "" : /^[aeio]/.test(words) ? "an " : "a ");
  return [...groups].map(([words, names]) =>
    names.length > 1 ? `${names.join(", ")} are ${plural(words)}` : `${names[0]} is ${article(words)}${words}`,
  );
}
