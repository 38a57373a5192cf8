import type { Exchange } from "../exchange/exchange.js";
import { VARIABLE } from "../http/path-template.js";
import { escapeUrl } from "../routing/location.js";
import { unescapePercents } from "../wire/parameters/syntax/escapes.js";
import type { Operation, TypedOperation } from "../wire/operation.js";
import type { TargetArguments } from "../wire/parameters/write/arguments.js";
import { writeTarget } from "../wire/parameters/write/write-target.js";

/** A request, or an app. Only a request knows the path under which a host has mounted the app. */
interface Origin {
  readonly basePath: string;
  readonly mountPath?: string;
}

type ReverseArguments<Request, Unfilled> = TargetArguments<Request, Unfilled> & {
  /** Values for the variables of `basePath`. By default the request's own. */
  basePathValues?: Readonly<Record<string, string>> | undefined;
};

/**
 * The path and query of an operation, with the base path and the mount path, for a Location header or a link.
 *
 * @example reverse(request, NotesByNoteIdViewBase.operations.getNote, { params: { noteId: 7 } }); // "/notes/7"
 */
export function reverse<Request, Unfilled>(
  origin: Origin,
  operation: TypedOperation<Request, unknown, Unfilled>,
  ...given: {} extends ReverseArguments<Request, Unfilled>
    ? [given?: NoInfer<ReverseArguments<Request, Unfilled>>]
    : [given: NoInfer<ReverseArguments<Request, Unfilled>>]
): string;
export function reverse(
  origin: Origin,
  operation: Operation,
  given: Parameters<typeof writeTarget>[2] & { basePathValues?: Readonly<Record<string, string>> | undefined } = {},
): string {
  const { chosen, rawValues } = origin as Partial<Exchange>;
  const own = (chosen?.isDescribed && origin.basePath.match(VARIABLE)) || [];
  const params = {
    ...Object.fromEntries(own.map((variable, index) => [variable.slice(1, -1), unescapePercents(rawValues![index]!)])),
    ...given.basePathValues,
  };
  // Written apart, as the operation may have a variable of the same name.
  const base = writeTarget({ ...operation, path: "", parameters: [] }, origin.basePath, { params });
  const target = escapeUrl((origin.mountPath ?? "") + base + writeTarget(operation, "", given));
  // A mount path may be the client's text, and two slashes would name another host.
  return target.replace(/^\/\//, "/.//");
}
