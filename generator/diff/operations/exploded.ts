/** An exploded object in a query is sent as its properties, and its own name is not sent at all. */
import type { Operation, Parameter } from "../../load/document.js";
import { formOf } from "../../schema/normal-form.js";
import type { Age, Versions, WrittenVersion } from "../finding.js";

/** The parameters of both versions. An object that only one has stands as a parameter for each of its properties. */
export function withObjectsSpread(operations: Record<Age, Operation>, versions: Versions): Record<Age, Parameter[]> {
  const spread = (age: Age, others: readonly Parameter[]): Parameter[] =>
    operations[age].parameters.flatMap((parameter) => {
      const twin = others.find((other) => other.in === parameter.in && other.name === parameter.name);
      return (!twin && propertiesOf(parameter, versions[age])) || parameter;
    });
  return {
    old: spread("old", operations.new.parameters),
    new: spread("new", operations.old.parameters),
  };
}

/** Undefined unless the properties say all there is to say of the parameter. */
function propertiesOf(parameter: Parameter, { context, written }: WrittenVersion): Parameter[] | undefined {
  const { in: location, style, explode, mediaType, required } = parameter;
  if (location !== "query" || style !== "form" || !explode || mediaType !== undefined) return undefined;
  const { intendedKinds, assertions, object } = formOf(parameter.schema, context);
  const isPlain = assertions.every(
    (keyword) => keyword === "type" || keyword === "properties" || keyword === "required",
  );
  if (intendedKinds.some((kind) => kind !== "object" && kind !== "null") || !isPlain) return undefined;
  const properties = [...object.properties.values()];
  if (properties.length === 0 || properties.some(({ form }) => form.declaredKinds?.includes("object")))
    return undefined;

  return properties.map(({ name, declaredIn, required: isNeeded }) => {
    const schemas = declaredIn.map((source) => source.properties![name]!);
    const schema = schemas.length === 1 ? schemas[0]! : { allOf: schemas };
    // An optional object needs the property as soon as it has any other.
    const isRequired = isNeeded && (required || properties.length > 1);
    return written.derive({ ...parameter, name, schema, required: isRequired }, parameter);
  });
}
