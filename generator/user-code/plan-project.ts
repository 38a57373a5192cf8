/** Joins the plan for the generated files with that for the user's own. */
import { type Plan, relativePath, type ViewEdit } from "../output/changes.js";
import { copyOf } from "../output/compare.js";
import { diskFailure } from "../output/disk.js";
import { planOutput } from "../output/plan.js";
import type { Rendered, Starters } from "../render/rendered.js";
import { Lineages } from "./lineage.js";
import { checkApart, planViews, type ViewsOptions } from "./plan-views.js";
import { planRenames } from "./renames/plan-renames.js";
import { UserModules } from "./user-modules.js";

/** Works out what generating would do. It only reads. */
export async function planProject(rendered: Rendered, starters: Starters, options: ViewsOptions): Promise<Plan> {
  const { out, views, cwd } = options;
  const contents = new Map(rendered.files.map(({ path, content }) => [path, content]));
  checkApart(contents.keys(), options);
  try {
    const sources = new UserModules(views, out, cwd);
    const lineages = new Lineages(sources, starters.views, out, contents.keys()).all();
    const renames = planRenames({ sources, lineages, views: starters.views, contents }, options);
    const plan = await planOutput({ ...rendered, files: [...rendered.files, ...renames.record] }, options);

    // What the views lack is judged after they have followed the renames.
    const followed = new Map(renames.edits.map(({ file, after }) => [file, after]));
    const current = followed.size === 0 ? sources : new UserModules(views, out, cwd, followed);
    const edits = new Map<string, ViewEdit>();
    const planned = planViews(starters, contents, current, renames.open, options);
    for (const edit of planned.edits) edits.set(edit.file, edit);
    for (const { file, before, after } of renames.edits) {
      const copy = copyOf(relativePath(cwd, file).replaceAll("../", ""), before, cwd);
      edits.set(file, { file, after, methods: [], paths: [], ...edits.get(file), before, copy });
    }
    return {
      ...plan,
      views: [...plan.views, ...edits.values()],
      renames: renames.renames,
      pathsWithoutClass: planned.pathsWithoutClass,
      notices: [...plan.notices, ...renames.notices, ...current.notices],
    };
  } catch (error) {
    throw diskFailure(error, "read", cwd);
  }
}
