// LaTeX itself and amsmath, and shorthands that mean the same to nearly every author.
import type { Package } from "./table.js";

export const KERNEL: Package = {
  names: [],
  assumed: "all",
  commands: {
    R: "\\mathbb{R}",
    N: "\\mathbb{N}",
    Z: "\\mathbb{Z}",
    E: "\\mathbb{E}",
    "Pr P": ["g", ([event]) => (event === undefined ? "\\mathbb{P}" : "\\mathbb{P}(#1)")],
    argmax: "\\arg\\max",
    argmin: "\\arg\\min",
    tg: "\\tan",
    "ctg cotg": "\\cot",
    arctg: "\\arctan",
    sen: "\\sin",
    "xspace noexpand unskip ignorespaces nonscript leavevmode noindent centering par global long boldmath unboldmath":
      "",
    "@empty empty null": "",
    bgroup: "{",
    egroup: "}",
    "begingroup endgroup": "",
    "@gobble": ["m", ""],
    "@firstofone detokenize unexpanded": "#1",
    "@firstoftwo": ["m m", "#1"],
    "@secondoftwo": "#2",
    mathchoice: ["m m m m", "#1"],
    texorpdfstring: ["m m", "#1"],
    "setlength addtolength setcounter addtocounter fontsize": ["m m", ""],
    "stepcounter refstepcounter mspace marginpar marginnote cline": ["m", ""],
    "selectfont medspace thickspace negmedspace negthickspace hfil nolinebreak footnotemark normalfont": "",
    "arraycolsep jot": ["", "\\kern"],
    "eqno leqno": ["", "\\qquad"],
    "eqref ref cref Cref autoref": ["-s m", "\\text{(reference)}"],
    "cite citep citet": ["-o -o m", "\\text{(reference)}"],
    "fbox framebox": ["-o -o m", "\\text{#1}"],
    makebox: ["-o -o m", "\\text{#1}"],
    parbox: ["-o -m m", "\\text{#1}"],
    scalebox: ["-m -o m", "\\text{#1}"],
    resizebox: ["-s -m -m m", "\\text{#1}"],
    "textsc textsl textmd": "\\text{#1}",
    multicolumn: "#3",
    "mathlarger mathsmaller mathinner mathpunct vcenter": "{#1}",
    // A currency's sign says nothing about the number.
    "textdollar texteuro textsterling mathdollar mathsterling yen textyen rupee": "\\euro",
    EUR: "#1",
    lparen: "(",
    rparen: ")",
    mleft: "\\left",
    mright: "\\right",
    sb: "_",
    sp: "^",
    "dotsi dotso": "\\dots",
    genfrac: [
      "m m m m m m",
      ([left, right, rule]) => {
        if (/^0/.test(rule!)) return left === "(" && right === ")" ? "\\binom{#5}{#6}" : "#1{#5\\atop#6}#2";
        return "#1\\frac{#5}{#6}#2";
      },
    ],
  },
};
