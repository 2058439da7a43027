// mathtools. Its paired delimiters are definitions, which `tex/definitions.ts` reads.
import type { Package } from "./table.js";

export const MATHTOOLS: Package = {
  names: ["mathtools"],
  assumed: "all",
  commands: {
    "cramped crampedclap crampedllap crampedrlap smashoperator mathmbox": ["-o m", "#1"],
    mathmakebox: ["-o -o m", "#1"],
    "clap llap rlap": "\\text{#1}",
    "adjustlimits delimsize noeqref": "",
    MoveEqLeft: ["-o", ""],
    ArrowBetweenLines: ["-s -o", ""],
    vdotswithin: ["m", ""],
    Aboxed: "#1",
    "splitfrac splitdfrac": "#1 #2",
    "vcentcolon ordinarycolon": ":",
    "Coloneqq colonequals": ":=",
    "Eqqcolon eqcolon equalscolon": "=:",
    xlongequal: ["-o m", "\\overset{#1}{=}"],
    "xRightarrow xLongrightarrow": ["-o -m", "\\implies"],
    "xLeftrightarrow xLongleftrightarrow": ["-o -m", "\\iff"],
    "xrightarrow xlongrightarrow": ["-o -m", "\\to"],
    given: "\\mid",
  },
};
