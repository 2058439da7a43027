// What a relation adds to the context when it is given rather than claimed.

import type { Context } from "../../context/context.js";
import { and, not, or } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { dependsOn, freeSymbols } from "../../expr/traverse.js";
import { isSign } from "../display/signs.js";
import { orError, ParseError } from "../error.js";
import { isCallable, isDeclared, isRandom } from "../known.js";
import { withNamesRejected } from "../rejected.js";
import { rangeOf, someToken, spell, splitAt, type Token, type Tokens, withSignsChosen } from "../tokens/token.js";
import { assumeStatement, conditionIn, statementsIn, withAssumption } from "./assume.js";
import { type Defined, define, isCircular } from "./define.js";
import { type Head, headOf } from "./heads.js";

export interface Link {
  readonly left: Tokens;
  readonly sign: Token;
  readonly right: Tokens;
}

export interface GivenOptions {
  /** The context at the start of the section; what it declares may be redefined. */
  readonly outer?: Context;
  /** What the display itself requires of the link. */
  readonly conditions?: readonly Expr[];
}

function isFresh({ name, stem }: Head, context: Context, outer: Context | undefined): boolean {
  const inherited = (key: string): boolean =>
    outer?.definitions.has(key) === true && outer.definitions.get(key) === context.definitions.get(key);
  const free = (key: string): boolean => !isDeclared(context, key) || inherited(key);
  return free(name) && (!isCallable(context, stem) || inherited(stem));
}

function defineWith(head: Head, right: Tokens, sign: Token, context: Context, conditions: readonly Expr[]): Defined {
  const defined = define(head, right, sign, context, conditions);
  const { params, body } = defined.context.definitions.get(defined.name)!;
  const about = (names: readonly string[], condition: Expr): boolean =>
    names.some((name) => dependsOn(condition, name));
  const others = conditions.filter(
    (condition) => !about(params, condition) && about([defined.name, ...freeSymbols(body)], condition),
  );
  return { ...defined, context: others.reduce(withAssumption, defined.context) };
}

/** Defines the left side as the right. Undefined if the left is no name. */
export function defineLink(
  { left, sign, right }: Link,
  context: Context,
  conditions: readonly Expr[] = [],
): Context | undefined {
  if (someToken(left, ({ text }) => text === "\\pm")) {
    const chosen = (upper: boolean): Link => ({
      left: withSignsChosen(left, upper),
      sign,
      right: withSignsChosen(right, upper),
    });
    const first = defineLink(chosen(true), context, conditions);
    return first && defineLink(chosen(false), first, conditions);
  }
  const head = headOf(left, context, true);
  const defined = head && defineWith(head, right, sign, context, conditions);
  if (defined && isCircular(defined))
    throw new ParseError(`${defined.name} is defined in terms of itself`, rangeOf(right));
  return defined?.context;
}

function defineIfFresh(
  { left, sign, right }: Link,
  context: Context,
  { outer, conditions = [] }: GivenOptions,
): Context | undefined {
  const head = headOf(left, context, false);
  if (!head || !isFresh(head, context, outer)) return undefined;
  if (head.name.includes("\\pm")) return defineLink({ left, sign, right }, context, conditions);
  const defined = defineWith(head, right, sign, context, conditions);
  return isCircular(defined) ? undefined : defined.context;
}

const reversed = ({ left, sign, right }: Link): Link => ({ left: right, sign, right: left });

export function withGiven(link: Link, context: Context, options: GivenOptions = {}): Context {
  const { left, sign, right } = link;
  const conditions = options.conditions ?? [];
  const explicit =
    sign.text === ":="
      ? defineLink(link, context, conditions)
      : sign.text === "=:"
        ? defineLink(reversed(link), context, conditions)
        : undefined;
  const defined =
    explicit ??
    (sign.text === "="
      ? (defineIfFresh(link, context, options) ?? defineIfFresh(reversed(link), context, options))
      : undefined);
  if (defined) return defined;
  if (sign.text === "\\approx") return context;
  const [premise, conclusion] =
    sign.text === "\\implies" || sign.text === "\\iff"
      ? [left, right].map((side) => conditionIn(side, sign, context))
      : [];
  if (premise && conclusion) {
    const back = sign.text === "\\iff" ? [or(premise, not(conclusion))] : [];
    return withAssumption(context, and(or(not(premise), conclusion), ...back));
  }
  const after = assumeStatement(
    [...left, sign.text.includes(":") ? { ...sign, text: "=" } : sign, ...right],
    sign,
    context,
  );
  const added = after.assumptions.slice(context.assumptions.length);
  if (conditions.length === 0 || added.length === 0 || isRandom(and(...added), after)) return after;
  return withAssumption({ ...after, assumptions: context.assumptions }, or(not(and(...conditions)), and(...added)));
}

/** Membership of a set whose elements are plainly no real numbers. */
const OTHER_TYPE = /\\in.*(\\times|\\mathbb\{[CH]\}|\\mathbb\{R\}\^[^+*-]|GL|S[LOU]|M_)/;

/** The context under the conditions that trail a chain. One that cannot be read leaves a doubt. */
export function underConditions(conditions: readonly Tokens[], context: Context): { context: Context; doubt?: string } {
  let [result, doubt]: [Context, string | undefined] = [context, undefined];
  for (const statement of conditions.flatMap(statementsIn)) {
    const [left, right, ...more] = splitAt(statement, isSign);
    const sign = statement.find(isSign);
    if (!sign && statement.every((token, i) => i % 2 === 0 || /^[,_]$/.test(token.text))) continue;
    const simple = sign && right && more.length === 0 && !statement.some(({ text }) => text === ",");
    const next = orError(() =>
      simple ? withGiven({ left: left!, sign, right }, result) : assumeStatement(statement, rangeOf(statement), result),
    );
    if (next instanceof ParseError) doubt ??= `a condition on this step was not understood: ${next.message}`;
    else result = next;
    if (next instanceof ParseError && OTHER_TYPE.test(spell(statement))) result = withNamesRejected(result, left!);
  }
  return { context: result, doubt };
}
