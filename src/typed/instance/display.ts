// An instance as a person would write it down.
import { isOpenSize } from "../../context/types.js";
import { add, mul, sym } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { toLatex } from "../../expr/print.js";
import { MAIN_LAW, type Space } from "../random/space.js";
import * as C from "../value/complex.js";
import * as M from "../value/matrix.js";
import * as R from "../value/real.js";
import type { Instance } from "./instance.js";

const MAX_DENOMINATOR = 1000n;

/** A short fraction stays one, and any other number is rounded. */
function tidy(part: Expr): Expr {
  if (!R.isClosed(part) || (part.kind === "num" && part.d <= MAX_DENOMINATOR)) return part;
  const x = Number(R.numberOf(part).toPrecision(6));
  if (!Number.isFinite(x)) return part;
  return {
    ...R.decimal(Math.abs(x) < 1e-12 ? 0 : x),
    decimals:
      Math.abs(x) < 1e-12
        ? 0
        : x
            .toFixed(Math.max(0, 14 - Math.ceil(Math.log10(Math.abs(x) + 1))))
            .replace(/0+$/, "")
            .split(".")[1]?.length,
  };
}

function entryLatex({ re, im }: C.Complex, unit: string): string {
  const [x, y] = [tidy(re), tidy(im)];
  if (R.isZero(y)) return toLatex(x);
  const imaginary: Expr = y.kind === "num" && y.d !== 1n ? { kind: "mul", factors: [y, sym(unit)] } : mul(y, sym(unit));
  return toLatex(
    R.isZero(x) ? imaginary : x.kind === "num" ? { kind: "add", terms: [x, imaginary] } : add(x, imaginary),
  );
}

export function latexOf(value: M.Matrix, unit = "i"): string {
  if (M.isScalar(value)) return entryLatex(value.entries[0]!, unit);
  const rows = M.upTo(value.rows).map((i) =>
    M.upTo(value.columns)
      .map((j) => entryLatex(M.at(value, i, j), unit))
      .join(" & "),
  );
  return `\\begin{pmatrix} ${rows.join(" \\\\ ")} \\end{pmatrix}`;
}

const tuple = (parts: readonly string[]): string => (parts.length === 1 ? parts[0]! : `(${parts.join(", ")})`);

/** The law as the probability of each outcome, and the outcome at which a random side was taken. */
function spaceEntries(space: Space, instance: Instance, unit: string): [string, string][] {
  const normal = [...instance.claim.types].flatMap(([name, type]) =>
    type.normal ? [name.replace(/_[ijknt]$/, "_")] : [],
  );
  const names = [...space.variables.keys()].filter(
    (name) => !normal.some((stem) => name === stem || (stem.endsWith("_") && name.startsWith(stem))),
  );
  if (names.length === 0) return [];
  const valuesAt = (outcome: number): string => tuple(names.map((name) => latexOf(space.valueOf(name, outcome), unit)));
  const tableOf = (label: string): [string, string][] => {
    const outcomes = [...new Set(M.upTo(space.weights.length).map(valuesAt))];
    const masses = outcomes.map((values): [string, Expr] => [
      values,
      space.total(label, (outcome) => valuesAt(outcome) === values),
    ]);
    return masses.flatMap(([values, mass]) =>
      R.isZero(mass) ? [] : [[`${label === MAIN_LAW ? "P" : label}(${tuple(names)} = ${values})`, toLatex(mass)]],
    );
  };
  return [
    ...space.labels.flatMap(tableOf),
    ...(instance.usesOutcome ? [[tuple(names), valuesAt(space.observed)] as [string, string]] : []),
  ];
}

/** The real symbols as numbers, and all else in LaTeX. */
export function describeInstance(
  instance: Instance,
  unit: string,
): { at: Record<string, number>; functions: Record<string, string> } {
  const named = [...instance.values].filter(([name]) => !isOpenSize(sym(name)));
  const isNumber = (value: M.Matrix): boolean => M.isScalar(value) && C.isReal(value.entries[0]!);
  const formulas = [...instance.formulas].map(([name, { params, value }]) => [
    `${name}(${params.join(", ")})`,
    latexOf(value, unit),
  ]);
  const arrays = named.filter(([, value]) => !isNumber(value)).map(([name, value]) => [name, latexOf(value, unit)]);
  return {
    at: Object.fromEntries(
      named.filter(([, value]) => isNumber(value)).map(([name, value]) => [name, R.numberOf(value.entries[0]!.re)]),
    ),
    functions: Object.fromEntries([
      ...arrays,
      ...formulas,
      ...(instance.space ? spaceEntries(instance.space, instance, unit) : []),
    ]),
  };
}
