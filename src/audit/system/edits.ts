// The small slips that people make in writing a formula, each as the edit that undoes it.
import type { Range } from "../../parse/error.js";
import {
  across,
  add,
  call,
  DECIMAL,
  divide,
  freeNames,
  hasSubterm,
  isNumber,
  isSymbol,
  MATRIX,
  multiply,
  negate,
  number,
  OMISSION,
  OPAQUE,
  power,
  subtract,
  type Term,
  unbracketed,
} from "../skeleton/term.js";

import type { Edit, EditKind, Site, Word } from "./edit.js";

const TWO = number(2);
const LOOKALIKES: Readonly<Record<string, string>> = { sin: "cos", cos: "sin", sinh: "cosh", cosh: "sinh" };

type Writer = (of: (range: Range) => string) => string;

const edit = (kind: EditKind, node: Term, replacement: Term, text: Writer, removes?: Term): Edit => ({
  kind,
  node,
  replacement,
  write: (of) => ({ from: node.from, to: node.to, text: text(of) }),
  ...(removes && { removes }),
});

/** A letter, perhaps with an index: no function, word or unknown command. */
const isPlain = ({ op, name, count, parts, traits }: Term): boolean =>
  op === "name" && count === parts.length && !(traits & OPAQUE) && !/^\\(?:text|mathrm)/.test(name);

const enclosed = (term: Term, of: (range: Range) => string): string =>
  term.op === "add" || term.op === "negate" ? `\\left(${of(term)}\\right)` : of(term);

function signEdit({ node, parent }: Site): Edit {
  const isLater = parent?.op === "add" && parent.parts[0] !== node;
  if (node.op === "negate") {
    const write: Edit["write"] = (_, source) => {
      const at = source.indexOf("-", node.from);
      return { from: at, to: at + 1, text: isLater ? "+" : "" };
    };
    return { kind: "sign", node, replacement: node.parts[0]!, write };
  }
  const write: Edit["write"] = (of, source) => {
    const at = source.lastIndexOf("+", node.from);
    return isLater
      ? { from: at, to: at + 1, text: "-" }
      : { from: node.from, to: node.to, text: `-${enclosed(node, of)}` };
  };
  // A minus is seldom lost from the start of an inner sum, or from an argument.
  const isInner = !isLater && (parent?.op === "name" || (parent?.op === "add" && node.size < 2));
  // Where it would be, the author may as well be using a symmetry of the function.
  return { kind: isInner ? "symbol" : "sign", node, replacement: negate(node), write };
}

export const numeralEdit = (kind: EditKind, node: Term, value: number, text = String(value)): Edit =>
  edit(kind, node, number(value), () => text);

/** Puts a power of a letter, and a fraction, before a term. */
export function monomialEdit(node: Term, { term, text }: Word, exponent: number, top: number, bottom: number): Edit {
  const letter = Math.abs(exponent) === 1 ? text : `${text}^${Math.abs(exponent)}`;
  const [above, below] = [
    [Math.abs(top), exponent > 0],
    [bottom, exponent < 0],
  ].map(([count, hasLetter]) => `${count === 1 && hasLetter ? "" : count}${hasLetter ? letter : ""}`);
  const written = `${top < 0 ? "-" : ""}${below === "1" ? above : `\\frac{${above}}{${below}}`}`;
  return edit(
    "factor",
    node,
    multiply([number(top / bottom), power(term, number(exponent)), node]),
    (of) => `${written} \\cdot ${enclosed(node, of)}`,
  );
}

/** Puts a fraction before a term. */
export function coefficientEdit(node: Term, top: number, bottom: number): Edit {
  const text = bottom === 1 ? String(top) : `\\frac{${top}}{${bottom}}`;
  const joint = (after: string): string => (/^[\d.]|^\\[dt]?frac/.test(after) ? " \\cdot " : " ");
  return edit(
    "coefficient",
    node,
    multiply([number(top / bottom), node]),
    (of) => text + joint(of(node)) + enclosed(node, of),
  );
}

function ofNumber({ node, parent, inIndex }: Site): Edit[] {
  if (node.traits & DECIMAL) return [];
  const isExponent = parent?.op === "power" && parent.parts[1] === node;
  const { count } = node;
  const values = new Set([count + 1, count - 1, ...(inIndex ? [count + 2, count - 2] : [count * 2, count / 2])]);
  const least = isExponent ? 2 : parent?.op === "multiply" ? 2 : inIndex || parent?.op !== "divide" ? 0 : 1;
  return [...values]
    .filter((value) => Number.isInteger(value) && value >= least && value !== count)
    .map((value) => numeralEdit(inIndex ? "index" : isExponent ? "exponent" : "numeral", node, value));
}

