import { closest } from "../../diagnostics/closest.js";
import { failure } from "../../diagnostics/diagnostic.js";
import { type BuiltInTemplate, builtInTemplates } from "../../render/template-catalog.js";

function stem(name: string): string {
  return name.replace(/^partials\//, "").replace(/\.hbs$/, "");
}

/** The folder and the ending may be left out: `view-members` is `partials/view-members.hbs`. */
export function builtInNamed(name: string): BuiltInTemplate {
  const templates = builtInTemplates();
  const found = templates.find((template) => stem(template.name) === stem(name));
  if (found !== undefined) return found;
  const match = closest(
    stem(name),
    templates.map((template) => stem(template.name)),
  );
  throw failure({
    code: "usage",
    message: `There is no built-in template "${name}".`,
    hint: match === undefined ? "`viewsmith templates list` shows them." : `Did you mean "${match}"?`,
  });
}

/** An override that only includes the built-in template, and so follows it through upgrades. */
export function wrapperOf({ name }: BuiltInTemplate): string {
  return `{{> built-in/${stem(name)}}}\n`;
}
