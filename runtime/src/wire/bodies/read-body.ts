import { andThen, type Awaitable } from "../../http/awaitable.js";
import { BadRequest, type HttpError, isHttpError, tooLarge, UnsupportedMediaType } from "../../http/errors.js";
import type { Incoming } from "../../http/incoming.js";
import { BINARY_TYPE, essence, mostSpecific, registeredFor } from "../../http/media-type.js";
import { contentFor, nameOfType } from "../content-for.js";
import type { BodyContent, Operation } from "../operation.js";
import { refusalOf } from "../parameters/faults.js";
import type { Parser, WireSettings } from "../settings.js";
import { validateBody, contentBytes } from "./content.js";
import { checkValue } from "./json.js";

export interface BodyValues {
  body: unknown;
  /** The declared type or range that matched. */
  mediaType: string | undefined;
}

/** Reads and checks the body of an operation that declares one. */
export function readBody(
  operation: Operation,
  incoming: Incoming,
  settings: WireSettings,
  into: BodyValues,
): Awaitable<void> {
  const present = incoming.hasBody();
  if (present === true) return read(operation, incoming, settings, into);
  return andThen(present, (has) =>
    has || isEmptyValue(operation, incoming) ? read(operation, incoming, settings, into) : undefined,
  );
}

/** A required body without content is the empty form, text or file, if it states such a type. JSON and XML have none. */
function isEmptyValue({ body }: Operation, incoming: Incoming): boolean {
  if (!body!.required) return false;
  const mediaType = essence(incoming.header("content-type") ?? "");
  if (mediaType && !/[/+](?:json|xml)$/.test(mediaType) && mostSpecific(body!.content, mediaType)) return true;
  throw refusalOf("body", "is required");
}

function read(operation: Operation, incoming: Incoming, settings: WireSettings, into: BodyValues): Awaitable<void> {
  // RFC 9110 §8.3 gives the type of content that states none.
  const contentType = incoming.header("content-type") || BINARY_TYPE;
  const mediaType = essence(contentType);
  const content = contentFor(operation.body!.content, contentType);
  if (!content) throw unsupported(operation);

  if (incoming.parsed) {
    // The host has read it under limits of its own, which may be wider.
    const limit = settings.limits[mediaType.startsWith("multipart/") ? "uploadBytes" : "bodyBytes"];
    if (incoming.parsed.size() > limit) throw tooLarge(limit);
  }

  const fillDefaults = operation.method !== "PATCH";
  const parser = registeredFor(settings.parsers, mediaType);
  const body = parser
    ? parse(parser, incoming, contentType, content, settings, fillDefaults)
    : content.read(incoming, content, settings, fillDefaults);
  return andThen(body, (value) => {
    into.body = value;
    into.mediaType = nameOfType(content);
  });
}

/** Names the types that would do (RFC 9110 §15.5.16, RFC 5789 §2.2). */
function unsupported({ method, body }: Operation): HttpError {
  const types = body!.content.map(nameOfType).join(", ");
  const headers = { [method === "PATCH" ? "accept-patch" : "accept"]: types };
  return new UnsupportedMediaType(`The Content-Type must be one of: ${types}.`, { headers });
}

async function parse(
  parser: Parser,
  incoming: Incoming,
  contentType: string,
  content: BodyContent,
  settings: WireSettings,
  fillDefaults: boolean,
): Promise<unknown> {
  let value = incoming.parsed?.value;
  if (!incoming.parsed || typeof value === "string") {
    const bytes = await contentBytes(incoming, settings.limits.bodyBytes);
    try {
      value = await parser(bytes, contentType);
    } catch (cause) {
      throw isHttpError(cause) ? cause : new BadRequest("The content cannot be read as its media type.", { cause });
    }
  }
  return validateBody(checkValue(value, settings.limits), content, settings, fillDefaults);
}