function ofName(site: Site): Edit[] {
  const { node, inIndex } = site;
  const edits: Edit[] = [];
  if (!inIndex && site.parent?.op !== "add" && isPlain(node))
    edits.push(
      edit("operator", node, subtract(number(1), node), (of) => (isTerm(site) ? `1-${of(node)}` : `(1-${of(node)})`)),
    );
  if (!inIndex && site.parent?.op !== "add" && isPlain(node) && /^(?:call|bracket|power)$/.test(site.parent?.op ?? ""))
    edits.push(
      edit("operator", node, add([number(1), node]), (of) =>
        site.parent!.op === "bracket" ? `1+${of(node)}` : `(1+${of(node)})`,
      ),
    );
  if (isSymbol(node) && site.parent?.op !== "add" && (inIndex || /^[i-nN]$/.test(node.name))) {
    const around = (text: string): string => (inIndex || site.parent?.op !== "multiply" ? text : `(${text})`);
    edits.push(
      edit("index", node, add([node, number(1)]), (of) => around(`${of(node)}+1`)),
      edit("index", node, add([node, negate(number(1))]), (of) => around(`${of(node)}-1`)),
    );
  }
  return edits;
}

/** Removes one part of a sum or a product, with the sign or the dot beside it. */
function without(node: Term, i: number, kind: EditKind): Edit {
  const [part, before, after] = [node.parts[i]!, node.parts[i - 1], node.parts[i + 1]];
  const rest = node.parts.toSpliced(i, 1);
  const range = before ? { from: before.to, to: part.to } : { from: part.from, to: after!.from };
  const replacement = rest.length === 1 ? rest[0]! : node.withParts(rest);
  return {
    kind,
    node,
    replacement,
    write: () => ({ ...range, text: "" }),
    ...(part.op === "name" && { removes: part }),
  };
}

function ofProduct(node: Term): Edit[] {
  return node.parts.flatMap((part, i) => {
    const edits =
      isPlain(part.op === "power" ? part.parts[0]! : part) || part.op === "number" || part.key.startsWith("divide:(1,")
        ? [without(node, i, freeNames(part).length === 0 ? "coefficient" : "factor")]
        : [];
    if (i === 0 || (part.traits | node.parts[i - 1]!.traits) & OPAQUE) return edits;
    const [before, after] = [multiply(node.parts.slice(0, i)), multiply(node.parts.slice(i))];
    const joint =
      (text: string): Edit["write"] =>
      () => ({ from: node.parts[i - 1]!.to, to: part.from, text });
    edits.push({ kind: "operator", node, replacement: add([before, after]), write: joint(" + ") });
    const [first, second] = [across(node.parts[0]!, node.parts[i - 1]!), across(part, node.parts.at(-1)!)];
    edits.push(
      edit("reciprocal", node, divide(before, after), (of) => `\\frac{${of(first)}}{${of(second)}}`),
      edit("reciprocal", node, divide(after, before), (of) => `\\frac{${of(second)}}{${of(first)}}`),
    );
    return edits;
  });
}

function ofSum(node: Term): Edit[] {
  return node.parts.flatMap((part, i) => {
    const edits = node.allTraits & OMISSION ? [] : [without(node, i, "term")];
    const before = node.parts[i - 1];
    if (!before || before.size + part.size > 8) return edits;
    const factor = part.op === "negate" ? part.parts[0]! : part;
    const replacement = add(node.parts.toSpliced(i - 1, 2, multiply([before, factor])));
    return [
      ...edits,
      { kind: "operator", node, replacement, write: () => ({ from: before.to, to: factor.from, text: " " }) },
    ];
  });
}

function ofOperation(node: Term): Edit[] {
  const [a, b] = node.parts as [Term, Term];
  if (node.op === "multiply") return ofProduct(node);
  if (node.op === "add") return ofSum(node);
  if (node.op === "power")
    return b.op === "number" || b.op === "negate" ? [edit("exponent", node, a, (of) => of(a))] : [];
  if (node.op === "divide") {
    const swapped = edit("reciprocal", node, divide(b, a), (of) => `\\frac{${of(b)}}{${of(a)}}`);
    return b.size > 2
      ? [swapped]
      : [swapped, edit(b.op === "number" ? "coefficient" : "factor", node, a, (of) => enclosed(a, of))];
  }
  if (node.op !== "call" || !a) return [];
  const lookalike = LOOKALIKES[node.name];
  if (lookalike)
    return [edit("function", node, call(lookalike, [a]), (of) => of(node).replace(/^\\[a-z]+/, `\\${lookalike}`))];
  if (node.name === "transpose") return [edit("term", node, divide(number(1), a), (of) => `${of(a)}^{-1}`)];
  return /^(?:sqrt|ln)$/.test(node.name)
    ? [edit(node.name === "ln" ? "function" : "exponent", node, a, (of) => enclosed(a, of))]
    : [];
}

/** Whether the node is a whole term: of a sum, of a side, or between brackets of some kind. */
export const isTerm = ({ node, parent }: Site): boolean =>
  !parent ||
  (parent.op !== "multiply" && parent.op !== "negate" && !(parent.op === "power" && parent.parts[0] === node));

