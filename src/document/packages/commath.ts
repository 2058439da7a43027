// commath. The optional argument of a bracket is its size.
import type { Package } from "./table.js";

const derivative = (d: string): Package["commands"][string] => [
  "o m m",
  ([order]) => (order === undefined ? `\\frac{${d} #2}{${d} #3}` : `\\frac{${d}^{#1} #2}{${d} #3^{#1}}`),
];

export const COMMATH: Package = {
  names: ["commath"],
  assumed: "dif",
  commands: {
    dif: "\\mathrm{d}",
    "od tod dod": derivative("\\mathrm{d}"),
    "pd tpd dpd": derivative("\\partial"),
    del: ["-o m", "\\left(#1\\right)"],
    sbr: ["-o m", "\\left[#1\\right]"],
    "cbr set": ["-o m", "\\left\\{#1\\right\\}"],
    "abs envert": ["-o m", "\\left|#1\\right|"],
    "norm enVert": ["-o m", "\\left\\|#1\\right\\|"],
    eval: ["-o m", "\\left.#1\\right|"],
  },
};
