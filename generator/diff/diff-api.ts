/** Loads the two versions of one API, from two files or from git, and compares them. */
import { displayPath } from "../config/paths.js";
import type { Settings } from "../config/settings.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { type Loaded, loadDescription, type LoadOptions } from "../schema/load-description.js";
import type { Observer } from "../pipeline.js";
import type { Change } from "./change.js";
import { compare, type CompareOptions } from "./compare.js";
import { loadRevision } from "./git/load-revision.js";

/** Where the old version is: in git, or in another file or object that is read with the same settings. */
export type Baseline = { revision: string } | Pick<Settings, "spec" | "document">;

export interface Compared {
  changes: Change[];
  warnings: Diagnostic[];
}

/** Equal schemas are kept apart, as each change has its own line. */
function load(options: LoadOptions): Promise<Loaded> {
  return loadDescription({ ...options, keepsRepeats: true });
}

export async function diffApi(
  settings: Settings & CompareOptions,
  baseline: Baseline,
  { onStep }: Observer = {},
): Promise<Compared> {
  const file = displayPath(settings.cwd, settings.spec);
  onStep?.(`Reading ${file}`);
  const warnings: Diagnostic[] = [];
  const old =
    "revision" in baseline
      ? await loadRevision(settings, baseline.revision, load, warnings)
      : await load({ ...settings, document: undefined, ...baseline });
  const now = await load(settings);
  if (old) {
    onStep?.("Comparing");
    return { changes: await compare({ old, new: now }, settings), warnings };
  }
  const description = now.reporter.derive(
    { ...now.description, paths: [], webhooks: [] },
    now.reporter.originOf(now.description)!,
  );
  const warning: Diagnostic = {
    severity: "warning",
    code: "new-description",
    file,
    message: "The revision does not have this description, so all of it is new.",
    hint: "If it was moved, compare two files: viewsmith diff OLD NEW",
  };
  return {
    changes: await compare({ old: { ...now, description }, new: now }, { ...settings, names: false }),
    warnings: [warning],
  };
}