/** The term without its sign, where a factor can be put. */
export const takesFactor = (site: Site): boolean =>
  site.node.op !== "negate" &&
  !site.inIndex &&
  (isTerm(site) || site.parent!.op === "negate") &&
  !(site.parent?.op === "bracket" && site.node.op === "add");

/** Powers, roots and quotients of vectors and matrices are not written by mistake. */
const suitsType = ({ kind, node }: Edit, parent: Term | undefined): boolean => {
  const isTyped = (term: Term | undefined): boolean => term !== undefined && (term.allTraits & (MATRIX | OPAQUE)) !== 0;
  if (kind === "reciprocal") return !isTyped(node) && !hasSubterm(node, ({ name }) => name.startsWith("\\hat"));
  const isScalar =
    node.op === "number" || node.name === "abs" || (node.op === "power" && node.parts[0]!.name === "abs");
  const isInverse = (term: Term): boolean =>
    term.op === "power" && term.parts[1]!.key === "negate:(1)" && /^[A-Z]$/.test(term.parts[0]!.name);
  if (isInverse(node)) return false;
  if (kind === "sign" && parent?.op === "power")
    return parent.parts[1] !== node || !/^\\?[A-Z]/.test(parent.parts[0]!.name.replace(/^\\math..\{/, ""));
  return kind !== "exponent" || isScalar || !(node.allTraits & MATRIX);
};

export const editsAt = (site: Site): Edit[] => allEditsAt(site).filter((one) => suitsType(one, site.parent));

function allEditsAt(site: Site): Edit[] {
  const { node, parent, inIndex } = site;
  if (node.traits & OMISSION || node.name === "plusMinus") return [];
  const edits = node.op === "number" ? ofNumber(site) : node.op === "name" ? ofName(site) : ofOperation(node);
  const isLimit = parent !== undefined && /^(?:sum|product|name)$/.test(parent.op) && inIndex;
  if (isTerm(site) && !isLimit && !isNumber(node, 0) && (parent?.op !== "divide" || node.op === "negate"))
    edits.push(signEdit(site));
  if (inIndex || node.traits & OPAQUE) return edits;
  const isBase = parent?.op === "power" && parent.parts[0] === node;
  if (/^(?:name|bracket|call|number|average)$/.test(node.op) && !isBase && !isNumber(node, 1) && !isNumber(node, 0))
    edits.push(
      edit("exponent", node, power(node, TWO), (of) =>
        node.op === "call" && /^\\[a-z]{3}\b/.test(of(node)) ? `\\left(${of(node)}\\right)^2` : `${of(node)}^2`,
      ),
    );
  if (
    node.op !== "number" &&
    node.op !== "negate" &&
    node.op !== "bracket" &&
    node.size < 14 &&
    (node.op === "name" || takesFactor(site))
  )
    edits.push(edit("exponent", node, call("sqrt", [node]), (of) => `\\sqrt{${of(unbracketed(node))}}`));
  if (!takesFactor(site) || isNumber(node, 0)) return edits;
  edits.push(coefficientEdit(node, 2, 1), coefficientEdit(node, 1, 2));
  return edits;
}

/** The edits that put in one of `words`: in place of a name, or as a factor. */
export function editsWith(site: Site, words: readonly Word[]): Edit[] {
  const { node, parent, inIndex } = site;
  if (parent && /^(?:sum|product|integral|between)$/.test(parent.op) && parent.parts[0] !== node) return [];
  const isAlike = ({ term }: Word): boolean => term.key !== node.key && isPlain(term) && (!inIndex || isSymbol(term));
  const alike = isPlain(node)
    ? words.filter(isAlike)
    : node.op === "number"
      ? words.filter(({ term }) => isSymbol(term))
      : [];
  const edits = alike.map(({ term, text }) =>
    edit(inIndex ? "index" : "symbol", node, term, () => text, node.op === "name" ? node : undefined),
  );
  if (isPlain(node) && isSymbol(node))
    edits.push(
      ...[1, 2].map((value) => ({ ...numeralEdit(inIndex ? "index" : "symbol", node, value), removes: node })),
    );
  if (!takesFactor(site) || isNumber(node, 0) || node.traits & OMISSION) return edits;
  for (const { term, text } of words.filter(({ term }) => isPlain(term))) {
    const isOne = isNumber(node, 1);
    edits.push(
      edit("factor", node, multiply([term, node]), (of) =>
        isOne
          ? text
          : /^\d/.test(of(node)) && node.op !== "add"
            ? `${of(node)} ${text}`
            : `${text} ${enclosed(node, of)}`,
      ),
    );
    if (parent?.op !== "divide")
      edits.push(edit("factor", node, divide(node, term), (of) => `\\frac{${of(node)}}{${text}}`));
  }
  return edits;
}
