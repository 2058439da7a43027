// What a note suggests of the types of its names. A suggestion ranks the guesses at a step; it binds none of them.
import type { Context } from "../../context/context.js";
import { openSize, type Type } from "../../context/types.js";
import { ONE } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { isOperation } from "../../expr/operators.js";
import { nodes } from "../../expr/traverse.js";
import { structuresIn } from "../../parse/directives/types.js";
import { isCapital } from "../../parse/grammar/objects/superscripts.js";
import { isDeclared } from "../../parse/known.js";
import { namesOf } from "../../parse/typed.js";

/** After this many sentences with formulas, the letter may as well be a number again. */
const RECENT = 25;
const NEGATION = /\b(?:not|non|neither|nor|if|whether|unless)\b/i;

const PROPERTY =
  /\b(?:perpendicular|ortho\w+|parallel|collinear|unit|normal\w*|eigen\w*|basis|tangent|commut\w+|rotation|projection|permutation|stochastic|transition|probability|nilpotent|singular|triangular|identity|zero|similar|centred|centered|positive|imaginary)/i;

const arrayOf = (name: string, isMatrix: boolean, isSquare = false): Type => ({
  shape: [openSize(`rows of ${name}`), isMatrix ? openSize(`${isSquare ? "rows" : "columns"} of ${name}`) : ONE],
});

export class Suggestions {
  private readonly types = new Map<string, { readonly type: Type; readonly sentence: number }>();

  /** "a symmetric matrix A", "row vectors", "complex numbers z and w". `phrase` runs from the adjectives to the name. */
  describe(name: string, phrase: string, sentence: number): void {
    const [isMatrix, isVector] = [/matri/i.test(phrase), /vector/i.test(phrase)];
    const structure = isMatrix && !NEGATION.test(phrase) ? structuresIn(phrase.replace(/covariance/i, "psd"))[0] : [];
    const isSquare = /square/i.test(phrase) || structure.some((own) => !own.startsWith("of full"));
    const property = PROPERTY.exec(structure.length > 0 ? structuresIn(phrase)[1] : phrase)?.[0];
    const type = {
      ...(property && { property }),
      ...((isMatrix || isVector) && arrayOf(name, isMatrix, isSquare)),
      ...(structure.length > 0 && { structure }),
      ...(/complex|hermitian|unitary/i.test(phrase) && { complex: true }),
    };
    this.types.set(name, { type, sentence });
  }

  /** A capital that one formula transposes, or takes the trace of, may be a matrix in the next. */
  see(side: Expr, sentence: number): void {
    for (const node of nodes(side)) {
      const of =
        node.kind === "transpose"
          ? node.of
          : isOperation(node, "trace", "determinant", "adjoint")
            ? node.args[0]
            : undefined;
      for (const factor of of?.kind === "mul" ? of.factors : of ? [of] : []) {
        if (factor.kind !== "sym" || !isCapital(factor.name)) continue;
        this.types.set(factor.name, {
          type: this.types.get(factor.name)?.type ?? arrayOf(factor.name, true),
          sentence,
        });
      }
    }
  }

  /** The context with what is suggested of the names in `sides`. */
  added(context: Context, sides: readonly Expr[], now: number): Context {
    if (this.types.size === 0) return context;
    const suggested = sides
      .flatMap((side) => [...namesOf(side, context)])
      .flatMap((name): [string, Type][] => {
        const [known, stated] = [this.types.get(name), context.types.get(name)];
        if (!known || isDeclared(context, name) || (stated && !stated.inferred)) return [];
        const { structure, property } = known.type;
        const type = stated
          ? { ...stated, ...(structure && { structure }), ...(property && { property }) }
          : known.type;
        return [[name, { ...type, inferred: true, ...(known.sentence < now - RECENT && { distant: true }) }]];
      });
    return suggested.length > 0 ? { ...context, types: new Map([...context.types, ...suggested]) } : context;
  }
}

/** The types that a sentence added, marked as taken from the text. */
export function withTypesInferred(before: Context, after: Context): Context {
  if (after.types === before.types) return after;
  const marked = ([name, type]: [string, Type]): [string, Type] => [
    name,
    before.types.get(name) === type ? type : { ...type, inferred: true, distant: true },
  ];
  return { ...after, types: new Map([...after.types].map(marked)) };
}
