/** Decides which of an API's schema modules another API's can stand in for. */
import type { Definition } from "../../load/document.js";
import type { ApiModel } from "../../model/model.js";
import { emitSchema } from "./schema.js";

interface Written {
  text: string;
  /** The files of the schemas that it imports. */
  needs: string[];
}

/**
 * The files of those among `ids` whose code is the same in both models, down to all that it imports. The API's other
 * modules then find in the imported ones exactly what they would have found in its own. The rest get a warning.
 */
export function importableFiles(ids: ReadonlySet<string>, own: ApiModel, other: ApiModel, label: string): Set<string> {
  const fileOf = ({ id }: Definition, { names }: ApiModel): string => names.get(id)!.file;
  const theirs = new Map(other.schemas.map((definition) => [fileOf(definition, other), definition]));
  const candidates = own.schemas.filter(({ id }) => ids.has(id));
  const [writeOwn, writeOther] = [writerOf(own), writerOf(other)];
  const same = new Map<string, string[]>();
  for (const definition of candidates) {
    const counterpart = theirs.get(fileOf(definition, own));
    const { text, needs } = writeOwn(definition);
    if (counterpart && writeOther(counterpart).text === text) same.set(fileOf(definition, own), needs);
  }
  for (let size = -1; size !== same.size;) {
    size = same.size;
    for (const [file, needs] of same) if (!needs.every((needed) => same.has(needed))) same.delete(file);
  }
  for (const definition of candidates.filter((each) => !same.has(fileOf(each, own)))) {
    own.context.reporter.warn({
      code: "unshared-schema",
      message: `The schema ${JSON.stringify(definition.name)} is not imported from ${label}, because its code is different there`,
      hint: "It, or a schema that it refers to, has another name in this API, or other subclasses, or an overlay changes it.",
      node: typeof definition.schema === "object" ? definition.schema : definition,
    });
  }
  return new Set(same.keys());
}

/** Which objects have a module of their own depends on the rest of a description, so here none has. */
function writerOf(model: ApiModel): (definition: Definition) => Written {
  const plain = { ...model, context: { ...model.context, repeated: new Map() } };
  return (definition) => {
    const { types, constants, functions, imports } = emitSchema(definition, plain);
    return {
      text: [types, ...constants, ...functions, ...imports.flatMap(({ clause, from }) => [clause, from])].join("\n"),
      needs: imports.flatMap(({ from }) => (from.startsWith("./") ? from.slice(2) : [])),
    };
  };
}
