// Notation that is no arithmetic, but whose parts are: sets, lists, cases, compositions, unions. Each is an arbitrary
// function of its parts, named by the signs that join them.
import { isSign } from "../../parse/display/signs.js";
import { commandSet, isScript, rangeOf, spell, type Token, type Tokens } from "../../parse/tokens/token.js";
import type { Cursor } from "./cursor.js";
import { MATRIX, ROUGH, Term } from "./term.js";

const INFIX = commandSet(`cup cap wedge vee circ oplus ominus odot setminus backslash mod bmod pmod mid nmid parallel
  bullet diamond boxtimes amalg triangle diagup ni prec succ preceq succeq`);
const PREFIX = commandSet("forall exists nexists neg not bigcup bigcap bigoplus bigotimes bigvee bigwedge");
const CONNECTIVE = /^(?:and|or|if|for|for all|for some|when|where|with|otherwise|else|s\.t\.|such that)[.,]?$/;

const isInfix = (token: Token): boolean =>
  !token.items && (INFIX.has(token.text) || isSign(token) || /^(?:[,;:|]|\\\|)$/.test(token.text));
const isWords = ({ text, words = "" }: Token): boolean =>
  text === "\\text" && (CONNECTIVE.test(words) || /\s/.test(words));

export const joins = (token: Token): boolean =>
  isInfix(token) || PREFIX.has(token.text) || (isWords(token) && CONNECTIVE.test(token.words!));

/** Undefined if a sign lacks an operand. In a table, `loosely` lets cells be empty and words stand between the parts. */
export function compound(
  cursor: Cursor,
  tokens: Tokens,
  frame: string,
  at = rangeOf(tokens),
  loosely = false,
): Term | undefined {
  const parts: Term[] = [];
  let [name, run] = [frame, [] as Token[]];
  const endRun = (): boolean => {
    const isPart = run.some(({ text }) => text !== "." && text !== "&");
    if (isPart) parts.push(cursor.read(run));
    name += isPart ? "#" : "";
    run = [];
    return isPart;
  };
  for (let i = 0; i < tokens.length; i++) {
    const token = tokens[i]!;
    if (!joins(token) && !(loosely && (isWords(token) || /^(?:&|\\\\|\\quad)$/.test(token.text)))) {
      run.push(token);
      continue;
    }
    if (!endRun() && isInfix(token) && !loosely) return undefined;
    name += spell([token]);
    while (isScript(tokens[i + 1])) name += spell([tokens[++i]!]);
  }
  if (!endRun() && !loosely) return undefined;
  const traits = ROUGH | (parts.some(({ allTraits }) => allTraits & MATRIX) ? MATRIX : 0);
  return new Term("name", parts, at, { name, count: parts.length, traits });
}
