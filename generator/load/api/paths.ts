import type { ExcludedPath, Operation, PathItem, SecurityRequirement } from "../document.js";
import type { Selection } from "../filter.js";
import {
  compareText,
  entriesOf,
  extensionsOf,
  flagOf,
  isExtension,
  own,
  type RawObject,
  shown,
  textOf,
  textsOf,
} from "../raw.js";
import { TOKEN } from "../structure/checks.js";
import { readRequestBody } from "./content.js";
import { contestedPaths } from "./excluded.js";
import { declaredParameters, readParameters, variablesOf } from "./parameters.js";
import { objectAt, type ReadContext } from "./read-context.js";
import { readResponses } from "./responses.js";
import type { Security } from "./security.js";
import { checkOwnServers, readOwnServer } from "./servers.js";
import { swaggerBody } from "./swagger-content.js";

const METHOD_FIELDS: readonly string[] = ["get", "head", "post", "put", "patch", "delete", "options", "trace", "query"];

type Role = "route" | "webhook" | "callback";

/** Reads path items and their operations, in an order that does not depend on the description's. */
export class PathReader {
  readonly #context: ReadContext;
  readonly #security: Security;
  readonly #selection: Selection;
  readonly #basePath: string;
  readonly #defaultSecurity: SecurityRequirement[];

  constructor(context: ReadContext, security: Security, selection: Selection, basePath: string) {
    this.#context = context;
    this.#security = security;
    this.#selection = selection;
    this.#basePath = basePath;
    this.#defaultSecurity = security.requirementsOf(context.root) ?? [];
  }

