// The directives that change the context: one entry each.

import { type Context, EMPTY_CONTEXT } from "../../context/context.js";
import { compare, sym, ZERO } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { splitDisplay } from "../display/split.js";
import { ParseError } from "../error.js";
import { isAssumed, isProcess, measureNamed } from "../known.js";
import { initialName } from "../names.js";
import { withMark } from "../notation.js";
import { likeliest, readAlone } from "../sides.js";
import type { Property } from "../step.js";
import { isGroup, isLatin, rangeOf, spell, splitAt, splitAtCommas, type Tokens } from "../tokens/token.js";
import { assumeStatement, statementsIn, withAssumption } from "./assume.js";
import { declare, forgotten, nameIn, withEntry } from "./declare.js";
import { sdeHead, withDynamics } from "./dynamics.js";
import { defineLink, underConditions, withGiven } from "./given.js";
import { type Head, headOf, processIn } from "./heads.js";
import { withIndependence } from "./independence.js";
import { withAdapted, withCorrelated, withPoisson } from "./processes.js";
import type { Text } from "./text.js";
import { imaginary, random, withFields } from "./types.js";

/** The new context, and what must be true for it to stand. */
export interface Declared {
  readonly context: Context;
  readonly property?: Property;
}

type Declaration = (text: Text, context: Context) => Declared;

/** Random things declared separately are independent anyway. */
const INDEPENDENCE = /(\\text\{ ?|\s)(are )?(independent(ly)?|iid|i\.i\.d\.)( ?\}|(?=[\s,]|$))/g;
const DEFAULT_MEASURE = "\\mathbb{P}";

const valueIn = (tokens: Tokens, text: Text, context: Context): Expr =>
  likeliest(readAlone({ tokens, around: text }, context));
const listIn = (text: Text, context: Context): Tokens[] => itemsIn(text.tokens(context));
const itemsIn = (tokens: Tokens): Tokens[] =>
  splitAt(tokens, (token) => token.text === "," || token.words === "and").filter(
    (part, i) => part.length > 0 || i === 0,
  );

function declaredMeasure(text: Text, context: Context): string {
  const name = nameIn(text.tokens(context), context, text);
  const measure = measureNamed(context, name);
  if (!measure)
    throw new ParseError(`${name} is no declared measure; name it first in \`brownian\` or \`measure\``, text);
  return measure;
}

/** A measure by name. One that is new becomes a root. */
function rootMeasure(text: Text | undefined, context: Context): [string, Context] {
  const name = text
    ? nameIn(text.tokens(context), context, text)
    : ([...context.measures.keys()][0] ?? DEFAULT_MEASURE);
  const known = measureNamed(context, name);
  return known ? [known, context] : [name, withEntry(context, "measures", name, {})];
}

function assume(text: Text, context: Context): Declared {
  const independent = withIndependence(text, context);
  if (independent)
    return independent.others.reduce<Declared>((sofar, other) => assume(other, sofar.context), {
      context: independent.context,
    });
  const [list, under] = text.without(INDEPENDENCE).cut("under");
  const statements = statementsIn(list.tokens(context));
  if (under && !statements.some((tokens) => tokens.some((token) => token.text === "\\sim"))) {
    throw new ParseError("only a law can be assumed under a measure", under);
  }
  const [measure, start] = under ? rootMeasure(under, context) : [undefined, context];
  return {
    context: statements.reduce((result, tokens) => assumeStatement(tokens, text, result, measure), start),
    property: { kind: "consistent" },
  };
}

/** A name of several letters, as in `let PV = ...`, is one symbol from then on. */
function withLongName(text: Text, context: Context): Context {
  const [letters] = splitAt(text.tokens(context), (token) => !isLatin(token));
  const word = spell(letters!);
  const isName = /^[A-Za-z]{2,}$/.test(word) && text.value.startsWith(word) && !/^d.$/.test(word);
  return isName ? withMark(context, "abbreviation", word, `\\mathrm{${word}}`) : context;
}

