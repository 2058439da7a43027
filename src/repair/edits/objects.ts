// The slips of matrix and complex algebra: a lost or stray transpose, inverse or conjugate, and factors out of order.
import { isCapital } from "../../parse/grammar/objects/superscripts.js";
import { startsName } from "../../parse/grammar/written-name.js";
import { argumentOf, isBracket, isDigit, rangeOf, spell, type Token, type Tokens } from "../../parse/tokens/token.js";
import { type Edit, edit } from "./edit.js";
import type { Run } from "./sites.js";

const MARK = /^(\^(T|H|\*|\\top|\\dagger|\{\\math\w+\{[TH]\}\}|\{-1\}|\{-T\}|\{-\\top\})|')$/;
const TRANSPOSE = /\^\s*(?:T\b|T(?=[A-Za-z])|\\top|\\intercal|\{\s*(?:T|\\top|\\intercal|\\math\w+\s*\{?\s*T\}?)\s*\})/;
const ADJOINT = /\^\s*(?:H|\*|\\dagger|\{\s*(?:H|\*|\\dagger|\\ast)\s*\})/;
const MAX_REVERSED = 5;

/** How the author writes each mark, and which names can take one. */
export interface Marks {
  /** None where the step has no arrays. */
  readonly scripts: readonly string[];
  readonly isComplex: (name: string) => boolean;
  readonly unit?: string;
}

export function scriptsIn(latex: string, complex: boolean): string[] {
  const transpose = TRANSPOSE.exec(latex)?.[0] ?? (/[A-Z}]'/.test(latex) ? "'" : "^\\top");
  return [transpose, "^{-1}", ...(complex ? [ADJOINT.exec(latex)?.[0] ?? "^\\dagger"] : [])];
}

const isMark = (token: Token): boolean => MARK.test(spell([token]));
const isOperand = ([head]: Tokens): boolean =>
  (startsName(head) && head.words === undefined) || isBracket(head) || /^\\(begin|bra)$/.test(head?.text ?? "");

function markEdits(run: Run, factor: Tokens, { scripts }: Marks): Edit[] {
  const [whole, mark] = [rangeOf(factor), factor.find(isMark)];
  if (!mark)
    return factor.some(({ text }) => text === "^")
      ? []
      : scripts.map((script) => edit("mark", run.insert(whole.to, script)));
  const isInverse = spell([mark]) === "^{-1}";
  const both = `^{-${scripts[0]!.replace(/^\^\s*\{?|\}$/g, "").replace(/\{T$/, "{T}")}}`;
  return [
    edit("mark", run.replace(mark, mark.text === "^" && /^[A-Za-z]/.test(run.latex.slice(mark.to)) ? " " : "")),
    ...scripts.map((script) => edit("mark", run.replace(mark, script), 0.3)),
    ...(scripts[0] !== "'" && (isInverse || run.source([mark]) === scripts[0])
      ? [edit("mark", run.replace(mark, both), 0.2)]
      : []),
  ];
}

function conjugateEdits(run: Run, factor: Tokens, { isComplex }: Marks): Edit[] {
  const [head] = factor as [Token];
  const star = factor.find((token) => spell([token]) === "^*");
  if (star) return [edit("mark", run.replace(star, " "))];
  if (head.text === "\\bar") return [edit("mark", run.replace(head, run.source(argumentOf(head))))];
  const name = spell(factor.filter((token) => token === head || token.text === "_"));
  return startsName(head) && isComplex(name)
    ? [edit("mark", run.replace(head, `\\bar{${run.source([head])}}`), 0.05)]
    : [];
}

/** `A_{ij}` for `A_{ji}`. */
function indexEdits(run: Run, factor: Tokens): Edit[] {
  const indices = argumentOf(factor.find(({ text }) => text === "_") ?? factor[0]!).filter(({ text }) => text !== ",");
  if (indices.length !== 2 || !factor.some(({ text }) => text === "_")) return [];
  const [first, second] = indices as [Token, Token];
  return [
    edit("index", [
      { ...rangeOf([first]), text: run.source([second]) },
      { ...rangeOf([second]), text: run.source([first]) },
    ]),
  ];
}

/** Each run of factors backwards, and each with its ends exchanged. The signs between them stay where they are. */
function orderEdits(run: Run, factors: readonly Tokens[]): Edit[] {
  const placed = (from: number, order: readonly Tokens[], extra: number): Edit => {
    const gaps = order
      .slice(1)
      .map((_, i) => run.latex.slice(rangeOf(factors[from + i]!).to, rangeOf(factors[from + i + 1]!).from));
    const joined = order.reduce((text, factor, i) => {
      const [gap, next] = [gaps[i - 1] ?? "", run.source(factor)];
      return text + (gap === "" && /\\[A-Za-z]+$/.test(text) && /^[A-Za-z]/.test(next) ? " " : gap) + next;
    }, "");
    return edit("order", run.replace(rangeOf(factors.slice(from, from + order.length).flat()), joined), extra);
  };
  return factors.flatMap((_, from) =>
    Array.from({ length: Math.min(MAX_REVERSED, factors.length - from) - 1 }, (_, k) =>
      factors.slice(from, from + k + 2),
    )
      .filter((some) => some.every((factor) => isOperand(factor) && !isDigit(factor[0])))
      .map((some) => placed(from, some.toReversed(), 0.05 * (some.length - 2))),
  );
}

/** The mark of one factor moved to the next, as in `uv^T` for `u^Tv`. */
function movedMarks(run: Run, factors: readonly Tokens[]): Edit[] {
  return factors.flatMap((factor, i) => {
    const mark = factor.find(isMark);
    const bare = [factors[i - 1], factors[i + 1]].filter(
      (other) => other && isOperand(other) && !other.some(({ text }) => text === "^"),
    );
    return mark
      ? bare.map((other) =>
          edit(
            "mark",
            [...run.replace(mark, " "), ...run.insert(rangeOf(other!).to, run.source([mark]))].sort(
              (a, b) => a.from - b.from,
            ),
            0.4,
          ),
        )
      : [];
  });
}

/** A number beside a matrix wants its I. */
function missingIdentity(run: Run, tokens: Tokens): Edit[] {
  const isNumber = run.terms.length > 1 && !tokens.some((token) => isCapital(spell([token])));
  return isNumber ? [edit("factor", run.insert(rangeOf(tokens).to, " I"), -0.6)] : [];
}

export function objectEdits(run: Run, marks: Marks): Edit[] {
  const { scripts, unit } = marks;
  return run.terms.flatMap(({ factors, tokens }) => {
    const operands = factors.filter((factor) => isOperand(factor) && factor[0]!.text !== unit);
    const ofArrays = (): Edit[] => [
      ...operands.flatMap((factor) => [...markEdits(run, factor, marks), ...indexEdits(run, factor)]),
      ...orderEdits(run, factors),
      ...movedMarks(run, factors),
      ...missingIdentity(run, tokens),
    ];
    return [
      ...(scripts.length > 0 ? ofArrays() : []),
      ...operands.flatMap((factor) => conjugateEdits(run, factor, marks)),
      ...(unit && !tokens.some(({ text }) => text === unit)
        ? [edit("factor", run.insert(rangeOf(tokens).to, unit), -0.4)]
        : []),
    ];
  });
}
