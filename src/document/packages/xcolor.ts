// xcolor, and the other packages that only highlight a part of a formula.
import type { Package } from "./table.js";

export const XCOLOR: Package = {
  names: ["xcolor"],
  assumed: "all",
  commands: {
    mathcolor: ["-o -m m", "#1"],
    colorbox: ["-o -m m", "\\text{#1}"],
    fcolorbox: ["-o -m -m m", "\\text{#1}"],
    normalcolor: "",
    "tcbhighmath tcboxmath": ["-o m", "#1"],
    "eqnmark eqnmarkbox": ["-o -m m", "#1"],
    tikzmarknode: ["-o -m m", "#1"],
    "tikzmark cellcolor rowcolor": ["-o -m", ""],
  },
};
