/** What a team's templates change about the code that the emitters write. */
import { USUAL_NAMESPACE } from "../code/module-scope.js";
import type { EmitContext } from "../emit/layout.js";
import type { ApiModel } from "../model/model.js";
import type { ApiContext } from "./context/contexts.js";
import { propertyLayout } from "./property-partials.js";
import type { RenderOptions } from "./render.js";

/** The model with the templates' namespace and property layout, or undefined if they change neither. */
export function adaptedModel(model: ApiModel, api: ApiContext, options: RenderOptions): ApiModel | undefined {
  if (!options.templates?.length) return undefined;
  const namespace = freeNamespace(options);
  const layout = propertyLayout(model, { ...api, namespace }, options);
  const context: EmitContext = { ...model.context, layout, namespace };
  return layout || namespace !== USUAL_NAMESPACE ? { ...model, context } : undefined;
}

/** Templates written for earlier releases were free to use any short name. */
function freeNamespace({ templates = [], extraFiles = [] }: RenderOptions): string {
  const sources = templates.filter(({ name }) => !extraFiles.some(({ template }) => template === name));
  let name = USUAL_NAMESPACE;
  while (sources.some(({ source }) => declares(source, name))) name += "_";
  return name;
}

/** Whether an import binds the name, or a declaration that starts a line or follows a tag of Handlebars. */
function declares(source: string, name: string): boolean {
  const bound = `(?<![\\w$.])${name}(?![\\w$.])`;
  const start = String.raw`(?:^|\}\}|;[ \t]*)(?:export\s+)?(?:declare\s+|async\s+|abstract\s+)?`;
  const patterns = [
    String.raw`\bimport\s[^;"'\x60]*?${bound}[^;"'\x60]*?\bfrom\b`,
    String.raw`${start}(?:const|let|var)\s(?:[^;=]*?[\s,[{:])?${bound}`,
    String.raw`${start}(?:function\s*\*?|class|enum|namespace|type|interface|import)\s*${bound}`,
  ];
  return new RegExp(patterns.join("|"), "m").test(source);
}
