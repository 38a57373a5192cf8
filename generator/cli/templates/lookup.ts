import { closest } from "../../diagnostics/closest.js";
import { failure } from "../../diagnostics/diagnostic.js";
import type { TemplateFile } from "../../render/render.js";
import { builtInTemplates } from "../../render/template-catalog.js";
import { includesBelow, layTemplates, partialName } from "../../render/template-layers.js";

/** A template that a project can override. */
export interface Inherited {
  name: string;
  source: string;
  isHook: boolean;
  /** A wrapper cannot be copied to the layer above, where its `{{> super}}` would include the wrapper itself. */
  isWrapper: boolean;
  /** Undefined for a built-in one. */
  preset: string | undefined;
}

/** Those that include the template below them. `files` have the lowest layer first. */
export function wrappersAmong(files: readonly TemplateFile[]): TemplateFile[] {
  const { own } = layTemplates(files, []);
  return files.filter((_, index) => includesBelow(own[index]!));
}

/** The topmost of each name among the built-in templates and those of presets. `files` have the lowest layer first. */
export function inheritedTemplates(files: readonly TemplateFile[]): Inherited[] {
  const byName = new Map<string, Inherited>(
    builtInTemplates().map(({ name, source, isHook }) => [
      name,
      { name, source, isHook, isWrapper: false, preset: undefined },
    ]),
  );
  const wrappers = wrappersAmong(files);
  for (const file of files) {
    const { name, source, preset } = file;
    if (preset === undefined) continue;
    const isHook = byName.get(name)?.isHook ?? false;
    byName.set(name, { name, source, preset, isHook, isWrapper: wrappers.includes(file) });
  }
  return [...byName.values()];
}

/** The folder and the ending may be left out: `view-members` is `partials/view-members.hbs`. */
export function templateNamed<Template extends { name: string }>(
  name: string,
  templates: readonly Template[],
): Template {
  const names = templates.map((template) => partialName(template.name));
  const found = templates[names.indexOf(partialName(name))];
  if (found !== undefined) return found;
  const match = closest(partialName(name), names);
  throw failure({
    code: "usage",
    message: `There is no template "${name}".`,
    hint: match === undefined ? "`viewsmith templates list` shows them." : `Did you mean "${match}"?`,
  });
}
