/** Which named schemas travel in which direction. */
import type { Content, Description, Operation, PathItem, Schema } from "../load/document.js";
import { referencesOf } from "../load/schemas/subschemas.js";

const schemasIn = (content: readonly Content[]): Schema[] =>
  content.flatMap(({ schema = true, itemSchema = true }) => [schema, itemSchema]);

const operationsIn = (items: readonly PathItem[]): Operation[] => items.flatMap(({ operations }) => operations);

const bodiesOf = (operations: readonly Operation[]): Schema[] =>
  operations.flatMap(({ requestBody }) => schemasIn(requestBody?.content ?? []));

function reachedFrom(schemas: readonly Schema[], { definitions }: Description): Set<string> {
  const ids = new Set<string>();
  for (const schema of new Set(schemas)) referencesOf(schema, "all", ids);
  for (const id of ids) referencesOf(definitions.get(id)?.schema ?? true, "all", ids);
  return ids;
}

/** The ids of the definitions that replies lead to, and the payloads of webhooks and callbacks. */
export function repliedIn(description: Description): Set<string> {
  const operations = operationsIn(description.paths);
  const responses = [...new Set(operations.flatMap((operation) => operation.responses))];
  const calls = new Set(operationsIn([...description.webhooks, ...operations.flatMap(({ callbacks }) => callbacks)]));
  for (const call of calls) for (const nested of operationsIn(call.callbacks)) calls.add(nested);
  const schemas = responses.flatMap(({ content, headers }) => [
    ...schemasIn(content),
    ...headers.map(({ schema }) => schema),
  ]);
  return reachedFrom([...schemas, ...bodiesOf([...calls])], description);
}

/** The ids of the definitions that requests lead to. */
export function requestedIn(description: Description): Set<string> {
  const operations = operationsIn(description.paths);
  const parameters = operations.flatMap((operation) => operation.parameters.map(({ schema }) => schema));
  return reachedFrom([...parameters, ...bodiesOf(operations)], description);
}
