// What builders run over Markdown before it is parsed: Liquid (Jekyll), shortcodes (Quarto, Hugo) and snippets.
import type { Host, Request } from "../host.js";
import { countFormulas } from "../latex/environments.js";
import type { Rule, Scanner, Token } from "../scanner.js";

export const QUARTO_INCLUDE: string = String.raw`\{\{<\s*include\s[^\n>]{1,300}>\}\}`;

const pathIn = (tag: string): string =>
  /(?:include\w*|--8<--)\s+(?:"([^"]+)"|'([^']+)'|([^\s%>}]+))/.exec(tag)?.slice(1).find(Boolean) ?? "";

/** A path that starts with a slash starts at the project's folder. */
export const quartoInclude = (tag: string): Request => ({ targets: [pathIn(tag).replace(/^\//, "")], required: true });

/** Only text is followed. A snippet may as well be code, or a page's frame. */
const isText = (path: string): boolean => /\.(?:md|markdown|qmd|tex)$/i.test(path);

export function templateRules(scanner: Scanner, host: Host): Rule[] {
  const include = (token: Token, request: Request | undefined): number => {
    scanner.skip(token.from, token.to);
    if (request) host.include(request, scanner.source, token);
    return token.to;
  };

  const hidden = (closer: string) => (open: Token) => {
    const close = scanner.find(closer, open.to);
    if (!close) return scanner.notice(open, "unclosed-block", `this ${open.text} is never closed`);
    return scanner.skip(open.from, close.to);
  };

  const formula = (closer: string) => (open: Token) => {
    const close = scanner.find(closer, open.to);
    const content = close && scanner.excerpt(open.to, close.from);
    // Some themes want the usual delimiters inside the tag, and Blowfish's tag has no end at all.
    if (!content || countFormulas(content.text) > 0 || content.text.includes("{{<"))
      return scanner.skip(open.from, open.to);
    scanner.skip(open.from, close.to);
    scanner.formula(content, /display|block/.test(open.text) || content.text.includes("\n"));
    return close.to;
  };

  function liquidInclude(token: Token): number {
    const path = pathIn(token.text);
    if (!isText(path)) return include(token, { targets: [`_includes/${path}`], required: false, macrosOnly: true });
    const beside = /include_relative|include-markdown/.test(token.text);
    return include(token, { targets: beside ? [path] : [`_includes/${path}`, path], required: true, beside });
  }

  function snippet(token: Token): number {
    const path = pathIn(token.text);
    const targets = [path, `docs/${path}`, `includes/${path}`, `snippets/${path}`];
    return include(token, isText(path) ? { targets, required: true, beside: token.text[0] === "{" } : undefined);
  }

  const liquid = (name: string): string => String.raw`\{%-?\s*${name}\b[^\n%]{0,300}%\}`;
  const shortcode = (name: string): string => String.raw`\{\{[<%]\s*${name}\b[^\n}]{0,300}\}\}`;
  return [
    [QUARTO_INCLUDE, (token) => include(token, quartoInclude(token.text))],
    [liquid("include(?:_relative)?"), liquidInclude],
    [String.raw`^[ \t]*--8<-- +["'].*|\{\{#include [^\n}]{1,300}\}\}`, snippet],
    [liquid("comment"), hidden(liquid("endcomment"))],
    [liquid("highlight"), hidden(liquid("endhighlight"))],
    [shortcode("highlight"), hidden(shortcode("/highlight"))],
    [String.raw`\{::comment\}`, hidden(String.raw`\{:/(?:comment)?\}`)],
    [liquid("(?:math|katex|latex)"), formula(liquid("end(?:math|katex|latex)"))],
    [shortcode("(?:math|katex)"), formula(shortcode(String.raw`/\s*(?:math|katex)`))],
    [`${liquid("(?:end)?raw")}|${shortcode(String.raw`/\s*(?:math|katex)`)}`, ({ from, to }) => scanner.skip(from, to)],
  ];
}
