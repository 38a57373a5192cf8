import type { Diagnostic } from "./diagnostics/diagnostic.js";
import { isCurrent } from "./output/plan.js";
import { type OutputSummary, summarize } from "./output/summary.js";
import type { Planned } from "./pipeline.js";

export interface GenerateResult {
  /** How many the description has, after filters. */
  counts: { operations: number; views: number; schemas: number };
  /** How the files on disk differed from what is generated. */
  changes: OutputSummary;
  /** About the description. */
  warnings: Diagnostic[];
}

export interface CheckResult extends GenerateResult {
  /** False if there is drift. */
  current: boolean;
}

export function generateResult({ model: { api }, plan, warnings }: Planned): GenerateResult {
  const counts = { operations: api.operations.length, views: api.views.length, schemas: api.schemas.length };
  return { counts, changes: summarize(plan), warnings };
}

export function checkResult(planned: Planned): CheckResult {
  return { current: isCurrent(planned.plan), ...generateResult(planned) };
}
