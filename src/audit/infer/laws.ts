// Laws and densities that the text names in words or by convention.

import { isDeclared, isRandom, measureNamed } from "../../parse/known.js";
import { joinName } from "../../parse/names.js";
import { spell, splitAtCommas } from "../../parse/tokens/token.js";
import { MARK } from "../text/sentences.js";
import { measureIn } from "./brownian.js";
import type { Statement } from "./statement.js";
import { accentOf, type Use, usesIn } from "./written.js";

const VALUE = String.raw`(${MARK}|-?\d+(?:\.\d+)?)`;
const FAMILY = "standard normal|log-?normal|normal|Gaussian|exponential|Poisson|Bernoulli|binomial|gamma|beta|uniform";
const LAW = new RegExp(
  `(${MARK}) (?:is|has|have|be|follows?|following|:) (?:(?:an?|the|random variable|following|with) ){0,4}(${FAMILY})(?:ly)?\\b(?! (?:process|c\\.?d\\.?f|p\\.?d\\.?f|density|quantile|(?:cumulative )?distribution function))((?:(?! (?:is|has) ).){0,120})`,
  "gi",
);
const DENSITY = new RegExp(
  `(?:p\\.?d\\.?f\\.?|density(?: function)?) (?:of|for) (${MARK})(?: (?:on|under) (?:\\w+ ){0,3}${MARK})? is (?:given by )?(${MARK})`,
  "g",
);

/** The parameters in the order that `assume` takes them, with undefined for one that the words do not give. */
function parametersOf(family: string, words: string, statement: Statement): (string | undefined)[] {
  const named = (noun: string, wrap = (latex: string): string => latex): string | undefined => {
    const piece = new RegExp(`\\b(?:${noun})(?: parameter)? (?:of )?${VALUE}`).exec(words)?.[1];
    return piece && wrap(statement.latex(piece).replace(/[=>].*/, ""));
  };
  const inverse = (latex: string): string => `\\frac{1}{${latex}}`;
  const tuple = new RegExp(`^ (?:(?:distributed |distribution )?on )?(${MARK})`).exec(words)?.[1];
  const listed = tuple && /^[([](.*)[)\]]$/.exec(statement.latex(tuple))?.[1];
  if (family === "standardnormal") return ["0", "1"];
  if (listed) return [listed];
  if (family === "normal" || family === "gaussian")
    return [named("mean"), named("variance") ?? named("standard deviation|SD", (sd) => `(${sd})^2`)];
  if (family === "exponential") return [named("rate|parameter|intensity") ?? named("mean", inverse)];
  if (family === "gamma") return [named("shape"), named("rate") ?? named("scale", inverse)];
  if (family === "poisson" || family === "bernoulli") return [named("mean|rate|parameter|probability")];
  return family === "binomial" || family === "beta" ? [named("parameters"), named("and")] : [undefined];
}

/** `f_\tau(t) = \lambda e^{-\lambda t}` gives the rate of a time that was only called exponential. */
function rateInDensity(statement: Statement): string | undefined {
  const rates = statement.sentence.formulas.map(
    (formula) => /=(.{1,12}?) ?e\^\{-\1 ?[a-z]\}/.exec(statement.latex(formula))?.[1],
  );
  return rates.find(Boolean);
}

export function learnLaws(statement: Statement): void {
  for (const [, subject, written, rest] of statement.matches(LAW)) {
    const family = written!.toLowerCase().replace(/\W/g, "");
    const stated = parametersOf(family, rest!, statement);
    const params = family === "exponential" ? [stated[0] ?? rateInDensity(statement)] : stated;
    if (params.includes(undefined)) continue;
    const law = `\\mathrm{${family.replace("standard", "")}}(${params.join(", ")})`;
    statement.infer(`assume ${statement.latex(subject!)} \\sim ${law}`, statement.formulas(subject)[0]);
  }
}

function declareDensity(statement: Statement, use: Use, of: string, measure: string | undefined): void {
  const count = splitAtCommas(use.bracket ?? []).length;
  const head = `${joinName(use)}(${["x", "y", "z"].slice(0, count).join(", ")})`;
  const text = `density ${head} of ${of}${measure ? ` under ${measure}` : ""}`;
  const belief = statement.memory.consider(text, statement.spanOf(statement.sentence.formulas[0]!));
  const [density] = belief?.adds.densities.values() ?? [];
  const isContinuous = (name: string): boolean =>
    !/bernoulli|binomial|poisson|geometric/.test(statement.context.laws.get(name)?.family ?? "");
  if (belief && density?.of.every((e) => isRandom(e, statement.context)) && [...belief.mentions].every(isContinuous))
    statement.memory.accept(belief);
}

/** "The density of X is f(x) = ...", and `f_X(x)` for an X whose law is known. */
export function learnDensities(statement: Statement): void {
  const { context } = statement;
  if (context.laws.size + context.brownians.size === 0) return;
  for (const [words, subject, formula] of statement.matches(DENSITY)) {
    const [head] = usesIn(statement.tokens(statement.formulas(formula)[0]!), context);
    if (!head?.bracket || /\\mathbb|P/.test(head.base) || head.subscript.length > 0) continue;
    const byAccent = [...context.measures.keys()].find(
      (name) => accentOf(name) && accentOf(name) === accentOf(head.name),
    );
    const named = measureIn(words, statement);
    declareDensity(statement, head, statement.latex(subject!), (named && measureNamed(context, named)) ?? byAccent);
  }
  for (const use of statement.uses) {
    if (
      !/^(?:\\\w+\{)?[fp]\}?$/.test(use.base) ||
      !use.bracket ||
      use.subscript.length === 0 ||
      use.label ||
      use.primes
    )
      continue;
    const measure = [...context.measures.keys()].find((name) => accentOf(name) === accentOf(use.name));
    if (!isDeclared(statement.context, use.name) && (measure || !accentOf(use.name)))
      declareDensity(statement, use, `(${spell(use.subscript)})`, measure);
  }
}
