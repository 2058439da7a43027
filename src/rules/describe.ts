// A rule in words: for `explain`, for SARIF and for the manual.
import { exampleCommand, type Rule } from "./rule.js";

export function describeLevel({ level, only }: Rule): string {
  if (typeof level !== "string") return `${level.check} in \`check\`, ${level.audit} in \`audit\``;
  return only ? `${level}, in \`${only}\` only` : level;
}

function describe(rule: Rule, quote: (text: string) => string): string {
  return [
    rule.summary,
    rule.help,
    `Default: ${describeLevel(rule)}.`,
    `Wrong, to \`${exampleCommand(rule)}\`:`,
    quote(rule.example.wrong.trim()),
    "Right:",
    quote(rule.example.right.trim()),
  ].join("\n\n");
}

export const ruleAsText = (rule: Rule): string => describe(rule, (text) => text.replace(/^(?=.)/gm, "    "));

export function ruleAsMarkdown(rule: Rule): string {
  return describe(rule, (text) => {
    const fence = text.includes("```") ? "````" : "```";
    return `${fence}${rule.example.language ?? "markdown"}\n${text}\n${fence}`;
  });
}
