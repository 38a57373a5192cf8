import type { Reporter } from "../diagnostics/diagnostic.js";
import type { Definition, SchemaObject } from "../load/document.js";
import type { Boundary } from "./boundary.js";

/** What every schema of one run is compiled against. One object per run, so analyses can be cached by it. */
export interface SchemaContext extends Boundary {
  definitions: ReadonlyMap<string, Definition>;
  int64: "number" | "bigint";
  reporter: Reporter;
  /** Whether modules keep the exports that only code for 0.1 and 0.2 imports. */
  legacyExports?: boolean;
  /** The objects whose schema values have a module of their own, under `validators/`. */
  repeated?: ReadonlyMap<SchemaObject, { camel: string; file: string }>;
}

/**
 * The side from which a value is seen. A named schema `Order` has the type `Order` for a reply and, only where they
 * differ from it, `Order.Input` and `Order.Filled`.
 *
 * - `reply`: what a view returns. `writeOnly` properties are optional, and never sent.
 * - `input`: what a client sends, and what a view gets in a PATCH. There are no `readOnly` properties.
 * - `filled`: `input` with its defaults filled in, so those properties are not optional.
 */
export type Variant = "reply" | "input" | "filled";
