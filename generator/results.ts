import type { Diagnostic } from "./diagnostics/diagnostic.js";
import { isCurrent } from "./output/plan.js";
import { type OutputSummary, summarize, together } from "./output/summary.js";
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
  /** False if there is drift, or a class of yours that no longer serves any path. */
  current: boolean;
}

export function generateResult({ model, plans, warnings }: Planned): GenerateResult {
  const counts = { operations: model.operations.length, views: model.views.length, schemas: model.schemas.length };
  return { counts, changes: plans.map(summarize).reduce(together), warnings };
}

export function checkResult(planned: Planned): CheckResult {
  return { current: planned.plans.every(isCurrent), ...generateResult(planned) };
}
