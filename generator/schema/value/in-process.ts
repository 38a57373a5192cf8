/** Schema values for the runtime in this process, with no code in between. None has the user's formats or codecs. */
import * as runtime from "#runtime/entries/codegen/v2-schema";
import type { SchemaContext } from "../context.js";
import type { Evaluated, Form } from "../form.js";
import { memoise } from "../memoise.js";
import type { Backend } from "./backend.js";
import { translate } from "./translate.js";

/** It translates a form only when a value reaches it. */
function lazyBackend(isForScalars: boolean): Backend<runtime.Schema> {
  const schemaOf = memoise((form: Form): runtime.Schema => runtime.lazy(() => translate(form, backend)));
  const known = new WeakMap<Evaluated, object>();
  const backend: Backend<runtime.Schema> = {
    call: (builder, ...parameters) => (runtime[builder] as (...values: unknown[]) => runtime.Schema)(...parameters),
    constant: (name) => runtime[name] as never,
    inner: schemaOf,
    repeated: schemaOf,
    evaluated: (evaluated, make) => known.get(evaluated) ?? known.set(evaluated, make()).get(evaluated),
    definition: (_id, form) => schemaOf(form),
    properties: (entries) => Object.fromEntries(entries.map(([{ name }, schema]) => [name, schema])),
    codec: () => undefined,
    hasDates: false,
    // They are filled in after a value is judged, and whether one is valid is itself judged here.
    hasDefaults: false,
    isForScalars,
  };
  return backend;
}

export const FOR_ALL: Backend<runtime.Schema> = lazyBackend(false);
/** What is about objects, such as a union's tag, may depend on the very `values` that are being worked out. */
export const FOR_SCALARS: Backend<runtime.Schema> = lazyBackend(true);

/** The options that the runtime's reader and writer need. */
export function runtimeBoundaryOf({
  undeclared = "keep",
  nulls,
  codecs,
  int64,
  side,
}: SchemaContext): runtime.Boundary {
  return {
    ...(undeclared !== "keep" && { undeclared }),
    ...(nulls === "omit" && side !== "client" && { nulls }),
    ...(codecs?.size ? { typed: true } : {}),
    ...(int64 === "bigint" && { bigints: true }),
  };
}
