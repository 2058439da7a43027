// SARIF 2.1.0, for code scanning and editors.
import { isAbsolute } from "node:path";
import { pathToFileURL } from "node:url";
import type { Verdict } from "../check/outcome.js";
import type { Span } from "../document/document.js";
import { ruleAsMarkdown, ruleAsText } from "../rules/describe.js";
import { defaultLevel, RULES } from "../rules/index.js";
import { type Diagnostic, diagnosticsOf, type ReportOptions, VERDICT_TITLES } from "./diagnostic.js";
import { oneLine, toJson } from "./escape.js";
import type { Mode, Review } from "./review.js";

const MAX_DESCRIPTION = 1024;

const artifactLocation = ({ path }: { readonly path: string }): object => ({
  uri: isAbsolute(path) ? pathToFileURL(path).href : path.split(/[\\/]/).map(encodeURIComponent).join("/"),
});

const region = ({ line, column, endLine, endColumn }: Span): object => ({
  startLine: line,
  startColumn: column,
  endLine,
  endColumn,
});

/** In a SARIF message, `{0}` is a placeholder and `[a](b)` a link. */
const message = (lines: readonly string[]): object => ({
  text: lines.map(oneLine).join("\n").replace(/[{}]/g, "$&$&").replaceAll("](", "] ("),
});

function result(
  { severity, rule, title, span, details, fixes, related }: Diagnostic,
  rules: readonly string[],
): object {
  const written = fixes
    .filter(({ replacements }) => replacements.length > 0)
    .map(({ description, replacements }) => ({
      description: message([description]),
      artifactChanges: [
        {
          artifactLocation: artifactLocation(replacements[0]?.span ?? span),
          replacements: replacements.map(({ span, text }) => ({
            deletedRegion: region(span),
            insertedContent: { text },
          })),
        },
      ],
    }));
  return {
    ruleId: rule,
    ruleIndex: rules.indexOf(rule),
    level: severity,
    message: message([title, ...details]),
    locations: [{ physicalLocation: { artifactLocation: artifactLocation(span), region: region(span) } }],
    ...(related.length > 0 && {
      relatedLocations: related.map(({ span, label }, i) => ({
        id: i + 1,
        physicalLocation: { artifactLocation: artifactLocation(span), region: region(span) },
        message: message([label]),
      })),
    }),
    ...(written.length > 0 && { fixes: written }),
  };
}

/** GitHub requires both descriptions and the help. A verbose report also has verdicts, which are no rules. */
function descriptor(id: string, mode: Mode): object {
  const rule = RULES.get(id);
  if (!rule) {
    const text = VERDICT_TITLES[id as Verdict] ?? id;
    return { id, shortDescription: { text }, fullDescription: { text }, help: { text } };
  }
  const level = defaultLevel(id, mode);
  return {
    id,
    name: id,
    shortDescription: { text: rule.summary },
    fullDescription: { text: `${rule.summary} ${rule.help}`.slice(0, MAX_DESCRIPTION) },
    help: { text: ruleAsText(rule), markdown: ruleAsMarkdown(rule) },
    defaultConfiguration: { level: level === "off" ? "note" : level },
  };
}

export function sarifReport(reviews: readonly Review[], options: ReportOptions): string {
  const diagnostics = reviews.flatMap((review) => diagnosticsOf(review, options));
  const rules = [...new Set([...diagnostics.map(({ rule }) => rule), ...RULES.keys()])];
  const mode = reviews.some((review) => review.mode === "check") ? "check" : "audit";
  const driver = { name: "stepcheck", version: options.version, rules: rules.map((id) => descriptor(id, mode)) };
  const notifications = (options.unreadable ?? []).map((file) => ({
    level: "error",
    message: message([`${file.path} was not read: ${file.message}`]),
    locations: [
      {
        physicalLocation: {
          artifactLocation: artifactLocation(file),
          ...(file.line && { region: { startLine: file.line } }),
        },
      },
    ],
  }));
  const invocations = [{ executionSuccessful: false, toolExecutionNotifications: notifications }];
  return toJson({
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver },
        ...(notifications.length > 0 && { invocations }),
        columnKind: "utf16CodeUnits",
        results: diagnostics.map((one) => result(one, rules)),
      },
    ],
  });
}
