import type { Definition } from "../load/document.js";
import { baseIdOf } from "../schema/hierarchies/splitter.js";
import type { Versions } from "./finding.js";

const QUOTED = String.raw`"(?:[^"\\]|\\.)*"`;

/** The loader splits a discriminator's parent in two, and calls one part "Pet base". Its author knows only "Pet". */
export function authorsNameOf({ id, name }: Definition): string {
  return id.startsWith(baseIdOf("")) ? name.replace(/ base$/, "") : name;
}

/** Rewords a finished statement. Ids are made before this, as files of accepted breaks hold those of the loader's names. */
export function withAuthorsNames(versions: Versions): (statement: string) => string {
  const names = new Map<string, string>();
  for (const { description } of Object.values(versions))
    for (const one of description.definitions.values())
      if (authorsNameOf(one) !== one.name) names.set(one.name, authorsNameOf(one));
  if (names.size === 0) return (statement) => statement;
  const escaped = Array.from(names.keys(), (name) => name.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&"));
  const pattern = new RegExp(String.raw`${QUOTED}|(?<!\S)(?:${escaped.join("|")})\b`, "g");
  return (statement) => statement.replace(pattern, (found) => names.get(found) ?? found);
}
