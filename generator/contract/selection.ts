/** Which operations a run calls, and whether the names in its options exist. */
import { closest } from "../diagnostics/closest.js";
import { failure } from "../diagnostics/diagnostic.js";
import { descriptionsOf } from "../schema/members.js";
import type { Endpoint } from "./endpoints.js";
import type { RunOptions } from "./options.js";

/** `fetch` refuses these. */
const UNSENDABLE = new Set(["CONNECT", "TRACE", "TRACK"]);

export function select(all: readonly Endpoint[], options: RunOptions): Endpoint[] {
  const { operations, excludeOperations = [], safe, values = {} } = options;
  const ids = all.map(({ id }) => id);
  for (const id of [...(operations ?? []), ...excludeOperations]) demand(id, ids, `There is no operation "${id}".`);
  const names = Object.keys(values).length > 0 ? all.flatMap(valueNamesOf) : [];
  for (const name of Object.keys(values)) demand(name, names, `No request has a parameter or a property "${name}".`);

  const selected = all
    .filter(({ id }) => (operations?.includes(id) ?? true) && !excludeOperations.includes(id))
    .filter(({ isSafe, method }) => (isSafe || !safe) && !UNSENDABLE.has(method))
    .map((endpoint) => (["GET", "HEAD"].includes(endpoint.method) ? { ...endpoint, bodies: [] } : endpoint));
  if (selected.length === 0) throw failure({ code: "usage", message: "No operation is left to test." });
  return selected;
}

function demand(name: string, known: readonly string[], message: string): void {
  if (known.includes(name)) return;
  const match = closest(name, known);
  throw failure({ code: "usage", message, ...(match !== undefined && { hint: `Did you mean "${match}"?` }) });
}

function valueNamesOf({ id, parameters, bodies }: Endpoint): string[] {
  const fields = [...parameters, ...bodies];
  const forms = new Set(fields.map(({ form }) => form));
  for (const form of forms) for (const inner of descriptionsOf(form)) forms.add(inner);
  const names = [
    ...fields.map(({ at }) => `${at.at(-1)}`),
    ...[...forms].flatMap(({ object }) => [...object.properties.keys()]),
  ];
  return names.flatMap((name) => [name, `${id}.${name}`]);
}
