// IEEEtrantools.
import type { Package } from "./table.js";

export const IEEETRANTOOLS: Package = {
  names: ["IEEEtrantools"],
  assumed: "all",
  commands: {
    IEEEeqnarraymulticol: "#3",
    "IEEEyesnumber IEEEnonumber IEEEyessubnumber IEEEnosubnumber": ["-s", ""],
    "IEEEeqnarraynumspace IEEEQEDhere IEEEQEDhereeqn": "",
  },
};
