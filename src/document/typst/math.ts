// Typst's maths as LaTeX, with Typst's own precedence: `f(x)/2` is a fraction of all of f(x), and `1/2 x` is not of x.
import type { Excerpt } from "../document.js";
import { fileOffset } from "../position.js";
import { commandOf, FUNCTIONS, MATRICES, SYMBOLS } from "./symbols.js";

/** LaTeX and the place that it stands for. Nested, so that no level copies those below it. */
type Latex = { readonly text: string; readonly at: number; readonly verbatim?: boolean } | readonly Latex[];

interface Node {
  readonly latex: Latex;
  readonly from: number;
  /** What is inside, if the node is in round brackets, which a fraction or a script drops. */
  readonly inner?: Latex;
}

interface Argument {
  readonly name?: string;
  readonly latex: Latex;
  readonly text: string;
  readonly end: number;
  /** The comma or semicolon after it. */
  readonly separator: string;
}

export interface Bindings {
  /** The number of parameters of a name that the author has bound. */
  arityOf(name: string): number | undefined;
  /** Those of the function that is being defined. */
  readonly parameters?: readonly string[];
}

export class TypstError extends Error {}

const MAX_DEPTH = 100;
const TRIVIA = /(?:\s+|\/\/.*|\/\*[\s\S]*?\*\/)+/y;
const TOKEN =
  /"(?:\\.|[^"\\])*"|\d+(?:\.\d+)?|\p{L}[\p{L}\d]+(?:\.[A-Za-z]+)*|\\(?:u\{\w+\}|\S)?|<==>|<=>|==>|-->|\|->|\.\.\.|[<>!:]=|=[>:]|->|<-|<<|>>|\|\||'+|[\s\S]/uy;
const CHARACTERS: Readonly<Record<string, string>> = {
  "{": "\\{",
  "}": "\\}",
  "%": "\\%",
  $: "\\$",
  "#": "\\#",
  "\\": "\\\\",
};
const [FRACTION, SCRIPT, FACTORIAL] = [1, 2, 3];

