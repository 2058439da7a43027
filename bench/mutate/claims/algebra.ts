// Identities and inequalities, many of which hold only on a part of their domain.
import { all, type Dice, equal, type Family, type Point, range, type Truth } from "./family.js";
import { ROUGH, randomTerm, SINGULAR, SMOOTH } from "./terms.js";

const tex = String.raw;
const { abs, floor, max, min, sqrt } = Math;
const ln = (x: number): number => (x > 0 ? Math.log(x) : Number.NaN);

type Rule = [latex: (u: string, v: string) => string, sides: (u: number, v: number) => [number, number]];

const RULES: readonly Rule[] = [
  [(u) => tex`\sqrt{(${u})^2} = ${u}`, (u) => [abs(u), u]],
  [
    (u, v) => tex`\sqrt{(${u}) \cdot (${v})} = \sqrt{${u}} \cdot \sqrt{${v}}`,
    (u, v) => [sqrt(u * v), sqrt(u) * sqrt(v)],
  ],
  [(u) => tex`\ln\left((${u})^2\right) = 2\ln(${u})`, (u) => [ln(u * u), 2 * ln(u)]],
  [
    (u, v) => tex`\left|${u} + ${v}\right| = \left|${u}\right| + \left|${v}\right|`,
    (u, v) => [abs(u + v), abs(u) + abs(v)],
  ],
  [
    (u, v) => tex`\lfloor ${u} + ${v} \rfloor = \lfloor ${u} \rfloor + \lfloor ${v} \rfloor`,
    (u, v) => [floor(u + v), floor(u) + floor(v)],
  ],
  [(u, v) => tex`\max(${u}, ${v}) + \min(${u}, ${v}) = ${u} + ${v}`, (u, v) => [max(u, v) + min(u, v), u + v]],
  [(u, v) => tex`\max(${u}, ${v}) = ${u}`, (u, v) => [max(u, v), u]],
  [(u) => tex`\arctan(\tan(${u})) = ${u}`, (u) => [Math.atan(Math.tan(u)), u]],
  [
    (u, v) => tex`(${u} + ${v})^2 = (${u})^2 + 2 \cdot (${u}) \cdot (${v}) + (${v})^2`,
    (u, v) => [(u + v) ** 2, u * u + 2 * u * v + v * v],
  ],
];

function randomInterval(dice: Dice): { directive: string; points: number[]; has: (x: number) => boolean } {
  const a = dice.pick([-3, -1, 0, 1, 2]);
  const b = a + dice.pick([1, 1, 2, 6]);
  const points = range(400).map((i) => a + ((b - a) * (i + Math.SQRT1_2)) / 400);
  return { directive: `assume ${a} < x < ${b}`, points, has: (x) => x > a && x < b };
}

/** A claim in x. At a whole number a pole or a rounded argument may decide, so the judge keeps quiet there. */
function pointwise(dice: Dice, step: string, truthAt: (x: number) => Truth): ReturnType<Family> {
  const { directive, points, has } = randomInterval(dice);
  const truths = points.map(truthAt);
  const failures = truths.filter((truth) => truth === false).length;
  const at = ({ x }: Point): Truth =>
    x === undefined ? all(truths) : has(x) ? (Number(x.toFixed(8)) === x || undefined) && truthAt(x) : true;
  return { directives: [directive], step, truth: failures === 1 ? undefined : all(truths), truthAt: at };
}

export const identity: Family = (dice) => {
  const [latex, sides] = dice.pick(RULES);
  const [u, v] = [2, 1].map((depth) => randomTerm(dice, depth, [...SMOOTH, ...ROUGH, ...SINGULAR]));
  return pointwise(dice, latex(u!.latex("x"), v!.latex("x")), (x) => equal(...sides(u!.at(x), v!.at(x))));
};

export const inequality: Family = (dice) => {
  const [u, v] = [2, 2].map((depth) => randomTerm(dice, depth, [...SMOOTH, ...ROUGH]));
  const [c, isStrict] = [dice.pick([0, 1, 2]), dice.uniform() < 0.5];
  return pointwise(dice, `${u!.latex("x")} ${isStrict ? "<" : "\\le"} ${v!.latex("x")} + ${c}`, (x) => {
    const slack = v!.at(x) + c - u!.at(x);
    return abs(slack) < 1e-9 ? undefined : slack > 0;
  });
};
