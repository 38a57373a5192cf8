import { resolve } from "node:path";
import { displayPath } from "../../config/paths.js";
import type { Settings } from "../../config/settings.js";
import { type Diagnostic, failure, ViewsmithError } from "../../diagnostics/diagnostic.js";
import { isRemote } from "../../load/files/sources.js";
import type { Loaded, LoadOptions } from "../../schema/load-description.js";
import { formerPath } from "./former-path.js";
import { Revision } from "./revision.js";

/** The description as a revision has it, with its overlays. Undefined if it was added since. */
export async function loadRevision(
  settings: Settings,
  name: string,
  load: (options: LoadOptions) => Promise<Loaded>,
  warnings: Diagnostic[],
): Promise<Loaded | undefined> {
  const { cwd, document } = settings;
  if (document !== undefined || settings.spec === "-" || isRemote(settings.spec)) {
    const hint = "Name both versions: viewsmith diff OLD NEW";
    throw failure({ code: "usage", message: "Only a description in a file can be compared with a revision.", hint });
  }
  const revision = new Revision(name, cwd);
  const find = (path: string, kind: "description" | "overlay"): string | undefined => {
    if (isRemote(path) || revision.stateOf(resolve(cwd, path)) !== "missing") return path;
    const former = formerPath(revision, resolve(cwd, path), kind, cwd);
    if (former !== undefined) {
      const message = `The revision does not have this ${kind}, so ${displayPath(revision.realPath(cwd), former)}, which is gone, is taken for it.`;
      warnings.push({ severity: "warning", code: "moved-file", file: displayPath(cwd, path), message });
    }
    return former;
  };
  const spec = find(settings.spec, "description");
  if (spec === undefined) return undefined;
  // An overlay that the revision lacks is a part of the change.
  const overlays = [...new Set((settings.overlays ?? []).flatMap((overlay) => find(overlay, "overlay") ?? []))];

  if (revision.stateOf(resolve(cwd, spec)) === "unversioned") {
    const unversioned = {
      code: "unversioned-description",
      file: displayPath(cwd, spec),
      message: "Git ignores this description, or it is outside the repository, so its old version cannot be read.",
      hint: "Commit it, choose another API with --api, or name both versions: viewsmith diff OLD NEW",
    };
    // What the overlays change can still be compared.
    if (!settings.overlays?.length) throw failure(unversioned);
    warnings.push({ severity: "warning", ...unversioned, hint: "Only the changes of its overlays are shown." });
  }

  const read = new Set<string>();
  const readFile = async (path: string): Promise<Uint8Array> => {
    const bytes = revision.read(path);
    read.add(revision.realPath(path));
    return bytes;
  };
  try {
    const loaded = await load({ ...settings, spec, overlays, readFile, realPath: (path) => revision.realPath(path) });
    read.delete(revision.realPath(resolve(cwd, spec)));
    const [first, ...others] = [...read].filter((path) => revision.stateOf(path) === "unversioned").sort();
    if (first !== undefined) warnings.push(notCompared(displayPath(revision.realPath(cwd), first), others.length));
    return loaded;
  } catch (error) {
    if (!(error instanceof ViewsmithError)) throw error;
    throw new ViewsmithError(error.diagnostics.map((one) => inRevision(name, one)));
  }
}

function inRevision(name: string, diagnostic: Diagnostic): Diagnostic {
  const placed = { ...diagnostic, message: `In ${name}: ${diagnostic.message}` };
  if (diagnostic.code !== "unmatched-filter" || diagnostic.severity !== "error") return placed;
  // Going on with no operations would hide every break behind a renamed tag.
  const hint = "Today's filters apply to both versions. If this one is new, compare without it.";
  return { ...placed, hint: diagnostic.hint === undefined ? hint : `${diagnostic.hint}\n${hint}` };
}

function notCompared(file: string, others: number): Diagnostic {
  const more = others === 0 ? "" : ` The same goes for ${others} more.`;
  return {
    severity: "warning",
    code: "unversioned-description",
    file,
    message: `Git ignores this file, or it is outside the repository, so a change in it is not seen.${more}`,
    hint: "Commit it, or name both versions: viewsmith diff OLD NEW",
  };
}
