import { type Exchange, exchangeOf } from "../../exchange/exchange.js";
import type { Middleware } from "../../exchange/policies.js";
import { BadRequest, type RequestFault, ValidationError } from "../../http/errors.js";
import { isStream } from "../../http/reply.js";
import { pointerTo } from "../../validation/pointer.js";
import type { Fault } from "../../validation/validator.js";
import { extractCredential, schemeNamed } from "../security/credentials.js";

/** In Unicode mode, a whole pair is one character and is not in the category of surrogates. */
const LONE_SURROGATE = /\p{Cs}/u;

/**
 * Answers 400 where a parameter, a credential or any text in the body holds the character NUL or half of a surrogate
 * pair. PostgreSQL can store neither, so it would otherwise be a 500 or be silently replaced.
 *
 * @example middleware: [refuseNul(), db.middleware]
 */
export function refuseNul<Types = unknown>(): Middleware<Types> {
  return (given, next) => {
    const request = exchangeOf(given);
    // Authenticators and permissions get these before the parameters are read.
    if (request.route) demandNone(request.pathValues, "path");
    if (credentialsOf(request).some((credential) => faultIn(credential)))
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
  const fault = faultIn(value);
  if (fault) throw new ValidationError([{ in: place, pointer: prefix + fault.pointer, message: fault.message }]);
}

/** The first text that cannot be stored: a value, a property's name or a file's name. */
function faultIn(value: unknown, seen: Set<object> = new Set()): Fault | undefined {
  if (typeof value === "string") {
    if (value.includes("\0")) return { pointer: "", message: "must not hold the character NUL" };
    if (LONE_SURROGATE.test(value)) return { pointer: "", message: "must not hold half of a surrogate pair" };
  }
  if (typeof value !== "object" || !value || ArrayBuffer.isView(value)) return undefined;
  if (value instanceof Blob) return faultIn((value as Partial<File>).name);
  const prototype: unknown = Object.getPrototypeOf(value);
  // Only what a codec has made can refer to itself.
  if (prototype !== Object.prototype && prototype !== Array.prototype && seen.size === seen.add(value).size)
    return undefined;
  for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
    const below = faultIn(key, seen) ?? faultIn((value as Record<string, unknown>)[key], seen);
    if (below) return { ...below, pointer: pointerTo(key) + below.pointer };
  }
  return undefined;
}
