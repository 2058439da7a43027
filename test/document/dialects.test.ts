import { describe, expect, it } from "vitest";
import { fixed, noticesOf, outline } from "./helpers.js";
import { verdictsOf } from "./verdicts.js";

const tex = String.raw;
const formulas = (path, text, options = {}) =>
  outline(path, text, options).filter((block) => /^(display|inline)/.test(block));
const files = (all) => ({ include: (path) => (path in all ? { path, text: all[path] } : undefined) });

describe("dialects of Markdown", () => {
  it.each([
    ["a.md", "Term\n:   Text\n\n    $$a = b$$"],
    ["a.md", "(a) Text\n\n    $$a = b$$"],
    ["a.md", "[^1]: Text\n\n    $$a = b$$"],
    ["a.md", '=== "Tab"\n\n    ??? note\n\n        $$a = b$$'],
    ["a.md", "<details>\n<summary>x</summary>\n```\n$$no$$\n```\n$$a = b$$\n</details>"],
    ["a.md", "> - ```math\n>   a\n>   = b\n>   ```"],
    ["a.md", "<!--\n```\n-->\n\n$$a = b$$"],
    ["a.md", "```{math}\n---\nlabel: x\n---\na = b\n```"],
    ["a.md", "````{tab-set}\n```{tab-item} One\n$$a = b$$\n```\n````"],
    ["a.md", "```{eval-rst}\n.. math:: a = b\n```"],
    ["a.md", "```{=latex}\n\\[a = b\\]\n```"],
    ["a.md", "{% math %}\na = b\n{% endmath %}"],
    ["a.md", "$${% raw %}a = b{% endraw %}$$"],
    ["a.md", '<script type="math/tex; mode=display">a = b</script>'],
    ["a.Rmd", "```{theorem, name='x'}\n$$a = b$$\n```"],
    ["a.qmd", "::: {.callout-note}\n$$a = b$$ {#eq-one}\n:::"],
  ])("reads the display of %s in %j", (path, text) => {
    expect([formulas(path, text), noticesOf(path, text)]).toEqual([["display a = b"], []]);
  });

  it.each([
    ["a.md", "1. Item\n\n       $$a = b$$"],
    ["a.md", ":::{code-block} latex\n$$a = b$$\n:::"],
    ["a.md", "(label)=\n\n% $a = b$"],
    ["a.md", "{% highlight r %}\n$a = b$\n{% endhighlight %}"],
    ["a.md", "{::comment}\n$a = b$\n{:/}"],
    ["a.md", "Set frame$left = other$right, as in \\[4] and \\[Smith, 2001]."],
    ["a.md", "[page](https://example.org/?$a=b$)"],
    ["a.qmd", "```{nim}\n$a = b$\n```"],
  ])("finds no maths of %s in %j", (path, text) => {
    expect([formulas(path, text), noticesOf(path, text)]).toEqual([[], []]);
  });

  it("keeps a formula whole around the one in its words", () => {
    expect(formulas("a.md", tex`$a \text{ if $b$ holds} = c$`)).toEqual([tex`inline a \text{ if $b$ holds} = c`]);
  });

  it("takes inline R code in a formula for a value", () => {
    expect(formulas("a.Rmd", "$`r fit$a` = `r fit$b`$")).toEqual([
      expect.stringMatching(/^inline \\text\{value \d+\} = \\text/),
    ]);
  });

  it("keeps its place in a file that is parsed in pieces", () => {
    const filler = "Some words.\n\n".repeat(700);
    const text = `${filler}\`\`\`\n${filler}$$no$$\n\`\`\`\n- item\n\n${filler.replaceAll("Some", "    Some")}    $$a = b$$`;
    expect(formulas("a.md", text)).toEqual(["display a = b"]);
  });

  it.each([
    ["a.qmd", "{{< include b.md >}}"],
    ["a.md", "```{include} b.md\n```"],
    ["a.Rmd", "```{r, child='b.md'}\n```"],
    ["a.md", '--8<-- "b.md"'],
    ["a.md", "{% include_relative b.md %}"],
  ])("follows the include of %s in %j", (path, text) => {
    expect(formulas(path, text, files({ "b.md": "$b$" }))).toEqual(["inline b"]);
    expect(noticesOf(path, text, files({}))).toEqual(["1: missing-include"]);
  });

  it.each([
    "---\nheader-includes:\n  - \\newcommand{\\two}{2}\n---\n",
    "---\nmath:\n  '\\two': '2'\n---\n",
    '<script>MathJax = { tex: { macros: { /* two: "3", */ two: "2" } } };</script>\n\n',
    "$\\def\\a{2}\\let\\two\\a\\def\\a{3}$\n\n",
  ])("takes macros from %j", (start) => expect(verdictsOf("a.md", `${start}$$\\two + 1 = 3$$`)).toEqual(["proved"]));

  it("keeps the author's escapes in a fix", () => {
    const text = (sign) => tex`\\[ \\{x\_1 - x\_2\\}^2 = x\_1^2 ${sign} 2 x\_1 x\_2 + x\_2^2 \\]`;
    expect(fixed("a.md", text("+"))).toBe(text("-"));
  });
});
