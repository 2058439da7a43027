// What MathJax and KaTeX add to LaTeX.
import type { Package } from "./table.js";

const COLOURS = "blue orange pink red green gray purple";

export const MATHJAX: Package = {
  names: [],
  assumed: "all",
  commands: {
    require: ["m", ""],
    bbox: ["-o m", "#1"],
    "class cssId style htmlClass htmlId htmlStyle htmlData": "#2",
    enclose: ["-m -o m", "#1"],
    "mathtip texttip": ["m m", "#1"],
    [COLOURS]: ["G{}", "#1"],
    infin: "\\infty",
    plusmn: "\\pm",
    sdot: "\\cdot",
    isin: "\\in",
    rarr: "\\to",
    "rArr Rarr": "\\implies",
    "lrArr hArr Harr Lrarr": "\\iff",
    lang: "\\langle",
    rang: "\\rangle",
    "reals Reals RR": "\\mathbb{R}",
    "natnums NN": "\\mathbb{N}",
    "Complex cnums CC": "\\mathbb{C}",
    ZZ: "\\mathbb{Z}",
  },
};
