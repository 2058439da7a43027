import { describe, expect, it } from "vitest";
import { habitsOf } from "../../src/audit/skeleton/habits.js";
import { readSkeleton } from "../../src/audit/skeleton/read.js";
import { OMISSION, OPAQUE, ROUGH, subterms } from "../../src/audit/skeleton/term.js";
import { EMPTY_CONTEXT } from "../../src/context/context.js";
import { spell } from "../../src/parse/tokens/token.js";
import { tokenize } from "../../src/parse/tokens/tokenize.js";

const tex = String.raw;

function read(source, flipped = undefined) {
  const tokens = tokenize(source, EMPTY_CONTEXT);
  return readSkeleton(tokens, { source, spelling: spell(tokens), habits: habitsOf([tokens]), flipped, met: new Set() });
}

const pieces = (source) => subterms(read(source)).map(({ from, to }) => source.slice(from, to));

describe("a skeleton", () => {
  it.each([
    ["12,500", "12500"],
    ["0{,}125", "0.125"],
    ["1.5e3", tex`1.5 \cdot 1000`],
    [tex`3 \text{ m} + 4 \text{ m}`, "3 + 4"],
    [tex`\sum_{i=1}^n -y_i`, tex`\sum_{i=1}^n (-y_i)`],
    [tex`\vec{\nabla} f`, tex`\nabla f`],
    [tex`\frac{d!}{d^n}`, "d! / d^n"],
    [tex`\int_0^1 F \cdot dx`, tex`\int_0^1 F \, dx`],
    [tex`\frac{\partial}{\partial s} (q - s)^\top W`, tex`\frac{\partial}{\partial s} ((q - s)^\top W)`],
  ])("of %s is that of %s", (one, other) => expect(read(one).key).toBe(read(other).key));

  it("has the other reading of a comma too", () => expect(read("1,250", "thousands").key).toBe("1.25"));

  it.each([
    [tex`\begin{cases} 2x & \text{if } x > 0 \\ 0 & \text{otherwise} \end{cases}`, "2x"],
    [tex`\{ a + b \mid a \in A \}`, "a + b"],
    [tex`(f \circ 2g)(x)`, "2g"],
    [tex`\bigcup_{i=1}^n A_i \setminus B`, "A_i"],
    [tex`[A + C, B]`, "A + C"],
    [tex`[2u \quad 3v]`, "3v"],
    [tex`(A B)_{ij}`, "j"],
    [tex`\gcd(2m, n)`, "2m"],
    [
      tex`\begin{pmatrix} a_1 & \cdots & 2 a_n \\ \vdots & \ddots & \vdots \\ b_1 & \cdots & b_n \end{pmatrix}`,
      "2 a_n",
    ],
  ])("of %s keeps the part %s, and confirms nothing", (source, part) => {
    expect(pieces(source)).toContain(part);
    expect(read(source).allTraits & (OPAQUE | ROUGH)).toBe(ROUGH);
  });

  it("tells sets apart by their signs", () => expect(read(tex`A \cup B`).key).not.toBe(read(tex`A \cap B`).key));

  it("marks the entries that dots leave out", () => {
    expect(read(tex`(x_1, \dots, x_n)`).parts.map(({ traits }) => Boolean(traits & OMISSION))).toEqual([
      false,
      true,
      false,
    ]);
  });

  it.each([tex`\mystery x`, tex`A \cup`, "f(x"])("sets %s aside", (source) =>
    expect(read(source).allTraits & OPAQUE).toBe(OPAQUE),
  );
});
