import { type Loaded, type LoadOptions, readDescription } from "../load/read-description.js";
import { resolveDiscriminators } from "./hierarchies/discriminators.js";

export type { Loaded, LoadOptions };

/**
 * Reads a description of any version, in any number of files, with its discriminators complete. Throws a
 * ViewsmithError with every error in it.
 */
export function loadDescription(options: LoadOptions): Promise<Loaded> {
  return readDescription(options, resolveDiscriminators);
}
