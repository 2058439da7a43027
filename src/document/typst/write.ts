// LaTeX as Typst, for fixes. It may be wrong without harm: the caller reads the result back, and compares.
import { lexText } from "../tex/source.js";
import { FUNCTIONS, MATRICES, SYMBOLS } from "./symbols.js";

const reversed = (entries: Iterable<readonly [string, string]>): Map<string, string> =>
  new Map([...entries].reverse().map(([name, latex]) => [latex, name]));

const NAMES = reversed([...SYMBOLS].filter(([, latex]) => /^\\[A-Za-z,:;|]+$/.test(latex)));
const CALLS = reversed([...FUNCTIONS].map(([name, body]) => [name, body.replace(/(?:\{#\d\})+$/, "")]));
const OTHERS: Readonly<Record<string, string>> = { "\\\\": "\\ ", "\\{": "{", "\\}": "}", "\\%": "%", "/": "\\/" };

const grouped = (typst: string): string => (/^(?:[\d.]+|\p{L}[\p{L}.]*)$/u.test(typst) ? typst : `(${typst})`);

class Writer {
  private readonly tokens: { readonly text: string; readonly space?: unknown }[];

  constructor(
    latex: string,
    private readonly arityOf: (command: string) => number,
  ) {
    this.tokens = lexText(latex).reverse();
  }

  private get next(): string | undefined {
    return this.tokens.at(-1)?.text;
  }

  private argument(): string {
    return (this.next === "{" ? this.item() : this.item(true)).trim();
  }

  sequence(end?: string): string {
    let typst = "";
    while (this.tokens.length > 0 && this.next !== end) {
      const { space, text } = this.tokens.at(-1)!;
      const item = this.item();
      // Letters side by side would be one name, and a script or a fraction would take in the brackets after it.
      const runsOn = /[\p{L}]$/u.test(typst) && /^[\p{L}\d]/u.test(item);
      const binds = (/[_^/][\p{L}\d.]+$/u.test(typst) && /^[\p{L}\d([{]/u.test(item)) || text === "\\frac";
      typst += typst && item && !/^[_^]/.test(item) && (space || runsOn || binds) ? ` ${item}` : item;
    }
    this.tokens.pop();
    return typst;
  }

  private words(): string {
    let words = "";
    for (this.tokens.pop(); this.tokens.length > 0 && this.next !== "}"; ) {
      const { text, space } = this.tokens.pop()!;
      words += space ? ` ${text}` : text;
    }
    this.tokens.pop();
    return words;
  }

  private item(single = false): string {
    let text = this.tokens.pop()?.text ?? "";
    while (!single && /^[\d.]+$/.test(text) && /^[\d.]$/.test(this.next ?? "") && !this.tokens.at(-1)!.space)
      text += this.tokens.pop()!.text;
    if (text === "{") return this.sequence("}");
    if (text === "^" || text === "_") return text + grouped(this.argument());
    if (/^\\[dt]?frac$/.test(text)) return `${grouped(this.argument())}/${grouped(this.argument())}`;
    if (text === "\\left" || text === "\\right") return "";
    if (text === "\\text") return `"${this.words()}"`;
    if (text === "\\operatorname") return `op("${this.words()}")`;
    if (text === "\\begin") return this.table(this.words());
    if (text === "\\sqrt" && this.next === "[" && this.tokens.pop())
      return `root(${this.sequence("]")}, ${this.argument()})`;
    const name = text.endsWith("@") ? text.slice(1, -1) : CALLS.get(text);
    if (!name || text[0] !== "\\") return OTHERS[text] ?? NAMES.get(text) ?? text.replace(/^\\/, "");
    const args = Array.from({ length: text === "\\binom" ? 2 : text.endsWith("@") ? this.arityOf(text) : 1 }, () =>
      this.argument(),
    );
    const call = args.length > 0 ? `${name}(${args.join(", ")})` : name.length === 1 ? `#${name}` : name;
    return call === "upright(d)" ? "dif" : call.replace(/^bb\(([A-Z])\)$/, "$1$1");
  }

  private table(environment: string): string {
    const body = this.sequence("\\end");
    this.words();
    if (environment === "cases") return `cases(${body.replaceAll("\\ ", ",")})`;
    const delimiter = reversed(Object.entries(MATRICES)).get(environment);
    return `mat(${delimiter === "(" ? "" : `delim: "${delimiter}", `}${body.replace(/ *& */g, ", ").replace(/ *\\ +/g, "; ")})`;
  }
}

/** `arityOf` gives the number of arguments of a name that the author has bound. */
export const typstOfLatex = (latex: string, arityOf: (command: string) => number): string =>
  new Writer(latex, arityOf).sequence();
