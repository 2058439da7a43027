// Beamer's overlays. A formula is read as its last slide shows it.
import type { Package } from "./table.js";

const OVERLAYS = /\\(?:only|alt|temporal)\s*<([^<>]*)>/g;

/** Whether what has these overlays, such as `2-4,6`, is on the last slide that the formula names. */
function isOnLastSlide(overlays: string | undefined, formula: string): boolean {
  const all = Array.from(formula.matchAll(OVERLAYS), ([, found]) => found!);
  const slides = overlays?.split("|").find((part) => !/^\s*(?:handout|trans|article):/.test(part));
  if (slides === undefined) return true;
  const last =
    all
      .join(" ")
      .match(/\d+/g)
      ?.reduce((most, digits) => Math.max(most, Number(digits)), 1) ?? 1;
  return slides.split(",").some((range) => {
    const [, from, dash, to] = /(\d*)\s*(-?)\s*(\d*)\s*$/.exec(range)!;
    if (!from && !dash) return !range.includes("+") || all.filter((one) => /\+\s*$/.test(one)).length === 1;
    return dash ? !to || Number(to) >= last : Number(from) === last;
  });
}

export const BEAMER: Package = {
  names: ["beamer"],
  assumed: "all",
  commands: {
    pause: ["o", ([step]) => (step === undefined || /^\d+$/.test(step) ? "" : "[#1]")],
    "uncover visible alert structure action": ["-d<> m", "#1"],
    onslide: ["-s -t+ -d<> G{}", "#1"],
    invisible: ["d<> m", ([overlays]) => (overlays === undefined || overlays.endsWith("-") ? "" : "#2")],
    only: ["d<> m", ([overlays], formula) => (isOnLastSlide(overlays, formula()) ? "#2" : "")],
    alt: ["d<> m m", ([overlays], formula) => (isOnLastSlide(overlays, formula()) ? "#2" : "#3")],
    temporal: ["d<> m m m", ([overlays], formula) => (isOnLastSlide(overlays, formula()) ? "#3" : "#4")],
  },
};
