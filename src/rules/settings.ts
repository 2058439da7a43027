// What a config file says, apart from where it is kept.
import { RULES } from "./index.js";
import { LEVELS, type Level, type Mode } from "./rule.js";

export type Levels = Readonly<Record<string, Level>>;

const LISTS = ["paths", "macros", "ignore", "derivations", "notes"] as const;

export interface Settings extends Readonly<Record<(typeof LISTS)[number], readonly string[]>> {
  readonly rules: Levels;
  /** A later one outranks an earlier one, and all outrank `rules`. */
  readonly overrides: readonly { readonly files: readonly string[]; readonly rules: Levels }[];
  readonly baseline?: string;
}

/** Whether a pattern of the config file stands for the file in question. */
export type Matches = (pattern: string) => boolean;

function objectWith(value: unknown, keys: readonly string[], where: string, example: string): Record<string, unknown> {
  if (typeof value !== "object" || value === null || Array.isArray(value))
    throw new Error(`${where}expected an object, such as ${example}`);
  const unknown = Object.keys(value).find((key) => !keys.includes(key));
  const kind = keys.every((key) => RULES.has(key)) ? "rule" : "key";
  if (unknown !== undefined)
    throw new Error(`${where}unknown ${kind} "${unknown}"; the ${kind}s are ${keys.join(", ")}`);
  return value as Record<string, unknown>;
}

function list(value: unknown, name: string): string[] {
  const values = [value === undefined ? [] : value].flat();
  if (values.every((one) => typeof one === "string" && one !== "")) return values as string[];
  throw new Error(`${name} must be a list of paths`);
}

function levels(value: unknown, where: string): Levels {
  const written = Object.entries(objectWith(value, [...RULES.keys()], where, '{"near-miss": "off"}'));
  return Object.fromEntries(
    written.map(([rule, word]) => {
      // ESLint's spelling.
      const level = word === "warn" ? "warning" : LEVELS.find((one) => one === word);
      if (level) return [rule, level];
      throw new Error(`${where}"${rule}" must be "error", "warning" or "off", not ${JSON.stringify(word)}`);
    }),
  );
}

function overrides(value: unknown): Settings["overrides"] {
  const example = '{"files": ["drafts"], "rules": {"refuted": "warning"}}';
  if (!Array.isArray(value)) throw new Error(`"overrides" must be a list, such as [${example}]`);
  return value.map((entry, i) => {
    const where = `override ${i + 1}: `;
    const { files, rules } = objectWith(entry, ["files", "rules"], where, example);
    if (files === undefined || rules === undefined) throw new Error(`${where}it needs "files" and "rules"`);
    return { files: list(files, `${where}"files"`), rules: levels(rules, where) };
  });
}

export const SETTING_KEYS: readonly string[] = [...LISTS, "rules", "overrides", "baseline", "$schema"];

/** Throws an error that says what is wrong with the JSON of a config file. */
export function readSettings(json: unknown): Settings {
  const fields = objectWith(json, SETTING_KEYS, "", '{"paths": ["notes"]}');
  const { baseline } = fields;
  if (baseline !== undefined && (typeof baseline !== "string" || baseline === ""))
    throw new Error('"baseline" must be the path of a file');
  const lists = Object.fromEntries(LISTS.map((key) => [key, list(fields[key], `"${key}"`)]));
  const settings = {
    ...(lists as Record<(typeof LISTS)[number], string[]>),
    rules: fields.rules === undefined ? {} : levels(fields.rules, '"rules": '),
    overrides: fields.overrides === undefined ? [] : overrides(fields.overrides),
    ...(baseline && { baseline }),
  };
  const both = settings.notes.find((pattern) => settings.derivations.includes(pattern));
  if (both) throw new Error(`"${both}" is in both "derivations" and "notes"`);
  return settings;
}

export function levelIn({ rules, overrides }: Settings, rule: string, matches: Matches): Level | undefined {
  return overrides.findLast((one) => one.rules[rule] && one.files.some(matches))?.rules[rule] ?? rules[rule];
}

/** How much of a path a pattern spells out before its first wildcard. */
const specificity = (pattern: string): number =>
  pattern.replace(/^\.\/?/, "").replace(/[*?{[].*/, "").length + pattern.length / 1000;

/** Where both lists have a file, the more specific pattern decides. */
export function modeIn({ derivations, notes }: Settings, matches: Matches): Mode | undefined {
  const [asDerivation, asNote] = [derivations, notes].map((patterns) =>
    Math.max(-1, ...patterns.filter(matches).map(specificity)),
  ) as [number, number];
  if (asDerivation < 0 && asNote < 0) return undefined;
  return asDerivation > asNote ? "check" : "audit";
}