class Converter {
  private at = 0;
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly bindings: Bindings,
  ) {}

  private match(pattern: RegExp, at = this.at): string {
    pattern.lastIndex = at;
    return pattern.exec(this.text)?.[0] ?? "";
  }

  private afterTrivia(): number {
    return this.at + this.match(TRIVIA).length;
  }

  private made(text: string, at = this.at): Latex {
    return { text, at };
  }

  /** Expressions up to one of the characters in `stops`. */
  sequence(stops: string): Latex {
    const items: Latex[] = [];
    for (;;) {
      const next = this.afterTrivia();
      if (next > this.at) items.push(this.made(this.text.slice(this.at, next).includes("\n") ? "\n" : " "));
      this.at = next;
      if (next >= this.text.length || stops.includes(this.text[next]!)) return items;
      items.push(this.expression(0).latex);
    }
  }

  private expression(least: number, stop = ""): Node {
    if (++this.depth > MAX_DEPTH) throw new TypstError(`it is over the limit of ${MAX_DEPTH} levels of nesting`);
    const { depth } = this;
    this.at = this.afterTrivia();
    let node = this.primary(least);
    for (; this.depth <= MAX_DEPTH; this.depth++) {
      const at = this.afterTrivia();
      const sign = this.match(TOKEN, at);
      const isPostfix =
        at === this.at && ((sign === "!" && least <= FACTORIAL) || (sign[0] === "'" && least <= SCRIPT));
      const isScript = (sign === "^" || sign === "_") && least <= SCRIPT && sign !== stop;
      if (!isPostfix && !isScript && !(sign === "/" && least <= FRACTION)) break;
      const { from } = node;
      this.at = at + sign.length;
      if (isPostfix) {
        node = { from, latex: [node.latex, this.made(sign, at)] };
        if (sign !== "!" && least <= SCRIPT && this.text[this.at] === "(")
          node = { from, latex: [node.latex, this.delimited().latex] };
        continue;
      }
      const operand = this.expression(SCRIPT, isScript ? (sign === "^" ? "_" : "^") : "");
      const before = isScript
        ? [node.latex, this.made(`${sign}{`, at)]
        : [this.made("\\frac{", from), node.inner ?? node.latex, this.made("}{", node.inner ? at - 1 : at)];
      node = {
        from,
        latex: [...before, operand.inner ?? operand.latex, this.made("}", this.at - (operand.inner ? 1 : 0))],
      };
    }
    if (this.depth > MAX_DEPTH) throw new TypstError(`it is over the limit of ${MAX_DEPTH} levels of nesting`);
    this.depth = depth - 1;
    return node;
  }

  private primary(least: number): Node {
    const from = this.at;
    const token = this.match(TOKEN);
    if (/^[([{]$/.test(token)) return this.delimited();
    this.at += token.length;
    if (token === "#") return { from, latex: this.code(from) };
    if (token === "√") {
      const root = this.expression(SCRIPT);
      return { from, latex: [this.made("\\sqrt{", from), root.inner ?? root.latex, this.made("}")] };
    }
    const isName = /^\p{L}[\p{L}\d]/u.test(token);
    const call = isName && this.text[this.at] === "(" ? this.call(token, from) : undefined;
    if (call) return { from, latex: call };
    const latex = isName ? this.made(this.name(token), from) : this.atom(token, from);
    // A letter and the brackets straight after it are one operand.
    const continues = /^[\p{L}"]|^\\./u.test(token) && least <= SCRIPT && /[([{]/.test(this.text[this.at] ?? "");
    return { from, latex: continues ? [latex, this.delimited().latex] : latex };
  }

  private atom(token: string, at: number): Latex {
    if (token[0] === '"' && token.length > 1)
      return this.made(`\\text{${token.slice(1, -1).replace(/[\\{}%$#]/g, " ")}}`, at);
    const character = /^\\[^u]$/.test(token) ? token[1]! : token;
    const latex = SYMBOLS.get(character) ?? CHARACTERS[character] ?? character;
    return { text: latex, at, verbatim: latex === token };
  }

  private name(name: string): string {
    const parameter = this.bindings.parameters?.indexOf(name) ?? -1;
    if (parameter >= 0) return `{#${parameter + 1}}`;
    if (this.bindings.arityOf(name) !== undefined) return commandOf(name);
    const plain = name.replace(/^(?:math|sym)\./, "");
    return (
      SYMBOLS.get(plain) ?? `\\${plain.replace(/\.(.)/g, (_, first) => first.toUpperCase()).replace(/[^A-Za-z]/g, "@")}`
    );
  }

  private delimited(): Node {
    const from = this.at;
    const open = this.text[this.at++]!;
    const inner = this.sequence(")]}");
    const close = this.text[this.at] ?? "";
    const latex = [this.atom(open, from), inner, this.atom(close, this.at)];
    this.at += close.length;
    return { from, latex, ...(open === "(" && close === ")" && { inner }) };
  }

  private arguments(): Argument[] {
    const args: Argument[] = [];
    for (let separator = "("; separator !== ")" && separator !== ""; ) {
      this.at++;
      this.at = this.afterTrivia();
      const label = this.match(/[A-Za-z][\w-]*:(?!=)/y);
      this.at += label.length;
      const start = this.at;
      const latex = this.sequence(",;)");
      separator = this.text[this.at] ?? "";
      const text = this.text.slice(start, this.at).trim();
      if (text !== "" || separator === ",")
        args.push({ latex, text, end: this.at, separator, ...(label && { name: label.slice(0, -1) }) });
    }
    this.at = Math.min(this.at + 1, this.text.length);
    return args;
  }

  /** Undefined if `name` is no function, so that its brackets are printed. */
  private call(written: string, from: number): Latex | undefined {
    const arity = this.bindings.arityOf(written);
    const name = written.replace(/^math\./, "");
    const isBuiltIn = FUNCTIONS.has(name) || /^(?:mat|vec|cases|attach|text|p?dv|accent)$/.test(name);
    if (arity === undefined ? !isBuiltIn : arity === 0) return undefined;
    const all = this.arguments();
    const args = all.filter((arg) => !arg.name);
    if (arity) return this.filled(commandOf(written) + args.map((_, i) => `{#${i + 1}}`).join(""), args, from);
    if (name === "mat" || name === "vec" || name === "cases") return this.table(name, all, from);
    if (name === "attach") {
      const script = (names: RegExp, mark: string): string => {
        const at = all.findIndex((arg) => names.test(arg.name ?? ""));
        return at < 0 ? "" : `${mark}{#${at + 1}}`;
      };
      const isRelation = /^(?:limits\()?[=<>]/.test(args[0]?.text ?? "");
      if (all.some((arg) => /^[tb]l$/.test(arg.name ?? ""))) return this.made("\\attach", from);
      return this.filled(
        isRelation
          ? `\\overset{${script(/^t$/, "").slice(1, -1)}}{#1}`
          : `#1${script(/^br?$/, "_")}${script(/^tr?$/, "^")}`,
        all,
        from,
      );
    }
    if (name === "text") return args.at(-1)?.latex ?? [];
    if (name === "accent") return this.filled(FUNCTIONS.get(args[1]?.text ?? "") ?? "\\accent{#1}", args, from);
    if (name.endsWith("dv")) {
      const [order, mixed] = [/^\d+$/.test(args[2]?.text ?? "") || name === "dv", args.length > 2];
      const operands = args[0]?.text ? "{#1}{#2}" : "{#2}";
      return this.filled(
        args.length > 3
          ? "\\pdvOfHigherOrder"
          : `\\${name}${mixed && order ? "[#3]" : ""}${operands}${mixed && !order ? "{#3}" : ""}`,
        args,
        from,
      );
    }
    if ((name === "op" || name === "upright") && /^"[A-Za-z]+"$/.test(args[0]?.text ?? ""))
      return this.made(`\\operatorname{${args[0]!.text.slice(1, -1)}}`, from);
    const body = FUNCTIONS.get(name)!;
    // What is not known to be a note must not be dropped.
    const isComplete = body.includes(`#${args.length}`) || /^(?:under|over)(?:br|pa)/.test(name);
    return this.filled(isComplete ? body : `\\${name}@`, args, from);
  }

  private filled(body: string, args: readonly Argument[], from: number): Latex {
    let at = from;
    return body.split(/#(\d)/).map((part, i) => {
      const arg = i % 2 === 1 ? args[Number(part) - 1] : undefined;
      if (i % 2 === 0) return this.made(part, at);
      at = arg?.end ?? at;
      return arg?.latex ?? [];
    });
  }

  private table(name: string, all: readonly Argument[], from: number): Latex {
    const delimiter = all.find((arg) => arg.name === "delim")?.text.replace(/["#]/g, "") ?? "(";
    const environment = name === "cases" ? name : (MATRICES[delimiter] ?? "pmatrix");
    const cells = all.filter((arg) => !arg.name);
    const rows = cells.map(({ latex, text, separator, end }, i) => {
      const joint = i === cells.length - 1 ? "" : name === "mat" && separator === "," ? " & " : " \\\\ ";
      // A row of cases needs its columns marked in LaTeX, and not in Typst.
      const items = name === "cases" && !text.includes("&") ? (latex as Latex[]) : [];
      const words = items.findIndex((item, k) => k > 0 && "text" in item && /^\\(?:text\{|quad)/.test(item.text));
      const marked = words < 0 ? latex : items.toSpliced(words, 0, this.made("&", (items[words] as { at: number }).at));
      return [marked, this.made(joint, end)];
    });
    return [this.made(`\\begin{${environment}}`, from), rows, this.made(`\\end{${environment}}`, this.at - 1)];
  }

  /** After `#`: a number, a name, or a call that only spaces or styles what it is given. */
  private code(from: number): Latex {
    const name = this.match(/\d+(?:\.\d+)?(?![a-z%])|[A-Za-z_][\w-]*(?:\.[A-Za-z]+)*/y);
    const start = this.at;
    this.at += name.length;
    if (/^\d/.test(name)) return { text: name, at: start, verbatim: true };
    const rest = this.match(/(?:\((?:[^()]|\([^()]*\))*\))?(?:\[(?:[^[\]]|\[[^[\]]*\])*\])?;?/y);
    const [opening, formula] = /^([^$]*\$)([^$]*)\$[\s)\];]*$/.exec(rest)?.slice(1) ?? [];
    const isStyle = /^(?:text|box|rect|highlight|strong|emph|block|math\.equation)$/.test(name);
    const end = this.at + rest.length;
    if (isStyle && opening) {
      const inner = new Converter(this.text.slice(0, this.at + opening.length + formula!.length), this.bindings);
      [inner.at, inner.depth, this.at] = [this.at + opening.length, this.depth, end];
      return [this.made("{", from), inner.sequence(""), this.made("}", end - 1)];
    }
    this.at = end;
    if (/^[hv]$/.test(name)) return this.made("\\quad", from);
    if (isStyle && /\[[^$#]*\]$/.test(rest)) return this.atom(`"${rest.slice(rest.indexOf("[") + 1, -1)}"`, from);
    return this.made(name && /^;?$/.test(rest) ? this.name(name) : "\\typstCode", from);
  }
}

/** The LaTeX of a formula, each character at the place of what it stands for. Throws `TypstError`. */
export function latexOfTypst(source: Excerpt, bindings: Bindings): Excerpt {
  let [text, last] = ["", ""];
  const offsets: number[] = [];
  const add = (latex: Latex): void => {
    if (!("text" in latex)) latex.forEach(add);
    else if (latex.text !== "") {
      const piece = /^[A-Za-z@]/.test(latex.text) && /\\[A-Za-z@]+$/.test(last) ? ` ${latex.text}` : latex.text;
      const lead = piece.length - latex.text.length;
      for (let i = 0; i < piece.length; i++)
        offsets.push(fileOffset(source, latex.at + (latex.verbatim ? Math.max(0, i - lead) : 0)));
      text += piece;
      last = piece;
    }
  };
  add(new Converter(source.text, bindings).sequence(""));
  offsets.push(fileOffset(source, source.text.length));
  return { ...source, text, start: offsets[0]!, offsets, syntax: "typst" };
}