function letDirective(text: Text, start: Context): Declared {
  let context = withLongName(text, start);
  const { chains } = splitDisplay(text.tokens(context));
  if (chains.length === 0) throw new ParseError("expected a definition, as in `let x = 1`", text);
  for (const { sides, signs, conditions, tokens } of chains) {
    const [left, right, sign] = [sides[0]!, tokens.slice(sides[0]!.length + 1), signs[0]];
    if (!sign || !/^:?=$/.test(sign.text) || signs.slice(1).some((other) => other.text === "=")) {
      throw new ParseError("expected one `=`, as in `let x = 1`", signs[1] ?? rangeOf(tokens, text));
    }
    const local = underConditions(conditions, context);
    if (local.doubt) throw new ParseError(local.doubt, rangeOf(conditions.flat()));
    const required = local.context.assumptions.slice(context.assumptions.length);
    const outer = { ...local.context, assumptions: context.assumptions };
    const isEquation = left.at(-1)?.text === "^" || sdeHead(left, context) !== undefined;
    const defined =
      defineLink({ left, sign, right }, outer, required) ??
      (isEquation ? withGiven({ left, sign, right }, outer) : undefined);
    if (!defined)
      throw new ParseError(
        "`let` defines a symbol, a function of symbols or a process; use `assume` for an equation",
        rangeOf(left, sign),
      );
    context = defined;
  }
  return { context };
}

function headIn(tokens: Tokens, text: Text, context: Context, example: string): Head {
  const head = headOf(tokens, context, true);
  if (!head) throw new ParseError(`expected a name, as in \`${example}\``, rangeOf(tokens, text));
  return head;
}

function functions(text: Text, start: Context): Declared {
  const plain = (list: Tokens, before: Context): Context =>
    itemsIn(list)
      .map((tokens) => headIn(tokens, text, start, "function f, v(t, x)"))
      .reduce(
        (context, { name, params }) => declare(context, "functions", name, params.length > 0 ? { params } : {}),
        before,
      );
  return { context: withFields(text, start, plain) };
}

function functionals(text: Text, start: Context): Declared {
  const names = listIn(text, start).map((tokens) => nameIn(tokens, start, text));
  return { context: names.reduce((context, name) => declare(context, "functions", name, { functional: true }), start) };
}

/** A dynamics leaves the start of its process open, and a Brownian motion starts at 0. */
function startedAtZero(context: Context, process: string): Context {
  const initial = initialName(process);
  const isOpen = context.dynamics.has(process) && !isAssumed(context, initial) && !context.definitions.has(initial);
  return isOpen ? withAssumption(context, compare(sym(initial), "=", ZERO)) : context;
}

function processesIn(list: Text, context: Context, example: string): string[] {
  return listIn(list, context).map((tokens) => {
    const process = processIn(tokens, context);
    if (!process) throw new ParseError(`expected the name of a process, as in \`${example}\``, rangeOf(tokens, list));
    return process.name;
  });
}

/** The names, the measure and the value in `NAMES under MEASURE with WORD VALUE`, whose clauses may change places. */
function clausesOf(text: Text, word: string): { list: Text; under?: Text; value?: Text } {
  const [head, tail] = text.cut(`with\\s+${word}`);
  const [[list, early], [value, late]] = [head.cut("under"), tail?.cut("under") ?? []];
  return { list, under: early ?? late, value };
}

function poisson(text: Text, start: Context): Declared {
  const usage = "poisson N with rate \\lambda";
  const { list, under, value } = clausesOf(text, "(?:rate|intensity)");
  if (!value) throw new ParseError(`expected \`with rate\`, as in \`${usage}\``, text);
  const [measure, context] = under ? rootMeasure(under, start) : [undefined, start];
  const names = processesIn(list, context, usage);
  const rate = likeliest(readAlone({ tokens: value.tokens(context), around: value }, context, { declaring: true }));
  if (measure && context.measures.get(measure)?.base && names.every((name) => isProcess(context, name)))
    return { context, property: { kind: "poisson", names, measure, rate } };
  return { context: names.reduce((result, name) => withPoisson(result, name, rate, measure, value), context) };
}

function adapted(text: Text, context: Context): Declared {
  return { context: processesIn(text, context, "adapted H").reduce(withAdapted, context) };
}

