import type { Context, Law } from "../../context/context.js";
import { ParseError } from "../error.js";
import { likeliest, readAlone } from "../sides.js";
import {
  argumentOf,
  isGroup,
  rangeOf,
  spell,
  splitAtCommas,
  type Token,
  type Tokens,
  wordSet,
} from "../tokens/token.js";
import { declare, nameIn } from "./declare.js";
import { withNormalVector } from "./types.js";

/** Each family with its number of parameters and its spellings, in lower case and without fonts. */
const FAMILIES: readonly (readonly [family: string, arity: number, spellings: string])[] = [
  ["normal", 2, "n norm gaussian"],
  ["lognormal", 2, "ln lnn logn lognorm lnnormal"],
  ["uniform", 2, "u unif uni"],
  ["exponential", 1, "exp expo expon e"],
  ["gamma", 2, "gam ga"],
  ["beta", 2, "bet be"],
  ["bernoulli", 1, "bern ber be"],
  ["binomial", 2, "bin binom b"],
  ["poisson", 1, "pois poiss poi po p"],
  ["geometric", 1, "geom geo"],
  ["chisquared", 1, "chi2 chisq"],
  ["student", 1, "t"],
  ["laplace", 2, "lap"],
  ["cauchy", 2, ""],
  ["negativebinomial", 2, "nb negbin"],
  ["weibull", 2, ""],
  ["pareto", 2, ""],
];

export function lawIn(tokens: Tokens, sign: Token, context: Context): Law {
  const last = tokens.at(-1);
  const holder = isGroup(last, "(", "[") ? last : tokens.find(({ text }) => text === "_");
  const around = rangeOf(tokens, sign);
  if (!holder) throw new ParseError("a law needs its parameters, as in `N(0, 1)`", around);
  const parts = splitAtCommas(holder.items ?? argumentOf(holder));
  const written = spell(tokens.filter((token) => token !== holder));
  const word = written.replace(/\\(math[a-z]+|text)|[^A-Za-z\d]/g, "").toLowerCase();
  const named = FAMILIES.filter(
    ([family, , spellings]) => word !== "" && (word === family || wordSet(spellings).has(word)),
  );
  const [family] = named.find(([, arity]) => arity === parts.length) ?? [];
  if (named.length === 0) throw new ParseError(`no law is named \`${written}\``, around);
  if (!family)
    throw new ParseError(
      `the ${named[0]![0]} law takes ${named[0]![1] === 1 ? "one parameter" : "two parameters"}`,
      holder,
    );
  return {
    family,
    params: parts.map((part) => likeliest(readAlone({ tokens: part, around }, context, { declaring: true }))),
  };
}

/** `X, Y \sim N(0, 1)`. */
export function withLaw(tokens: Tokens, context: Context, measure?: string): Context {
  const at = tokens.findIndex(({ text }) => text === "\\sim");
  const law = lawIn(tokens.slice(at + 1), tokens[at]!, context);
  const names = splitAtCommas(tokens.slice(0, at));
  const counted = names.some((part) => spell(part) === "\\dots") ? [`${spell(names[0]!.slice(0, 1))}_i`] : undefined;
  return (counted ?? names.map((part) => nameIn(part, context, tokens[at]!))).reduce(
    (result, name) =>
      (law.family === "normal" && withNormalVector(result, name, law.params)) ||
      declare(result, "laws", name, measure ? { ...law, measure } : law),
    context,
  );
}
