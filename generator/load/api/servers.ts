import type { OwnServer } from "../document.js";
import { isObject, itemsOf, own, type RawObject, shown, textOf } from "../raw.js";
import { optionalObjectAt, type ReadContext } from "./read-context.js";

/** A scheme and host; or, with the scheme left out, a host name, a host and port, or a variable. */
export const ORIGIN: RegExp =
  /^(?:(?:[^/]*:)?\/\/[^/]*|[\w-]+(?:\.[\w-]+)*\.[a-z]{2,}(?=\/|$)|[\w.-]+:\d+|localhost(?=\/|$)|\{[^/]*)/i;

export function readBasePath(context: ReadContext): string {
  if (context.version === 2)
    return normalised(textOf(context.root["basePath"]) ?? "", context.root, "basePath", context);
  return serverPath(context.root, context) ?? "";
}

/** An app has one base path, so the servers of a path item or operation cannot move it. */
export function checkOwnServers(holder: RawObject, basePath: string, context: ReadContext): void {
  const path = holder["servers"] === undefined ? undefined : serverPath(holder, context);
  if (path === undefined || path === basePath) return;
  const message = `These servers have the path ${shown(path || "/")}, but every operation is served under ${shown(basePath || "/")}.`;
  context.reporter.warn({ code: "unenforced-keyword", message, node: holder, key: "servers" });
}

/** `holders` are the operation and its path item, of which the first with any servers counts. */
export function readOwnServer(holders: readonly RawObject[], context: ReadContext): OwnServer | undefined {
  const urlsOf = (holder: RawObject): string[] =>
    itemsOf(context.references.peek(holder["servers"]))
      .flatMap((server) => (isObject(server) && filledUrl(server, context)) || [])
      .map((url) => url.replace(/(?<=.)\/+$/, ""));
  const urls = holders.map(urlsOf).find(({ length }) => length > 0);
  if (!urls) return undefined;
  const [main = "/"] = urlsOf(context.root);
  if (urls.includes(main)) return undefined;
  const url = urls[0]!;
  return [url, main].every((each) => /^https?:\/\/[^{}?#]+$/i.test(each)) ? { url, main } : { url };
}

function filledUrl(server: RawObject, context: ReadContext): string | undefined {
  const variables = optionalObjectAt(server, "variables", context);
  return textOf(server["url"])
    ?.trim()
    .replace(/\{([^{}]*)\}/g, (written, name: string) => {
      const variable = optionalObjectAt(variables, name, context);
      return textOf(own(variable, "default")) ?? textOf(own(own(variable, "enum"), "0")) ?? written;
    });
}

function serverPath(holder: RawObject, context: ReadContext): string | undefined {
  const server = optionalObjectAt(itemsOf(context.references.follow(holder["servers"], "warning")), "0", context);
  const url = server && filledUrl(server, context);
  return server && url !== undefined ? normalised(url.replace(ORIGIN, ""), server, "url", context) : undefined;
}

function normalised(path: string, node: RawObject, key: string, { reporter }: ReadContext): string {
  const segments: string[] = [];
  for (const segment of path.replace(/[?#].*/s, "").split("/")) {
    if (/[{}]/.test(segment)) {
      const message = `${shown(segment)} has no default, so the base path ends before it.`;
      reporter.warn({ code: "undeclared-variable", message, hint: "Give the app a basePath.", node, key });
      break;
    }
    if (segment === "..") segments.pop();
    else if (segment !== "" && segment !== ".") segments.push(segment);
  }
  return segments.map((segment) => `/${segment}`).join("");
}
