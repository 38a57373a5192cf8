import { type Exchange, exchangeOf } from "../../exchange/exchange.js";
import type { Middleware } from "../../exchange/policies.js";
import { BadRequest, type RequestFault, ValidationError } from "../../http/errors.js";
import { isStream } from "../../http/reply.js";
import { pointerTo } from "../../validation/pointer.js";
import { extractCredential, schemeNamed } from "../security/credentials.js";

/**
 * Answers 400 where a parameter, a credential or any text in the body holds the character NUL. PostgreSQL cannot
 * store it, so it would otherwise be a 500.
 *
 * @example middleware: [refuseNul(), db.middleware]
 */
export function refuseNul<Types = unknown>(): Middleware<Types> {
  return (given, next) => {
    const request = exchangeOf(given);
    // Authenticators and permissions get these before the parameters are read.
    if (request.route) demandNone(request.pathValues, "path");
    if (credentialsOf(request).some((credential) => pointerToNul(credential) !== undefined))
      throw new BadRequest("A credential must not hold the character NUL.");

    request.wrap((work) => {
      const { params, query, headers, cookies, body } = request;
      demandNone(params, "path");
      demandNone(query, "query");
      demandNone(headers, "header");
      demandNone(cookies, "cookie");
      // A `ReadableStream` is bytes. Any other stream is of items, which are checked as the handler reads them.
      if (!isStream(body)) demandNone(body, "body");
      else if (!("getReader" in body)) request.body = checkedItems(body);
      return work();
    });
    return next();
  };
}

function credentialsOf(request: Exchange): unknown[] {
  const names = request.operation?.security?.flatMap((requirement) => Object.keys(requirement)) ?? [];
  return names.flatMap((name) => schemeNamed(request, name) ?? []).map((scheme) => extractCredential(request, scheme));
}

async function* checkedItems(items: AsyncIterable<unknown>): AsyncGenerator<unknown> {
  let index = 0;
  for await (const item of items) {
    demandNone(item, "body", pointerTo(index++));
    yield item;
  }
}

function demandNone(value: unknown, place: RequestFault["in"], prefix: string = ""): void {
  const pointer = pointerToNul(value);
  if (pointer === undefined) return;
  throw new ValidationError([{ in: place, pointer: prefix + pointer, message: "must not hold the character NUL" }]);
}

/** The first text that holds NUL: a value, a property's name or a file's name. */
function pointerToNul(value: unknown, seen: Set<object> = new Set()): string | undefined {
  if (typeof value === "string") return value.includes("\0") ? "" : undefined;
  if (typeof value !== "object" || !value || ArrayBuffer.isView(value)) return undefined;
  if (value instanceof Blob) return pointerToNul((value as Partial<File>).name);
  const prototype: unknown = Object.getPrototypeOf(value);
  // Only what a codec has made can refer to itself.
  if (prototype !== Object.prototype && prototype !== Array.prototype && seen.size === seen.add(value).size)
    return undefined;
  for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
    const below = pointerToNul(key, seen) ?? pointerToNul((value as Record<string, unknown>)[key], seen);
    if (below !== undefined) return pointerTo(key) + below;
  }
  return undefined;
}
