// Applies the `ignore` directives of a document to its review, and writes new ones.
import type { Document, Notice, Span } from "../document/document.js";
import { spanOf } from "../document/position.js";
import { likeness } from "../parse/directives/directive.js";
import { isIgnore } from "../parse/directives/ignore.js";
import type { Step } from "../parse/step.js";
import { RULES } from "../rules/index.js";
import { type Finding, type Review, type ReviewedNotice, type Suppression, touches } from "./finding.js";
import { allNotices, ruleOf, stepLevel, withNotices } from "./levels.js";
import { inFile, type Replacement } from "./patch.js";

interface Formula {
  readonly span: Span;
  readonly display: boolean;
}

interface Ignore {
  readonly span: Span;
  /** None stands for all. */
  readonly rules: readonly string[];
  readonly reason: string;
}

const LEADING_WORDS = /^\[?((?:[a-z-]+,\s*)*[a-z-]+)\]?(?=[\s:,]|$)/;
const PARAGRAPH_BREAK = /\n[ \t\r]*\n|\\n",\s*"\\n"/;
const MISSPELLED = 0.7;

function readIgnore(text: string, span: Span): Ignore | Notice {
  const bad = (message: string): Notice => ({ span, rule: "bad-directive", message });
  const rest = text.trim().slice("ignore".length).trim();
  const words = LEADING_WORDS.exec(rest)?.[1]?.split(/,\s*/) ?? [];
  const count = words.findIndex((word) => !RULES.has(word));
  const [rules, other] = count < 0 ? [words] : [words.slice(0, count), words[count]];
  const meant = other?.includes("-") && [...RULES.keys()].find((name) => likeness(other, name) >= MISSPELLED);
  if (meant) return bad(`unknown rule \`${other}\`; did you mean \`${meant}\`?`);
  const last = rules.at(-1);
  const reason = (last ? rest.slice(rest.indexOf(last) + last.length) : rest).replace(/^[\]\s:,-]+/, "");
  return reason === ""
    ? bad("`ignore` needs a reason, as in `ignore refuted shown as a mistake`")
    : { span, rules, reason };
}

/** The next formula. Within its paragraph, inline maths that claims nothing, such as the $x$ of "for all $x$", is passed over. */
function targetOf({ span }: Ignore, formulas: readonly Formula[], review: Review): Span | undefined {
  const following = formulas.filter((formula) => formula.span.path === span.path && formula.span.start >= span.end);
  const source = review.derivation.document.sources.get(span.path)!;
  for (const [i, { span: at, display }] of following.entries()) {
    if (i > 0 && PARAGRAPH_BREAK.test(source.slice(following[i - 1]!.span.end, at.start))) break;
    const claims = review.findings.some(({ step, outcome }) => outcome.verdict !== "given" && touches(step.span, at));
    if (display || claims || allNotices(review).some((notice) => touches(notice.span, at))) return at;
  }
  return following[0]?.span;
}

function unused({ span, rules }: Ignore, target: Span | undefined): Notice {
  const why = target
    ? `the next formula has no ${rules.map((rule) => `${rule} `).join("or ")}finding`
    : "no formula follows it";
  const related = target && [{ span: target, label: "the next formula" }];
  return { span, rule: "unused-ignore", message: `this \`ignore\` hides nothing: ${why}`, ...(related && { related }) };
}

/** `pending` holds the steps that have not been decided yet: an `ignore` before one of them may still be needed. */
export function withIgnores(review: Review, pending: ReadonlySet<Step> = new Set()): Review {
  const { blocks, sources } = review.derivation.document;
  const written = blocks.flatMap((block) =>
    block.kind === "directive" && isIgnore(block)
      ? [readIgnore(block.excerpt.text, spanOf(sources, block.excerpt))]
      : [],
  );
  if (written.length === 0) return review;
  const formulas = blocks.flatMap((block) =>
    block.kind === "math" ? [{ span: spanOf(sources, block.excerpt), display: block.display }] : [],
  );
  const suppressions = new Map<Finding | ReviewedNotice, Suppression>();
  const faults = written.filter((one) => "message" in one);
  for (const ignore of written.filter((one) => "reason" in one)) {
    const { rules, reason, span } = ignore;
    const target = targetOf(ignore, formulas, review);
    const steps = review.findings.filter(({ step }) => target && touches(step.span, target));
    // A fault outside any formula, such as a missing include, is hidden only by its name.
    const upToTarget = { ...span, end: target?.end ?? Number.POSITIVE_INFINITY };
    const hidden = [
      ...steps.filter((finding) =>
        rules.length > 0 ? rules.includes(ruleOf(finding) ?? "") : stepLevel(finding, review.mode) !== "off",
      ),
      ...allNotices(review).filter((notice) =>
        rules.length > 0
          ? rules.includes(notice.rule) && touches(notice.span, upToTarget)
          : !notice.erratum && target && touches(notice.span, target),
      ),
    ];
    for (const one of hidden) suppressions.set(one, { by: "ignore", reason });
    const isForOtherCommand = rules.some((rule) => (RULES.get(rule)!.only ?? review.mode) !== review.mode);
    if (hidden.length === 0 && !isForOtherCommand && !steps.some(({ step }) => pending.has(step)))
      faults.push(unused(ignore, target));
  }
  const marked = <T extends Finding | ReviewedNotice>(one: T): T =>
    suppressions.has(one) ? { ...one, suppressed: suppressions.get(one) } : one;
  return withNotices({ ...review, findings: review.findings.map(marked) }, [
    ...allNotices(review).map(marked),
    ...faults,
  ]);
}

