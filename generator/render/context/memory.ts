/** What a watcher keeps of one build for the next: the code and the text of each module whose inputs are the same. */
import type { ViewCode } from "../../emit/modules/view.js";
import type { Definition } from "../../load/document.js";
import type { ApiModel } from "../../model/model.js";
import { type Definitions, definitionsOf, Sameness, type Successors } from "../../model/sameness.js";

interface Module {
  /** The part of the model that it is written from. */
  part: object;
  code: unknown;
  rendered?: { style: string; text: string } | undefined;
}

interface Build {
  options: string;
  definitions: Definitions;
  /** By path. */
  modules: Map<string, Module>;
}

/** Runs `write`, or gives what it gave before. */
export interface Recall {
  schema<Code>(definition: Definition, write: () => Code): Code;
  view(view: ApiModel["views"][number], write: () => ViewCode): ViewCode;
  /** For code that holds no part of the model. */
  other<Code>(folder: string, part: { name: { file: string } }, write: () => Code): Code;
}

export const NO_RECALL: Recall = {
  schema: (_definition, write) => write(),
  view: (_view, write) => write(),
  other: (_folder, _part, write) => write(),
};

export class Memory {
  #last: Build | undefined;

  /** `options` are all that code depends on besides the description, as JSON. */
  build<Result>(model: ApiModel, options: unknown, work: (recall: Recall) => Result): Result {
    const build: Build = { options: JSON.stringify(options), definitions: definitionsOf(model), modules: new Map() };
    const { reporter } = model.context;
    const known = reporter.diagnostics().length;
    const result = work(
      this.#last?.options === build.options ? recall(model, build, this.#last) : recall(model, build),
    );
    // Code that is recalled would not repeat what was reported while it was written.
    this.#last = reporter.diagnostics().length === known ? build : undefined;
    return result;
  }

  /** The text of a module of the last build. Only the built-in templates are known to read nothing but its context. */
  text(path: string, style: string, render: () => string): string {
    const module = this.#last?.modules.get(path);
    if (!module) return render();
    if (module.rendered?.style !== style) module.rendered = { style, text: render() };
    return module.rendered.text;
  }
}

function recall({ names }: ApiModel, { definitions, modules }: Build, last?: Build): Recall {
  const sameness = last && new Sameness(last.definitions, definitions);
  const module = <Code>(
    path: string,
    part: object,
    write: () => Code,
    carryOver: (code: Code, part: object) => Code | undefined,
  ): Code => {
    const earlier = last?.modules.get(path);
    const kept = earlier && carryOver(earlier.code as Code, earlier.part);
    const code = kept ?? write();
    modules.set(path, { part, code, rendered: kept ? earlier!.rendered : undefined });
    return code;
  };
  return {
    schema: (definition, write) =>
      module(`schemas/${names.get(definition.id)!.file}`, definition, write, (code, before) =>
        (before as Definition).id === definition.id && sameness!.hasDefinition(definition.id) ? code : undefined,
      ),
    view: (view, write) =>
      module(`views/${view.name.file}`, view, write, (code, before) => {
        const successors = sameness!.match(before, view);
        return successors && withSuccessors(code, successors);
      }),
    other: (folder, part, write) =>
      module(`${folder}/${part.name.file}`, part, write, (code, before) => sameness!.match(before, part) && code),
  };
}

/** A view's code is looked up by the objects of its model. */
function withSuccessors(code: ViewCode, successors: Successors): ViewCode {
  const moved = <Key extends object, Value>(map: Map<Key, Value>, change = (value: Value) => value): Map<Key, Value> =>
    new Map(Array.from(map, ([key, value]) => [successors.get(key) as Key, change(value)]));
  const operations = code.operations.map(({ request, replies, ...rest }) => ({
    request: { parameters: moved(request.parameters), payloads: moved(request.payloads), unfilled: request.unfilled },
    replies: moved(replies, ({ members, payloads }) => ({ members, payloads: moved(payloads) })),
    ...rest,
  }));
  return { ...code, operations };
}
