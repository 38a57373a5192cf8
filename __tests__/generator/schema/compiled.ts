/** Drives the printer of schema values directly, on schemas in the loader's form, and runs what it writes. */
import { camelCase } from "../../../generator/code/identifiers.js";
import { type DefinitionNames, ModuleScope } from "../../../generator/code/module-scope.js";
import type { Finding } from "../../../generator/diagnostics/diagnostic.js";
import { boundaryArgument, ownSchemaValue, schemaValue } from "../../../generator/emit/schemas/printer.js";
import { formOfDefinition } from "../../../generator/schema/normal-form.js";
import type { Schema } from "../../../generator/load/document.js";
import { boundaryOf, type BoundaryOptions } from "../../../generator/schema/boundary.js";
import type { SchemaContext } from "../../../generator/schema/context.js";
import { locatingReader } from "../../../runtime/src/schema/readers.js";
import { boundaryOf as schemaBoundaryOf } from "../../../runtime/src/schema/schema.js";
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

/** One module that holds the definitions and exports `root`, `validate`, `send` and `encode` for `schema`. */
export function sourceOf(schema: Schema, context: SchemaContext): string {
  const ids = [...context.definitions.keys()];
  const names = new Map(
    ids.map((id) => [id, { file: id, stem: camelCase(id), schema: `${camelCase(id)}Schema` } as DefinitionNames]),
  );
  const scope = new ModuleScope(names, ["root", "validate", "receive", "send", "encode"]);
  const writer = { scope, context };
  const definitions = ids.map((id) => {
    const value = ownSchemaValue(formOfDefinition(id, context), writer);
    return `export const ${names.get(id)!.schema}: s.Schema = s.lazy(() => ${value});`;
  });
  const root = `export const root = s.named(() => ${schemaValue(schema, writer)}${boundaryArgument(context)});`;
  return [
    'import * as s from "@viewsmith/runtime/codegen/v2";',
    ...definitions,
    ...scope.constants,
    root,
    "export const validate = s.validator(root);",
    "export const send = s.sender(root), encode = s.encoder(root);",
  ].join("\n\n");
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
  const { root, validate, send, encode } = requireFrom(new Map([["root.ts", source]]))("root");
  const receive = locatingReader(root, schemaBoundaryOf(root));
  const faults: Compiled["faults"] = (value, context) =>
    (findFaults(validate, value, { ...REQUEST, ...context }) ?? []).map(
      ({ pointer, message }: { pointer: string; message: string }) => `${pointer} ${message}`.trim(),
    );
  return {
    source,
    warnings,
    faults,
    isValid: (value, context) => faults(value, context).length === 0,
    receive: (value, fillDefaults = true, context) => receive(value, fillDefaults, { ...REQUEST, ...context }),
    send,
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