export function ignoreComment(format: Document["format"], rule: string, reason: string): string {
  const directive = `stepcheck: ignore ${rule} ${reason}`;
  if (format === "rst") return `.. ${directive}`;
  if (format === "typst") return `/* ${directive} */`;
  return format === "latex" ? `% ${directive}` : `<!-- ${directive} -->`;
}

/** What opens a formula, at the end of the text before it. A notebook doubles each backslash. */
const OPENER =
  /(?:\$\$?`?|\\{1,2}[[(]|\\{1,2}begin\{[^{}]*\}(?:\{[^{}]*\}|\[[^[\]]*\])?|(?:`{3,}|~{3,}|:{3,})\s*\{?math\}?(?:.*\r?\n|\\n",\s*")|(?:\{math\}|:math:)`)\s*$/;
const OPENER_REACH = 120;

/** The edit that puts `ignore RULE REASON` before the formula of a finding, or before its line if it is in no formula. */
export function ignoreEdit(
  finding: { readonly rule: string; readonly span: Span },
  document: Document,
  reason: string,
): Replacement {
  const { blocks, sources, format } = document;
  const { path } = finding.span;
  const source = sources.get(path)!;
  const formula = blocks
    .flatMap((block) => (block.kind === "math" ? spanOf(sources, block.excerpt) : []))
    .find((span) => touches(span, finding.span));
  const inside = formula?.start ?? finding.span.start;
  if (format === "rst")
    return ignoreInRst(
      source,
      { ...finding.span, start: inside },
      ignoreComment(format, finding.rule, reason),
      document,
    );
  const opener = formula && OPENER.exec(source.slice(Math.max(0, inside - OPENER_REACH), inside))?.[0];
  const lineStart = (offset: number): number => source.slice(0, offset).lastIndexOf("\n") + 1;
  const start = opener ? inside - opener.length : format === "notebook" ? inside : lineStart(inside);
  const newline = format !== "notebook" && source.includes("\r\n") ? "\r\n" : "\n";
  const margin = source.slice(lineStart(start), start);
  // Markdown takes the rest of a line that starts with a comment for HTML, so there the comment gets its own line.
  const ownLine = /^[\s>]*$/.test(margin)
    ? newline + margin
    : format === "notebook" && /^\s*"$/.test(margin)
      ? newline
      : undefined;
  const text = ignoreComment(format, finding.rule, reason) + (ownLine ?? (format === "latex" ? newline : ""));
  return inFile({ span: spanOf(sources, { path, text: "", start }), text }, document);
}

/** A comment is a block of its own there, so it goes before the paragraph or the directive that holds the formula. */
function ignoreInRst(source: string, { path, start }: Span, comment: string, document: Document): Replacement {
  const before = source.slice(0, start);
  const blocks = [...before.matchAll(/(?:^|\n[ \t\r]*\n)([ \t]*)(?=\S|$)(\.\. math::)?/g)];
  const directive = blocks.findLast((block) => block[2]);
  const inner = directive ? blocks.slice(blocks.indexOf(directive) + 1) : [];
  const block = directive && inner.every((one) => one[1]!.length > directive[1]!.length) ? directive : blocks.at(-1)!;
  const at = block.index + block[0].length - (block[2]?.length ?? 0);
  return inFile(
    { span: spanOf(document.sources, { path, text: "", start: at }), text: `${comment}\n\n${block[1]}` },
    document,
  );
}