  routes(): PathItem[] {
    const map = objectAt(this.#context.root, "paths", this.#context);
    const items = Object.keys(map ?? {}).flatMap((key) => {
      if (isExtension(key) || !this.#selection.keepsPath(key, own(map, key))) return [];
      const path = this.#routePath(map!, key);
      return path === undefined ? [] : this.#item(map!, key, path, "route");
    });
    return items.sort((a, b) => compareText(a.path, b.path));
  }

  /** What the filters took from the routes. Its faults are not ours to report, so it is read with no checks. */
  excluded(routes: readonly PathItem[]): ExcludedPath[] {
    if (!this.#selection.isActive) return [];
    const { root, references } = this.#context;
    const declared = entriesOf(references.peek(root["paths"])).flatMap(([key, value]) => {
      const item = references.peek(value);
      const methods = [
        ...METHOD_FIELDS.filter((field) => own(item, field)).map((field) => field.toUpperCase()),
        ...entriesOf(references.peek(own(item, "additionalOperations"))).map(([method]) => method),
      ];
      const path = key.startsWith("/") ? key : `/${key}`;
      return isExtension(key) ? [] : [{ path, methods }];
    });
    return contestedPaths(declared, routes);
  }

  webhooks(): PathItem[] {
    const map = objectAt(this.#context.root, "webhooks", this.#context);
    const names = Object.keys(map ?? {}).filter((name) => this.#selection.keepsWebhook(own(map, name)));
    return names.sort(compareText).flatMap((name) => this.#item(map!, name, name, "webhook"));
  }

  #routePath(map: RawObject, key: string): string | undefined {
    const warn = (message: string): void =>
      this.#context.reporter.warn({ code: "invalid-path", message, node: map, key });
    const path = key.startsWith("/") ? key : `/${key}`;
    if (path !== key && Object.hasOwn(map, path)) {
      warn(`${shown(key)} is the same path as ${shown(path)}, so it is ignored.`);
      return undefined;
    }
    if (path !== key) warn(`A path starts with a slash; this one is read as ${shown(path)}.`);
    const variables = variablesOf(path);
    if (new Set(variables).size < variables.length) warn(`${shown(path)} has two variables of one name.`);
    if (/[{}]/.test(path.replace(/\{[^{}]+\}/g, ""))) warn(`${shown(path)} has a brace that belongs to no variable.`);
    return path;
  }

  #item(map: RawObject, key: string, path: string, role: Role): PathItem[] {
    const context = this.#context;
    const node = this.#objectAt(map, key, role);
    if (!node) return [];
    const operations = this.#methodsOf(node).flatMap(({ method, holder, field }) => {
      const operation = this.#objectAt(holder, field, role);
      if (!operation) return [];
      if (role !== "callback" && !this.#selection.keepsTags(tagsOf(operation, context), holder[field])) return [];
      return [this.#operation(method, operation, node, path, role)];
    });
    if (operations.length === 0) {
      if (role !== "callback") this.#selection.leaveOut(map[key]);
      return [];
    }
    if (role === "route") checkOwnServers(node, this.#basePath, context);
    const item = { path, ...textsOf(node, "summary", "description"), operations, extensions: extensionsOf(node) };
    context.reporter.deriveKey(item, "path", { node: map, key });
    return [context.reporter.derive(item, node)];
  }

  /** The API sends webhooks and callbacks, so it is served without a part of them that refers to nothing. */
  #objectAt(holder: RawObject, key: string, role: Role): RawObject | undefined {
    const { references, reporter } = this.#context;
    if (role === "route") return objectAt(holder, key, this.#context);
    if (references.isDangling(references.peek(holder[key]))) return undefined;
    const node = objectAt(holder, key, this.#context);
    const broken = ["parameters", "requestBody", "responses"].filter((part) =>
      references.reachesDangling(node?.[part]),
    );
    if (!node || broken.length === 0) return node;
    return reporter.derive(Object.fromEntries(Object.entries(node).filter(([part]) => !broken.includes(part))), node);
  }

  #methodsOf(item: RawObject): { method: string; holder: RawObject; field: string }[] {
    const fields = METHOD_FIELDS.filter((field) => item[field] !== undefined);
    const methods = fields.map((field) => ({ method: field.toUpperCase(), holder: item, field }));
    const holder = objectAt(item, "additionalOperations", this.#context) ?? {};
    for (const field of Object.keys(holder).sort(compareText)) {
      const hasField = METHOD_FIELDS.includes(field.toLowerCase());
      const method = hasField ? field.toUpperCase() : field;
      const place = { code: "invalid-value", node: holder, key: field };
      if (!TOKEN.test(method)) {
        this.#context.reporter.error({ ...place, message: `${shown(method)} cannot be the name of an HTTP method.` });
        continue;
      }
      const isRepeated = methods.some((other) => other.method === method);
      if (hasField) {
        const message = `${method} belongs in the path item's own ${field.toLowerCase()}${isRepeated ? ", so this one is ignored" : ""}.`;
        this.#context.reporter.warn({ ...place, message });
      }
      if (!isRepeated) methods.push({ method, holder, field });
    }
    return methods;
  }

  #operation(method: string, node: RawObject, item: RawObject, path: string, role: Role): Operation {
    const context = this.#context;
    if (role === "route") checkOwnServers(node, this.#basePath, context);
    const list = declaredParameters([item, node], context);
    const body = objectAt(node, "requestBody", context);
    const requestBody = body ? readRequestBody(body, context) : swaggerBody(list.declared, node, context);
    const operation: Operation = {
      method,
      ...textsOf(node, "operationId", "summary", "description"),
      tags: tagsOf(node, context),
      deprecated: flagOf(node["deprecated"]) ?? false,
      parameters: readParameters(list, role === "route" ? path : undefined, node, context),
      ...(requestBody && { requestBody }),
      responses: readResponses(node, context),
      security: this.#security.requirementsOf(node) ?? this.#defaultSecurity,
      callbacks: this.#callbacks(node, role),
      extensions: extensionsOf(node),
    };
    const ownServer = role === "route" ? readOwnServer([node, item], context) : undefined;
    if (ownServer) operation.ownServer = ownServer;
    if (operation.operationId === "") delete operation.operationId;
    return context.reporter.derive(operation, node);
  }

  #callbacks(operation: RawObject, role: Role): PathItem[] {
    const map = objectAt(operation, "callbacks", this.#context);
    if (!map) return [];
    if (role === "callback") {
      const message = "The callbacks of a callback get no types.";
      this.#context.reporter.warn({ code: "unenforced-keyword", message, node: operation, key: "callbacks" });
      return [];
    }
    return Object.keys(map)
      .sort(compareText)
      .flatMap((name) => {
        const callback = this.#objectAt(map, name, "callback") ?? {};
        const expressions = Object.keys(callback).filter((key) => !isExtension(key));
        return expressions
          .sort(compareText)
          .flatMap((expression) => this.#item(callback, expression, name, "callback"));
      });
  }
}

function tagsOf(operation: RawObject, { references }: ReadContext): string[] {
  const tags = [references.follow(operation["tags"], "warning")].flat().map(textOf);
  return [...new Set(tags.filter((tag) => tag !== undefined))];
}
