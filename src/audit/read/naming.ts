// Links with a name on one side: a first equation defines the name, and a later one restates or redefines it.
import { same } from "../../expr/serialize.js";
import type { Head } from "../../parse/directives/heads.js";
import type { Written } from "../../parse/display/link.js";
import type { Step } from "../../parse/step.js";
import { spell, type Tokens } from "../../parse/tokens/token.js";
import { type Belief, definesSymbol } from "../infer/belief.js";
import { define, definedBy, definitionOf, isKnown } from "../infer/definitions.js";
import type { Memory } from "../infer/memory.js";
import { isNameLike } from "../infer/written.js";
import { type Link, readable } from "./link.js";

/** "When x = 0" and "with H = S" name one case. A longer formula after "if" or "for" is there to stay. */
const MAX_CASE_LENGTH = 24;

function definition(
  { chain, place, setting, shared }: Link,
  left: Written,
  right: Written,
  { params }: Head,
): Belief | undefined {
  const { memory } = shared;
  const isOwn = (condition: Tokens): boolean => condition.some(({ text }) => params.includes(text));
  const belief = definitionOf(
    left.tokens,
    right.tokens,
    [...chain.conditions, ...setting.qualifiers].filter(isOwn),
    place.span,
    memory,
  );
  if (belief && [...belief.mentions].some((name) => memory.objects.has(name))) {
    memory.objects.add(belief.declares[0]!);
    return undefined;
  }
  const asksForRoot = params.length > 0 && /^-?[\d.]+$/.test(spell(right.tokens));
  return asksForRoot ? undefined : belief;
}

/** Saying again what was said before confirms nothing. */
function repeats({ adds }: Belief, memory: Memory): boolean {
  return [...adds.definitions].every(([name, { body }]) => {
    const earlier = [memory.context, ...memory.formersOf(name).map((former) => former.adds)];
    return earlier.some(({ definitions }) => definitions.has(name) && same(definitions.get(name)!.body, body));
  });
}

/** Whether a second equation for a name gives it a new meaning, rather than claiming anything. */
function redefines({ read, setting, shared }: Link, belief: Belief | undefined): boolean {
  if (read.sign.text === ":=") return true;
  if (!belief) return false;
  const isNewValue = /^-?\d+$/.test(spell(read.rhs.tokens)) && !setting.cues.concludes;
  return (setting.cues.defines && !setting.cues.concludes) || isNewValue || repeats(belief, shared.memory);
}

function nameOnLeft(link: Link, head: Head): Step | undefined {
  const { memory, extremes } = link.shared;
  const { lhs, rhs, work } = link.read;
  const { cues, display } = link.setting;
  const belief = definition(link, lhs, rhs, head);
  const wasKnown = isKnown(head, memory);
  const { task } = link;
  const step = task && wasKnown && !redefines(link, belief) ? link.claim(task, "restatement") : link.given();
  const isNotation = extremes.note(spell(lhs.tokens), spell(rhs.tokens));
  if (isNotation && ![...(belief?.adds.definitions.values() ?? [])].some(({ process }) => process)) return step;
  if (belief) {
    const specialises = cues.local || (link.shared.steps.hasSeen(head.name) && isNameLike(rhs.tokens, memory.context));
    const passing = specialises && !display && definesSymbol(belief) && belief.origin.text.length < MAX_CASE_LENGTH;
    define({ ...belief, passing, derived: !cues.defines && !cues.local }, memory);
  } else if (work.kind !== "claim") for (const name of [head.name, head.stem]) memory.forget(name);
  // A name that leads back to itself makes an equation like any other.
  return belief || wasKnown || !task ? step : undefined;
}

/** `\frac{a + b}{2} = m` introduces m, if the letter is new. */
function nameOnRight(link: Link): Step | undefined {
  const { memory, steps } = link.shared;
  const { sign, lhs, rhs } = link.read;
  const isBuiltIn = readable(rhs)?.readings[0]?.expr.kind === "call";
  const head = isBuiltIn ? undefined : definedBy(rhs.tokens, memory, sign.text === "=:");
  const isNew = (name: string): boolean =>
    !steps.hasSeen(name) && ![link.chain.sides[0]!, lhs].some(({ tokens }) => spell(tokens).includes(name));
  if (!head || (sign.text !== "=:" && (isKnown(head, memory) || !isNew(head.name))))
    return sign.text === "=" ? undefined : link.given();
  const belief = definition(link, rhs, lhs, head);
  if (belief && belief.mentions.size > 0) define(belief, memory);
  return link.given();
}

/** `s^2 = \frac{1}{n} \sum x_i^2` introduces s, as its root. */
function squareOnLeft(link: Link): Step | undefined {
  const { memory } = link.shared;
  const { lhs, rhs } = link.read;
  const name = lhs.tokens.slice(0, -1);
  const head = link.opens && spell(lhs.tokens.slice(-1)) === "^2" ? definedBy(name, memory, false) : undefined;
  if (!head || head.params.length > 0 || isKnown(head, memory) || link.setting.cues.solving) return undefined;
  const belief = memory.consider(`let ${head.name} = \\sqrt{${spell(rhs.tokens)}}`, link.place.span);
  if (!belief || belief.mentions.size === 0 || belief.mentions.has(head.name)) return undefined;
  define(belief, memory);
  return link.given();
}

/** The step for an equation one side of which is a name, if it is one. */
export function namingStep(link: Link): Step | undefined {
  const { sign, lhs } = link.read;
  const { memory } = link.shared;
  const explicit = sign.text === ":=" || (link.setting.cues.defines && link.opens && spell(lhs.tokens).includes("_"));
  const head = sign.text === "=:" ? undefined : definedBy(lhs.tokens, memory, explicit);
  return head && (link.opens || !isKnown(head, memory))
    ? nameOnLeft(link, head)
    : (squareOnLeft(link) ?? nameOnRight(link));
}

/** Lets the name that starts a chain stand for the chain's last side, and gives whether there is such a name. */
export function takeLastForm(last: Link): boolean {
  const { chain, read, shared } = last;
  const head = definedBy(chain.trail.first.tokens, shared.memory, false);
  if (!head || !isKnown(head, shared.memory)) return false;
  const isNewForm = !last.opens && !last.setting.cues.local && !isNameLike(read.rhs.tokens, chain.context);
  const belief = isNewForm ? definition(last, chain.trail.first, read.rhs, head) : undefined;
  if (belief) define(belief, shared.memory);
  return true;
}
