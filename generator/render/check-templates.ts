/** The mistakes that show in how templates use each other, without running them. */
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { PARTIAL_HINT } from "./checked-helpers.js";
import { builtInTemplates, PROPERTY_PARTIALS } from "./template-catalog.js";
import { suggestion, templateFault } from "./template-faults.js";
import {
  includesBelow,
  isHiddenName,
  type Layers,
  type Parsed,
  partialName,
  reachable,
  SUPER,
} from "./template-layers.js";

/**
 * `roots` are the templates that the configuration uses. A preset may hold templates that only some projects use, so
 * the rest of its files are not judged.
 */
export function faultsOfTemplates(layers: Layers, roots: readonly Parsed[]): Diagnostic[] {
  const used = usedTemplates(layers, roots);
  const judged = new Set([...layers.own, ...roots].filter((each) => used.has(each) || !each.template.preset));
  const faults = [...[...judged].flatMap((each) => each.faults), ...missingPartials([...judged], layers)];
  return faults.length > 0 ? faults : [...judged].filter((each) => !used.has(each)).map(unusedFault);
}

function usedTemplates({ own, byName, partials }: Layers, configured: readonly Parsed[]): Set<Parsed> {
  const isRoot = (name: string): boolean => !name.startsWith("partials/") || PROPERTY_PARTIALS.includes(name);
  const builtIn = builtInTemplates().flatMap(({ name }) => (isRoot(name) ? byName.get(name)! : []));
  const usedBy = (roots: Parsed[]): Parsed[] => [...roots, ...reachable(roots, partials)];
  const used = usedBy([...builtIn, ...configured]);
  if (!used.some(({ rewriter }) => rewriter.includesDynamically)) return new Set(used);
  const candidates = own.filter((each) => {
    const { name } = each.template;
    return name.startsWith("partials/") && partials.get(partialName(name)) === each;
  });
  return new Set([...used, ...usedBy(candidates)]);
}

function missingPartials(judged: readonly Parsed[], { partials }: Layers): Diagnostic[] {
  const known = new Set([...partials.keys(), ...judged.flatMap(({ rewriter }) => rewriter.inlinePartials)]);
  return judged.flatMap(({ template, rewriter }) =>
    rewriter.includes
      .filter(({ name, optional }) => !optional && !known.has(name))
      .map(({ name, at }) => {
        if (name === SUPER) {
          const hint = "Check the file's name. To include one only where there is one, write {{#> super}}{{/super}}.";
          return templateFault(template, at, `No layer below has a template ${template.name}`, hint);
        }
        const names = [...known].filter((each) => !isHiddenName(each));
        const hint = known.has(partialName(name))
          ? `Did you mean ${partialName(name)}?`
          : suggestion(name, names, PARTIAL_HINT);
        return templateFault(template, at, `There is no partial called ${name}`, hint);
      }),
  );
}

/** A file that nothing uses is most often a misspelt override. */
function unusedFault({ template, below }: Parsed): Diagnostic {
  const { name } = template;
  if (below) {
    const hint = `Include it with {{> ${partialName(name)}}} in your override of the template around it.`;
    return templateFault(template, undefined, "This override is never used, as no template includes it", hint);
  }
  const builtInNames = builtInTemplates().map((builtIn) => builtIn.name);
  const misplaced = builtInNames.find((builtIn) => partialName(builtIn) === name.replace(/^.*\/|\.\w+$/g, ""));
  const otherwise =
    "`viewsmith templates list` shows the names. Another file must be included, or be named in `extraFiles`.";
  const hint = misplaced ? `Did you mean ${misplaced}?` : suggestion(name, builtInNames, otherwise);
  return {
    ...templateFault(template, undefined, "This template overrides nothing, and nothing uses it", hint),
    code: "unused-template",
  };
}

/** What a preset puts into a hook may be a guard, which a project must not lose by filling the same hook. */
export function hiddenHooks({ own }: Layers): Diagnostic[] {
  const hooks = builtInTemplates().flatMap(({ name, isHook }) => (isHook ? name : []));
  return own
    .filter((each) => hooks.includes(each.template.name) && each.below?.template.preset && !includesBelow(each))
    .map(({ template, below }) => {
      const message = `This hook hides what ${below!.template.preset} puts there`;
      const hint = 'Add {{> super}} to keep both. To drop it on purpose, add "hidden-hook" to `ignoreWarnings`.';
      return { ...templateFault(template, undefined, message, hint), severity: "warning", code: "hidden-hook" };
    });
}
