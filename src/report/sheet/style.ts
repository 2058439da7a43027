import { CORRECTED_COLOR, PRINTED_COLOR } from "./highlight.js";

export const STYLE = `
:root { --ink: #1c2026; --muted: #59616b; --rule: #d9dde2; --good: #0b6e37; --bad: #b3141f; --accent: #1d4f91;
  --good-wash: #e1f4e7; --sans: system-ui, "Segoe UI", Helvetica, Arial, sans-serif; }
* { box-sizing: border-box; print-color-adjust: exact; }
body { margin: 0; color: var(--ink); background: #fff; font: 18px/1.45 KaTeX_Main, Georgia, serif; text-size-adjust: 100%; }
main { max-width: 58rem; margin: 0 auto; padding: 2rem 1.5rem 4rem; overflow-wrap: break-word; }
h1 { font-size: 2em; line-height: 1.15; margin: 0 0 .4em; }
h2 { font-size: 1.4em; line-height: 1.2; margin: 1.7em 0 .3em; padding-bottom: .2em; border-bottom: 2px solid var(--ink); }
h3 { font-size: 1.15em; margin: 1.4em 0 .4em; }
h2, h3 { break-after: avoid; }
p { margin: .35em 0; }
code { font-size: .8em; overflow-wrap: anywhere; }
.katex { font-size: 1em; }
.aside { color: var(--muted); font-size: .85em; }
nav { display: flex; flex-wrap: wrap; gap: .2em 1.2em; margin-top: .8em; font: .75em/1.6 var(--sans); }
nav a { color: var(--accent); }

.card { margin: .9em 0; padding: .6em .9em; border: 1px solid var(--rule); border-radius: 6px; break-inside: avoid; }
.card.failed { border: 2px solid var(--bad); }
.card header { display: flex; flex-wrap: wrap; gap: .2em 1em; justify-content: space-between; align-items: baseline; }
.card h3, .card h4 { margin: 0; font-size: 1em; }
.badge { padding: .1em .6em; border-radius: 1em; font: 600 .7em/1.6 var(--sans); white-space: nowrap; }
.badge.verified { color: var(--good); background: var(--good-wash); }
.badge.neutral { color: var(--muted); background: #eef0f3; }
.badge.failed { color: #fff; background: var(--bad); }

.formula { margin: .3em 0; padding: .25em 2px; overflow: auto hidden; font-size: 1.05em; }
.formula > div { padding-left: 1.5em; text-indent: -1.5em; }
.formula > .link { margin-left: 1em; }
.formula .base { margin: .2em 0; }
.list { display: flex; align-items: baseline; gap: 0 .8em; margin: .35em 0; }
.list ul { display: flex; flex-wrap: wrap; align-items: baseline; gap: 0 2.2em; flex: 1;
  min-width: 0; margin: 0; padding: 0; list-style: none; overflow: auto hidden; }
.list li { padding: .12em 2px .12em 1.5em; text-indent: -1.5em; }
main > .list { display: block; margin: .8em 0; }
main > .list > span { font-weight: bold; }
main > .list ul { padding-left: .9em; }
.card > p, .steps p, .formula, .list ul { position: relative; }
.card > p, .steps p { overflow: auto hidden; padding: .1em 0; }

.pair { display: flex; flex-wrap: wrap; gap: .3em 1.5em; margin: .4em 0; font-size: .9em; }
.pair figure { flex: 1 1 40%; min-width: min-content; margin: 0; }
figcaption { color: var(--muted); font: .75em/1.5 var(--sans); }
.katex-html [style*="color:${PRINTED_COLOR}"] { color: var(--bad) !important; background: #e0102020; }
.katex-html [style*="color:${CORRECTED_COLOR}"] { color: var(--good) !important; background: #00a04028; }
.katex-html [style*="color:"] [style*="color:"] { background: none; }

summary { padding: .4em 0; cursor: pointer; }
.steps { margin: 0 0 1em; padding: 0; list-style: none; font-size: .9em; }
.steps > li { display: grid; grid-template-columns: 8.5em minmax(0, 1fr); gap: 0 .8em; padding: .4em 0;
  border-top: 1px solid var(--rule); break-inside: avoid; }
.stages summary { padding: 0; color: var(--muted); font: .8em/1.6 var(--sans); }
.stages ol { margin: 0; padding-left: 1.6em; font-size: .9em; }
.stages .aside { margin: .3em 0 0; }
.margin { display: flex; flex-direction: column; align-items: start; gap: .2em; padding-top: .6em; }
.margin span + span { color: var(--muted); font: .7em/1.6 var(--sans); padding-left: .6em; }
.plot { margin: .4em 0; max-width: 360px; }
.plot svg { display: block; width: 100%; font: 11px var(--sans); fill: var(--muted); }
.plot path { fill: none; stroke: var(--muted); stroke-linecap: round; }
.plot .left { color: var(--accent); stroke: currentColor; stroke-width: 2; }
.plot .right { color: #b45309; stroke: currentColor; stroke-width: 2; stroke-dasharray: 5 4; }
.plot .witness { stroke-dasharray: 1 3; }

@media screen and (max-width: 700px) {
  body { font-size: 16px; }
  main { padding: 1rem .7rem 3rem; }
  .card { padding: .5em .6em; }
  /* A shadow at the edge says that a formula scrolls; the white layer covers it once the end is in view. */
  .formula { font-size: .95em; background: linear-gradient(to left, #fff 40%, #fff0) right / 3em 100% no-repeat local,
    linear-gradient(to left, #0003, #0000) right / .8em 100% no-repeat scroll; }
  .formula > div { padding-left: .7em; text-indent: -.7em; }
  .formula > .link { margin-left: .7em; }
  .list, .steps > li { display: block; }
  .pair figure { flex-basis: 100%; min-width: 0; }
  .margin { flex-direction: row; align-items: baseline; }
}
@page { margin: 16mm; }
@media print {
  body { font-size: 10pt; }
  main { max-width: none; padding: 0; }
  nav, details:not([open]), .audit:not(:has(details[open])) { display: none; }
  .formula, .list ul, .card > p { overflow: visible; }
  #errata { break-before: page; }
}
`;
