import { describe, expect, it } from "vitest";
import { check } from "../../src/index.js";

const tex = String.raw;
const steps = (latex) => check(`$$${latex}$$`).steps;
const verdicts = (latex) => steps(latex).map(({ verdict }) => (verdict === "tested" ? "proved" : verdict));

describe("numbers as people write them", () => {
  it.each([
    [tex`\frac{3}{8} = 0{,}375`, tex`\frac{3}{8} = 0{,}357`],
    [tex`\frac{9}{8} = 1{,}125`, tex`\frac{9}{8} = 1{,}152`],
    [tex`\frac{9}{8} = 1,125`, tex`\frac{9}{8} = 1,25`],
    [tex`900 + 225 = 1{,}125`, tex`900 + 250 = 1{,}125`],
    [tex`0,7 \cdot 3 = 2,1`, tex`0,7 \cdot 3 = 2,4`],
    [tex`\frac{4,5}{1,5} = 3`, tex`\frac{4,5}{1,5} = 4`],
    [tex`(1,2)^2 = 1,44`, tex`(1,2)^2 = 1,54`],
    [tex`2(0,5 + x) - 0,25 = 2x + 0,75`, tex`2(0,5 + x) - 0,25 = 2x + 0,25`],
    [tex`2 \cdot 1,234,567.5 = 2\,469\,135`, tex`2 \cdot 1,234,567.5 = 2\,469\,134`],
    [tex`1.200.000 / 4 = 300.000`, tex`1.200.000 / 4 = 400.000`],
    [tex`1.250{,}5 \cdot 2 = 2501`, tex`1.250{,}5 \cdot 2 = 2500`],
    [tex`12'500 \cdot 2 = 25'000`, tex`12'500 \cdot 2 = 24'000`],
    [tex`2 \cdot 1.9e18 = 3.8e18`, tex`2 \cdot 1.9e18 = 3.8e17`],
    [tex`\frac{1}{400} = 2.5\mathrm{e}{-3}`, tex`\frac{1}{400} = 2.5E-4`],
    [tex`e + e - 1 = 2e-1`, tex`e + e - 2 = 2e-1`],
    [tex`15\% \cdot 80 = 12`, tex`15\% \cdot 80 = 15`],
    [tex`\frac{3}{8} \times 100 = 37.5\%`, tex`\frac{3}{8} \times 100 = 35.7\%`],
    [tex`\$1,200 + \$35.50 = \$1,235.50`, tex`\$1,200 + \$35.50 = \$1,253.50`],
    ["3 \\times 2,50 € = 7,50 €", "3 \\times 2,50 € = 7,80 €"],
    [tex`3\text{ m} + 4\text{ m} = 7\text{ m}`, tex`3\text{ m} + 4\text{ m} = 8\text{ m}`],
    [tex`\frac{150\text{ km}}{2\text{ h}} = 75\text{ km/h}`, tex`\frac{150\text{ km}}{2\text{ h}} = 70\text{ km/h}`],
    [
      tex`(2\,\mathrm{kg})(3\,\mathrm{m/s^2}) = 6\,\mathrm{N}`,
      tex`(2\,\mathrm{kg})(3\,\mathrm{m/s^2}) = 5\,\mathrm{N}`,
    ],
    [tex`2.5\text{ km} = 2500\text{ m}`, tex`2.5\text{ km} = 2.5\text{ m}`],
    [tex`1\text{ m} + 20\text{ cm} = 120\text{ cm}`, tex`1\text{ m} + 20\text{ cm} = 21\text{ cm}`],
    [
      tex`\SI{3}{\metre\squared} = \SI{3e4}{\centi\metre\squared}`,
      tex`\SI{3}{\metre\squared} = \SI{300}{\centi\metre\squared}`,
    ],
    [tex`\num{1,125} \cdot 8 = 9`, tex`\num{1,125} \cdot 8 = 9000`],
  ])("confirms %s, and refutes its twin", (right, wrong) => {
    expect([verdicts(right), verdicts(wrong)]).toEqual([["proved"], ["refuted"]]);
  });

  it("converts units whose ratio is no power of ten, and allows for rounding there", () => {
    expect(verdicts(tex`2\text{ h} = 120\text{ min}`)).toEqual(["proved"]);
    expect(verdicts(tex`100\text{ km/h} = 28\text{ m/s}`)).toEqual(["unchecked"]);
  });

  it("refutes nothing where a comma may part two equations", () => {
    expect(verdicts("1+1=2,2+2=4")).not.toContain("refuted");
    expect(verdicts(tex`\frac{4}{2} = 0,5 \cdot 4 = 2`)).toEqual(["proved", "proved"]);
  });

  it("proves nothing of quantities of different kinds", () => {
    expect(steps(tex`3\text{ m} \cdot 4\text{ m} = 12\text{ m}`)[0]).toMatchObject({
      verdict: "unchecked",
      reason: expect.stringContaining("different kinds"),
    });
  });

  it.each([
    [tex`\max(2,7) = 7`, ["7"]],
    [tex`x+x=2x,2y=y+y`, ["2x", "y+y"]],
    [tex`x^0=1,0<x<1`, ["1"]],
  ])("keeps the commas of %s as separators", (latex, sides) => {
    expect(steps(latex).map(({ rhs, verdict }) => [rhs, verdict])).toEqual(sides.map((rhs) => [rhs, "proved"]));
  });
});
