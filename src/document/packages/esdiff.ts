// esdiff and diffcoeff, whose plain forms agree.
import type { Package } from "./table.js";

function derivative(d: string): Package["commands"][string] {
  return [
    "o m m",
    ([order, , list]) => {
      const variables = list!.includes(",")
        ? list!.split(",")
        : (/^(?:\{[^{}]*\}){2,}$/.test(list!) && list!.match(/[^{}]+/g)) || [];
      if (variables.length > 1 && order === undefined)
        return `\\frac{${d}^{${variables.length}} #2}{${variables.map((name) => `${d} ${name}`).join(" ")}}`;
      const power = order === undefined ? "" : "^{#1}";
      return `\\frac{${d}${power} #2}{${d} #3${power}}`;
    },
  ];
}

export const ESDIFF: Package = {
  names: ["esdiff", "diffcoeff"],
  assumed: "diffp",
  commands: { diff: derivative("\\mathrm{d}"), diffp: derivative("\\partial"), dl: "\\mathrm{d}" },
};
