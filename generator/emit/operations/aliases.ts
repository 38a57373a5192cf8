/** Names for the types that a description writes in place. */
import type { Code } from "../../code/code.js";
import type { ModuleWriter } from "../modules/module.js";

export interface Alias {
  name: string;
  type: Code;
}

/** Writes an operation, or a shared response. */
export interface OperationWriter extends ModuleWriter {
  /** Starts the names of its types and functions. */
  owner: string;
  aliases: Alias[];
}

/** A type that takes more columns than this gets a name. */
const LONGEST_UNNAMED = 48;

export function isLong(type: Code): boolean {
  return type.isMultiline || type.length > LONGEST_UNNAMED;
}

/** Exports the type under the owner's name followed by `suffix`. */
export function declareAlias(type: Code, suffix: string, { scope, owner, aliases }: OperationWriter): Code {
  const alias = scope.claim(owner + suffix);
  aliases.push({ name: alias.toString(), type });
  return alias;
}

/** The type itself where it is short, and else a name for it. */
export function named(type: Code, suffix: string, writer: OperationWriter): Code {
  return isLong(type) ? declareAlias(type, suffix, writer) : type;
}
