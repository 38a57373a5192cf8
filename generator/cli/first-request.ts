import { printable } from "../diagnostics/printable.js";
import type { ApiContext, OperationContext } from "../render/context/contexts.js";
import { shellWord } from "../report/shell-word.js";

function needsNoInput({ method, path, parameters, body }: OperationContext): boolean {
  return method === "GET" && !/[{?#]/.test(path) && !parameters.some(({ required }) => required) && !body?.required;
}

/** A curl command to try first: a GET that needs nothing, or else OPTIONS, which every path answers. */
export function firstRequest({ operations }: ApiContext, baseUrl: string): string | undefined {
  const open = operations.find((operation) => needsNoInput(operation) && !operation.hasUser);
  const path = (open ?? operations[0])?.path.replace(/[?#].*/s, "").replace(/\{[^}]*\}/g, "1");
  if (path === undefined) return undefined;
  return `curl -i ${open ? "" : "-X OPTIONS "}${shellWord(printable(baseUrl + path.replaceAll(" ", "%20")))}`;
}