function brownian(text: Text, start: Context): Declared {
  const { list, under, value } = clausesOf(text, "correlation");
  const names = processesIn(list, start, "brownian W under P");
  const correlation = value && valueIn(value.tokens(start), value, start);
  const isDefined = (name: string): boolean =>
    start.dynamics.has(name) || start.definitions.get(name)?.process === true;
  const derived =
    under && start.measures.get(measureNamed(start, spell(under.tokens(start))) ?? "")?.base !== undefined;
  const isRestated = correlation && names.some((name) => start.brownians.has(name)) && !derived;
  if (!isRestated && names.some((name) => isDefined(name) || (derived && start.brownians.has(name)))) {
    const fresh = names.find((name) => !isDefined(name) && !start.brownians.has(name));
    if (fresh)
      throw new ParseError(`${fresh} is new and the others are defined; declare it on a line of its own`, list);
    const measure = under ? declaredMeasure(under, start) : rootMeasure(undefined, start)[0];
    const property: Property = { kind: "brownian", names, measure, ...(correlation && { correlation }) };
    return { context: names.reduce(startedAtZero, start), property };
  }
  const [measure, rooted] = rootMeasure(under, start);
  if (correlation)
    return { context: withCorrelated(names, correlation, measure, rooted, value), property: { kind: "consistent" } };
  return { context: names.reduce((context, name) => declare(context, "brownians", name, measure), rooted) };
}

function measure(text: Text, start: Context): Declared {
  const usage = "measure Q from P by Z_T";
  const [head, rest] = text.require("from", usage);
  const [from, by] = rest.require("by", usage);
  const [base, context] = start.measures.size === 0 ? rootMeasure(from, start) : [declaredMeasure(from, start), start];
  const written = nameIn(head.literalTokens(context), context, head);
  const name = measureNamed(context, written) ?? written;
  for (let above: string | undefined = base; above; above = context.measures.get(above)?.base) {
    if (above === name) throw new ParseError(`${name} cannot be defined from itself`, head);
  }
  const density = valueIn(by.tokens(context), by, context);
  return { context: withEntry(context, "measures", name, { base, density }), property: { kind: "measure", name } };
}

function density(text: Text, context: Context): Declared {
  const [main, discount] = text.cut("discounted by");
  const [subject, under] = main.cut("under");
  const [head, of] = subject.require("of", "density f(x) of X");
  const { name, params } = headIn(head.tokens(context), head, context, "density f(x) of X");
  const tokens = of.tokens(context);
  const parts = splitAtCommas(tokens.length === 1 && isGroup(tokens[0], "(") ? tokens[0].items : tokens);
  if (parts.length !== params.length)
    throw new ParseError(`${name} needs one parameter for each of the ${parts.length} random quantities`, head);
  const entry = {
    params,
    of: parts.map((part) => valueIn(part, of, context)),
    ...(under && { measure: declaredMeasure(under, context) }),
    ...(discount && { weight: valueIn(discount.tokens(context), discount, context) }),
  };
  return { context: declare(context, "densities", name, entry) };
}

function dynamics(text: Text, context: Context): Declared {
  const [left, right, ...more] = splitAt(text.tokens(context), (token) => token.text === "=");
  const head = sdeHead(left!, context);
  if (!head || !right || more.length > 0)
    throw new ParseError("expected an equation such as `dS_t = r S_t dt + S_t dW_t`", text);
  return { context: withDynamics(head, left!, right, context) };
}

function abbreviate(text: Text, context: Context): Declared {
  const [short, long] = text.require("as", "abbreviate \\exp\\{\\dots\\} as e^{rT}");
  const [key, meaning] = [spell(short.literalTokens(context)), long.literalTokens(context)];
  if (key === "" || meaning.length === 0)
    throw new ParseError("an abbreviation needs LaTeX on both sides of `as`", text);
  return { context: withMark(context, "abbreviation", key, long.value) };
}

function forget(text: Text, context: Context): Declared {
  if (text.value === "" || text.value === "all") {
    return {
      context: { ...EMPTY_CONTEXT, notation: new Map([...context.notation].filter(([key]) => key.startsWith("\\"))) },
    };
  }
  return {
    context: listIn(text, context).reduce(
      (result, tokens) => forgotten(result, nameIn(tokens, context, text)),
      context,
    ),
  };
}

export const DECLARATIONS: ReadonlyMap<string, Declaration> = new Map(
  Object.entries({
    assume,
    let: letDirective,
    function: functions,
    functional: functionals,
    random: (text: Text, context: Context) => ({ context: random(text, context) }),
    imaginary: (text: Text, context: Context) => ({ context: imaginary(text, context) }),
    brownian,
    poisson,
    adapted,
    measure,
    density,
    dynamics,
    abbreviate,
    forget,
  }),
);
