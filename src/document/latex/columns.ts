// The columns of a table that are in maths mode, as in `>{$}c<{$}`.
import { readArguments } from "../tex/arguments.js";
import { columnType } from "../tex/definitions.js";
import { spellTokens } from "../tex/input.js";
import { lexText, type SourceInput, type SourceToken } from "../tex/source.js";

/** With the signature that gives their columns. */
const TABLES: ReadonlyMap<string, string> = new Map([
  ["tabular", "-o m"],
  ["longtable", "-o m"],
  ["tabular*", "-m -o m"],
  ["tabularx", "-m -o m"],
]);

const MAX_COLUMNS = 100;

/** For each column, whether it is. `definitionOf` gives the author's own types of column. */
function mathColumns(specification: string, definitionOf: (name: string) => string | undefined): boolean[] {
  const tokens = lexText(specification).map(({ text }) => text);
  const group = (): string[] => {
    let depth = 0;
    const end = tokens.findIndex((text) => {
      depth += Number(text === "{") - Number(text === "}");
      return depth <= 0;
    });
    const taken = tokens.splice(0, end + 1 || tokens.length);
    return taken[0] === "{" ? taken.slice(1, -1) : taken;
  };
  const columns: boolean[] = [];
  let opens = false;
  for (let steps = 0; tokens.length > 0 && tokens.length < 5000 && steps < 10 * MAX_COLUMNS; steps++) {
    const [letter = ""] = tokens[0] === "{" ? group().slice(0, 0) : tokens.splice(0, 1);
    const own = definitionOf(columnType(letter));
    if (letter === "*") {
      const [count, repeated] = [Math.min(Number(group().join("")) || 0, MAX_COLUMNS), group()];
      tokens.unshift(...Array.from({ length: repeated.length < 200 ? count : 0 }, () => repeated).flat());
    } else if (letter === ">") opens ||= group().some((text) => text === "$" || text === "\\(");
    else if (/^[<@!]$/.test(letter)) group();
    else if (own) tokens.unshift(...lexText(own).map(({ text }) => text));
    else if (/^[A-Za-z]$/.test(letter)) {
      columns.push(opens);
      opens = false;
    }
  }
  return columns;
}

const RULE = /^\\(?:hline|toprule|midrule|bottomrule|endhead|endfirsthead|endfoot|addlinespace)$/;

function asFormula(cell: readonly SourceToken[], made: (text: string) => SourceToken): readonly SourceToken[] {
  // The space after a row, as in `\\[2pt]`, and the rules between rows come before the cell's own text.
  let start = cell[0]?.text === "[" && !cell[0].space ? cell.findIndex(({ text }) => text === "]") + 1 : 0;
  while (RULE.test(cell[start]?.text ?? "")) start++;
  const content = cell.slice(start);
  if (
    content.length === 0 ||
    content[0]!.text === "$" ||
    /^\\(?:multicolumn|c(?:mid)?(?:line|rule))$/.test(content[0]!.text)
  )
    return cell;
  return [...cell.slice(0, start), made("\\ensuremath"), made("{"), ...content, made("}")];
}

/** If `name` is a table, takes its columns, and marks each cell of those in maths mode as a formula. */
export function markMathCells(input: SourceInput, begin: SourceToken, name: string): void {
  const signature = TABLES.get(name);
  if (!signature) return;
  const specification = spellTokens(readArguments(input, begin, signature)[0]!);
  const columns = mathColumns(specification, (type) => input.meaning(type)?.latex);
  if (!columns.includes(true)) return;
  const [body = []] = readArguments(input, begin, `b{${name}}`);
  const made = (text: string): SourceToken => ({ ...begin, text, expanded: true });
  const done: (readonly SourceToken[])[] = [];
  let [start, column, depth] = [0, 0, 0];
  for (const [i, token] of [...body, made("\\\\")].entries()) {
    depth += Number(/^(?:\{|\\begin)$/.test(token.text)) - Number(/^(?:\}|\\end)$/.test(token.text));
    if (depth > 0 || (token.text !== "&" && token.text !== "\\\\")) continue;
    const cell = body.slice(start, i);
    done.push(columns[column] ? asFormula(cell, made) : cell, [token]);
    const span = cell.findIndex(({ text }) => text === "\\multicolumn");
    column = token.text === "&" ? column + (span < 0 ? 1 : Number(cell[span + 2]?.text) || 1) : 0;
    start = i + 1;
  }
  input.unread([...done.flat(), ...input.instantiate(begin, `\\end{${name}}`, [])]);
}
