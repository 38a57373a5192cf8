import { isReserved } from "../code/identifiers.js";
import type { DefinitionNames } from "../code/module-scope.js";
import type { Reporter } from "../diagnostics/diagnostic.js";
import type { Definition, Description } from "../load/document.js";
import { type Claim, type Name, nameFrom, settleNames, withMarksSpelled } from "./settle-names.js";

/** The names of every named schema, by its id. */
export function nameSchemas(description: Description, reporter: Reporter): Map<string, DefinitionNames> {
  const names = new Map<string, DefinitionNames>();
  for (const { owner, name, lostTo } of settleNames(Array.from(description.definitions.values(), claimOf))) {
    const { pascal: type, file } = name;
    names.set(owner.id, {
      type,
      file,
      stem: name.camel,
      schema: `${name.camel}Schema`,
      definition: `${name.camel}Definition`,
      values: `${name.camel}Values`,
      validate: `validate${type}`,
      receive: `receive${type}`,
      send: `send${type}`,
      encode: `encode${type}`,
    });

    const plain = nameFrom(owner.name, "schema").pascal;
    const other = lostTo
      ? `the schema ${JSON.stringify(lostTo.name)}`
      : isReserved(plain) && `the ${plain} that generated code uses`;
    if (!other) continue;
    reporter.warn({
      code: "name-collision",
      message: `The name of the schema ${JSON.stringify(owner.name)} collides with ${other}, so its type is ${type}`,
      hint: "Rename the schema to choose its type's name.",
      node: typeof owner.schema === "object" ? owner.schema : owner,
      related: lostTo && { node: lostTo },
    });
  }
  return names;
}

function claimOf(definition: Definition): Claim<Definition> {
  const wanted = unreservedName(definition.name);
  return {
    owner: definition,
    key: definition.id,
    wanted,
    fallback: () => unreservedName(withMarksSpelled(definition.name)),
    rank: (definition.isComponent ? 0 : 2) + (wanted.pascal === definition.name ? 0 : 1),
  };
}

function unreservedName(text: string): Name {
  const name = nameFrom(text, "schema");
  return isReserved(name.pascal) ? { ...name, pascal: `${name.pascal}Schema`, camel: `${name.camel}Schema` } : name;
}
