// The braket package.
import type { Package } from "./table.js";

export const BRAKET: Package = {
  names: ["braket"],
  assumed: "Bra Ket Braket Set",
  commands: {
    "bra Bra": "\\left\\langle #1\\right|",
    "ket Ket": "\\left|#1\\right\\rangle",
    "braket Braket": "\\left\\langle #1\\right\\rangle",
    "set Set": "\\left\\{#1\\right\\}",
  },
};
