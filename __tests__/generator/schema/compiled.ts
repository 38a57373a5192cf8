/** Drives the validator compiler directly, on schemas in the loader's form, and runs what it writes. */
import { pascalCase } from "../../../generator/code/identifiers.js";
import { type DefinitionNames, ModuleScope } from "../../../generator/code/module-scope.js";
import type { Finding } from "../../../generator/diagnostics/diagnostic.js";
import { replyFields } from "../../../generator/emit/encoders/fields.js";
import { requestConversions } from "../../../generator/emit/operations/conversions.js";
import { Site } from "../../../generator/emit/site.js";
import { formOf } from "../../../generator/schema/normal-form.js";
import type { Schema } from "../../../generator/load/document.js";
import { boundaryOf, type BoundaryOptions } from "../../../generator/schema/boundary.js";
import type { SchemaContext } from "../../../generator/schema/context.js";
import { declareDefinitionFunctions, validatorFor } from "../../../generator/emit/functions.js";
import { findFaults, type ValidationContext } from "../../../runtime/src/validation/validator.js";
import { requireFrom } from "../../support/generated.js";

export type Definitions = Readonly<Record<string, Schema>>;

export const REQUEST: ValidationContext = { direction: "request", formats: undefined, maxFaults: 50 };

export function contextOf(
  definitions: Definitions,
  int64: "number" | "bigint" = "number",
  warnings: Finding[] = [],
  boundary: BoundaryOptions = {},
): SchemaContext {
  const entries = Object.entries(definitions).map(
    ([id, schema]) => [id, { id, name: id, isComponent: true, schema }] as const,
  );
  const report = (finding: Finding): void => void warnings.push(finding);
  return {
    definitions: new Map(entries),
    int64,
    ...boundaryOf(boundary),
    reporter: { warn: report, error: report, hasErrors: () => false, diagnostics: () => [] },
  };
}

/** One module that holds the definitions and exports `validate`, `receive` and `send` for `schema`. */
export function sourceOf(schema: Schema, context: SchemaContext): string {
  const names = new Map<string, DefinitionNames>();
  for (const id of context.definitions.keys()) {
    const type = pascalCase(id);
    names.set(id, {
      type,
      file: type,
      validate: `validate${type}`,
      receive: `receive${type}`,
      send: `send${type}`,
      encode: `encode${type}`,
    });
  }
  const scope = new ModuleScope(names, ["validate", "receive", "send", "encode"]);
  for (const id of names.keys()) declareDefinitionFunctions(id, scope, context);
  const functions = {
    validate: validatorFor(schema, "Root", scope, context),
    receive: requestConversions(schema, "Root", { scope, context }).receive,
    ...replyFields(formOf(schema, context), Site.root("Root", scope, context)),
  };
  const exported = Object.entries(functions).map(([name, value]) => `export const ${name} = ${value ?? "undefined"};`);
  const imports = [...scope.runtimeImports.values()].map(
    ({ name, localName, isType }) => `${isType ? "type " : ""}${name} as ${localName}`,
  );
  const head = `import { ${imports.join(", ")} } from "@viewsmith/runtime/codegen/v1";`;
  return [head, ...scope.constants, ...scope.functions, ...exported].join("\n\n");
}

export interface Compiled {
  source: string;
  warnings: Finding[];
  isValid(value: unknown, context?: Partial<ValidationContext>): boolean;
  /** Each as `pointer message`. */
  faults(value: unknown, context?: Partial<ValidationContext>): string[];
  receive(value: unknown, fillDefaults?: boolean, context?: Partial<ValidationContext>): unknown;
  send(value: unknown): unknown;
  /** Only under an option. */
  encode(value: unknown): string;
}

export function compile(
  schema: Schema,
  definitions: Definitions = {},
  int64: "number" | "bigint" = "number",
  boundary: BoundaryOptions = {},
): Compiled {
  const warnings: Finding[] = [];
  const source = sourceOf(schema, contextOf(definitions, int64, warnings, boundary));
  const { validate, receive, send, encode } = requireFrom(new Map([["root.ts", source]]))("root");
  const faults: Compiled["faults"] = (value, context) =>
    ((validate && findFaults(validate, value, { ...REQUEST, ...context })) ?? []).map(
      ({ pointer, message }: { pointer: string; message: string }) => `${pointer} ${message}`.trim(),
    );
  return {
    source,
    warnings,
    faults,
    isValid: (value, context) => faults(value, context).length === 0,
    receive: (value, fillDefaults = true, context) =>
      receive ? receive(value, fillDefaults, { ...REQUEST, ...context }) : value,
    send: (value) => (send ? send(value) : value),
    encode,
  };
}

export const string = { type: ["string"] } satisfies Schema;
export const integer = { type: ["integer"] } satisfies Schema;
export const ref = ($ref: string): { $ref: string } => ({ $ref });
export const array = (items: Schema, more: object = {}): Exclude<Schema, boolean> => ({
  type: ["array"],
  items,
  ...more,
});
export const object = (properties: Record<string, Schema>, more: object = {}): Exclude<Schema, boolean> => ({
  type: ["object"],
  properties,
  ...more,
});
