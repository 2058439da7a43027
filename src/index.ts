// The library: `import { check } from "stepcheck"`.
export type { Verdict } from "./check/outcome.js";
export { UnreadableFile } from "./document/document.js";
export type { Expr } from "./expr/expr.js";
export { Undecided } from "./expr/limits.js";
export { toLatex } from "./expr/print.js";
export { auditAsync, checkAsync } from "./library/background.js";
export type { CallBudget, Limits } from "./library/budget.js";
export { type AuditOptions, audit, check, checkStep, type StepOptions, type TextReport } from "./library/checking.js";
export { type FunctionDefinition, parse, registerFunction, transform } from "./library/expressions.js";
export type { TextOptions } from "./library/run.js";
export { renderSheet, type SheetOptions, type SheetSource } from "./library/sheet.js";
export type { Counterexample } from "./numeric/result.js";
export type { FileReport, Judgement, NoticeReport, Report, StepReport } from "./report/json.js";
export { type CustomTransform, registerTransform } from "./transforms/index.js";
