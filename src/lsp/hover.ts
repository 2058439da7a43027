// A finding as Markdown. Whatever comes from the note stands in a fence, where no client takes it for markup.
import type { Diagnostic } from "../report/diagnostic.js";
import { printable } from "../report/escape.js";
import { account } from "../report/explain.js";
import type { Finding } from "../report/review.js";
import { RULES } from "../rules/index.js";

function fenced(text: string): string {
  const longest = Math.max(2, ...Array.from(text.matchAll(/`+/g), ([run]) => run.length));
  const fence = "`".repeat(longest + 1);
  return `${fence}text\n${text}\n${fence}`;
}

export function stepHover(finding: Finding, { rule, title, details }: Diagnostic): string {
  const parts = [details.map(printable).join("\n"), ...account(finding)].filter((part) => part !== "");
  return `**${rule}**: ${title}\n\n${fenced(parts.join("\n\n"))}`;
}

export function noticeHover({ rule, title, details }: Diagnostic): string {
  const { summary = "", help = "" } = RULES.get(rule) ?? {};
  return `**${rule}**: ${summary}\n\n${fenced([title, ...details].map(printable).join("\n"))}\n\n${help}`;
}
