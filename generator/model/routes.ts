import type { Reporter } from "../diagnostics/diagnostic.js";
import type { Description, PathItem } from "../load/document.js";
import type { RouteModel } from "./model.js";
import { compareMethods } from "./operation-names.js";
import { compareText, sortedBy } from "./settle-names.js";
import type { NamedView } from "./view-names.js";

export function routesOf(view: NamedView, { securitySchemes }: Description): RouteModel[] {
  return view.items.map(({ path }) => {
    const operations = view.operations.filter((operation) => operation.path === path);
    const methods = operations.map(({ source }) => source.method);
    const named = operations.flatMap(({ source }) =>
      source.security.flatMap((requirement) => Object.keys(requirement)),
    );
    return {
      path,
      methods: operations.map(({ source, id }) => ({ method: source.method, operationId: id })),
      allowedMethods: [...new Set([...methods, ...(methods.includes("GET") ? ["HEAD"] : []), "OPTIONS"])].sort(
        compareMethods,
      ),
      schemes: [...new Set(named)].filter((name) => Object.hasOwn(securitySchemes, name)).sort(compareText),
      baseName: `${view.name.pascal}ViewBase`,
      file: view.name.file,
    };
  });
}

/** `http.METHODS` without CONNECT, written out so that the warnings do not depend on the version of Node.js. */
const NODE_METHODS: readonly string[] = `
  ACL BIND CHECKOUT COPY DELETE GET HEAD LINK LOCK M-SEARCH MERGE MKACTIVITY MKCALENDAR MKCOL MOVE NOTIFY OPTIONS PATCH
  POST PROPFIND PROPPATCH PURGE PUT QUERY REBIND REPORT SEARCH SOURCE SUBSCRIBE TRACE UNBIND UNLINK UNLOCK UNSUBSCRIBE
`
  .trim()
  .split(/\s+/);

/** Paths that differ only in a variable's name or a suffix are one route, where only a literal query can choose. */
export function warnOfUnreachable(items: readonly PathItem[], reporter: Reporter): void {
  const winners = new Map<string, { path: string; node: object }>();
  const plainFirst = sortedBy(items, ({ path }) => `${Number(/[?#]/.test(path))}${path}`);
  for (const { path, operations } of plainFirst) {
    const [, template = "", query = ""] = /^([^?#]*)(?:\?([^#]*))?/.exec(path)!;
    const literalQuery = query.split("&").filter((pair) => pair !== "" && !pair.includes("{"));
    const route = `${template.replace(/\{[^{}]*\}/g, "{}")}?${literalQuery.sort().join("&")}`;
    for (const operation of operations) {
      if (!NODE_METHODS.includes(operation.method)) {
        reporter.warn({
          code: "unknown-method",
          message: `${operation.method} ${path} cannot be reached over HTTP/1 on Node.js, which does not pass this method on`,
          hint: "Use a method of `http.METHODS`, in capitals. If your host takes this one, add the code to `ignoreWarnings`.",
          node: operation,
        });
      }
      const key = `${operation.method} ${route}`;
      const winner = winners.get(key);
      if (winner === undefined) winners.set(key, { path, node: operation });
      else {
        reporter.warn({
          code: "unreachable-operation",
          message: `${operation.method} ${path} cannot be reached: its requests go to ${operation.method} ${winner.path}`,
          hint: "Make the paths differ in a literal segment, or join the two operations.",
          node: operation,
          related: { node: winner.node },
        });
      }
    }
  }
}
