/** Schema values for the runtime in this process, with no code in between. None has the user's formats or codecs. */
import * as runtime from "#runtime/entries/codegen/v2-schema";
import type { SchemaContext } from "../context.js";
import type { Evaluated, Form } from "../form.js";
import { memoise } from "../memoise.js";
import type { Backend } from "./backend.js";
import { needsName } from "./bases.js";
import { translate } from "./translate.js";

type Choices = Pick<Backend<runtime.Schema>, "hasDefaults" | "isForScalars">;

/** It translates a form only when a value reaches it. */
export function lazyBackend({ hasDefaults, isForScalars }: Choices): Backend<runtime.Schema> {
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
    hasDefaults,
    isForScalars,
  };
  return backend;
}

/** It writes in place what a generated server writes in place, and fills in defaults. */
export function serverBackend(): Backend<runtime.Schema> {
  const backend = lazyBackend({ hasDefaults: true, isForScalars: false });
  backend.inner = (form) => (needsName(form) ? backend.repeated(form) : translate(form, backend));
  return backend;
}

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
