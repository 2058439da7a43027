// The derivative package. A star puts the function after the fraction.
import type { Package } from "./table.js";

function derivative(d: string): Package["commands"][string] {
  return [
    "s o m -t/ m",
    ([star, options = "", , list]) => {
      const given = /order\s*=\s*(?:\{([^{}]*)\}|([^,]*))/.exec(options);
      const orders = (given?.[1] ?? given?.[2] ?? (options.includes("=") ? "" : options)).split(",");
      const variables = list!.split(",").map((name, i) => ({ name, order: orders[i]?.trim() || "1" }));
      const all = variables.map(({ order }) => order);
      const total = all.every((order) => /^\d+$/.test(order))
        ? `${all.reduce((sum, n) => sum + Number(n), 0)}`
        : all.join("+");
      const power = (order: string): string => (order === "1" ? "" : `^{${order}}`);
      const below = variables.map(({ name, order }) => `${d} ${name}${power(order)}`).join(" ");
      return star === "\\BooleanTrue"
        ? `\\frac{${d}${power(total)}}{${below}} #3`
        : `\\frac{${d}${power(total)} #3}{${below}}`;
    },
  ];
}

export const DERIVATIVE: Package = {
  names: ["derivative"],
  assumed: "odv odif",
  commands: {
    odv: derivative("\\mathrm{d}"),
    pdv: derivative("\\partial"),
    odif: [
      "-s m",
      ([list]) =>
        list!
          .split(",")
          .map((name) => `\\,\\mathrm{d}${name}`)
          .join(""),
    ],
  },
};
