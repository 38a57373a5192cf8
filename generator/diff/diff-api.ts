/** Loads the two versions of one API, from two files or from git, and compares them. */
import { resolve } from "node:path";
import { displayPath } from "../config/paths.js";
import type { Settings } from "../config/settings.js";
import { type Diagnostic, failure, ViewsmithError } from "../diagnostics/diagnostic.js";
import { isRemote } from "../load/files/sources.js";
import { type Loaded, loadDescription, type LoadOptions } from "../schema/load-description.js";
import type { Observer } from "../pipeline.js";
import type { Change } from "./change.js";
import { compare } from "./compare.js";
import { formerPath } from "./former-path.js";
import { openRevision } from "./revision.js";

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

export async function diffApi(settings: Settings, baseline: Baseline, { onStep }: Observer = {}): Promise<Compared> {
  const file = displayPath(settings.cwd, settings.spec);
  onStep?.(`Reading ${file}`);
  const warnings: Diagnostic[] = [];
  const old =
    "revision" in baseline
      ? await loadFromGit(settings, baseline.revision, warnings)
      : await load({ ...settings, document: undefined, ...baseline });
  const now = await load(settings);
  if (old) {
    onStep?.("Comparing");
    return { changes: await compare({ old, new: now }, settings), warnings };
  }
  const empty = { ...now, description: { ...now.description, paths: [], webhooks: [] } };
  const warning: Diagnostic = {
    severity: "warning",
    code: "new-description",
    file,
    message: "The revision does not have this description, so all of it is new.",
    hint: "If it was moved, compare two files: viewsmith diff OLD NEW",
  };
  return { changes: await compare({ old: empty, new: now }, settings), warnings: [warning] };
}

/** Undefined if the revision does not have the description. */
async function loadFromGit(settings: Settings, name: string, warnings: Diagnostic[]): Promise<Loaded | undefined> {
  const { spec, cwd, document } = settings;
  if (document !== undefined || spec === "-" || isRemote(spec)) {
    const hint = "Name both versions: viewsmith diff OLD NEW";
    throw failure({ code: "usage", message: "Only a description in a file can be compared with a revision.", hint });
  }
  const revision = await openRevision(name, cwd);
  const { readFile } = revision;
  const isThere = (path: string): Promise<boolean> =>
    readFile(resolve(cwd, path)).then(
      () => true,
      (error: NodeJS.ErrnoException) => error.code !== "ENOENT",
    );
  const find = async (path: string, kind: "description" | "overlay"): Promise<string | undefined> => {
    if (isRemote(path) || (await isThere(path))) return path;
    const former = await formerPath(revision, resolve(cwd, path), kind, cwd);
    if (former !== undefined) {
      const message = `The revision does not have this ${kind}, so ${displayPath(cwd, former)}, which is gone, is taken for it.`;
      warnings.push({ severity: "warning", code: "moved-file", file: displayPath(cwd, path), message });
    }
    return former;
  };
  const oldSpec = await find(spec, "description");
  if (oldSpec === undefined) return undefined;
  // An overlay that the revision lacks is a part of the change.
  const overlays: string[] = [];
  for (const overlay of settings.overlays ?? []) {
    const found = await find(overlay, "overlay");
    if (found !== undefined && !overlays.includes(found)) overlays.push(found);
  }

  try {
    return await load({ ...settings, spec: oldSpec, overlays, readFile });
  } catch (error) {
    if (!(error instanceof ViewsmithError)) throw error;
    throw new ViewsmithError(error.diagnostics.map((one) => ({ ...one, message: `In ${name}: ${one.message}` })));
  }
}
