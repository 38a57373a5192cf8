import type { Awaitable } from "../../http/awaitable.js";
import { tooLarge } from "../../http/errors.js";
import type { Incoming } from "../../http/incoming.js";
import type { BodyContent } from "../operation.js";
import { locate, refusal, refusalOf } from "../parameters/faults.js";
import { holds, isLargeNumber, roundWhereTyped } from "../parameters/decode/large-numbers.js";
import { type Faults, findFaults } from "../../validation/validator.js";
import type { WireSettings } from "../settings.js";
import { Refusal } from "../../schema/refusal.js";
import { type CharsetDecoder, decodeBytes, UTF8 } from "./charset.js";
import type { Outcome } from "./json.js";
import { codingOf, concat, limited, decompress } from "./decompress.js";

/** All the content, decompressed. `limit` holds both before and after decompressing. */
export function contentBytes(incoming: Incoming, limit: number): Awaitable<Uint8Array> {
  if (!incoming.parsed && !codingOf(incoming.header("content-encoding"))) return incoming.bytes(limit);
  return collect(contentChunks(incoming, limit));
}

/** The content as it arrives, decompressed. What the headers already rule out is refused at once. */
export function contentChunks(
  incoming: Incoming,
  limit: number,
  onSent?: (size: number) => void,
): AsyncGenerator<Uint8Array> {
  if (incoming.parsed) return limited([parsedText(incoming.parsed.value)], limit);
  const coding = codingOf(incoming.header("content-encoding"));
  if (Number(incoming.header("content-length")) > limit) throw tooLarge(limit);
  const sent = limited(incoming.chunks(), limit, onSent);
  return coding ? limited(decompress(sent, coding), limit) : sent;
}

function parsedText(value: unknown): Uint8Array {
  if (typeof value === "string") return new TextEncoder().encode(value);
  throw new Error("The host has parsed a body that is needed as bytes. Mount the app before the host's body parser.");
}

async function collect(chunks: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  const all: Uint8Array[] = [];
  for await (const chunk of chunks) all.push(chunk);
  return concat(all);
}

export function bodyText(bytes: Uint8Array, decoder: CharsetDecoder = UTF8): string {
  const text = decodeBytes(bytes, decoder);
  if (text === undefined) throw refusalOf("body", `must be valid ${decoder.encoding.toUpperCase()}`);
  return text;
}

/** Validates a value that was read, and makes it what the view gets. `pointer` places an item in its stream. */
export function validateBody(
  { value, faults }: Outcome,
  content: BodyContent,
  settings: WireSettings,
  fillDefaults: boolean,
  pointer?: string,
): unknown {
  const { validate } = content;
  const found = faults ?? (validate && findFaults(validate, value, settings.requestValidation));
  if (found && validate)
    ({ value, faults } = roundWhereTyped(value, found, validate, settings.requestValidation, !faults));
  if (
    faults &&
    value !== undefined &&
    validate &&
    content.receive &&
    faults.every(isLargeNumber) &&
    !findFaults(validate, value, settings.requestValidation)
  ) {
    // A number that is dropped is rounded for nobody.
    const received = receive(value, undefined, content, settings, fillDefaults, pointer);
    faults = faults.filter((fault) => holds(received, fault.pointer));
    if (faults.length === 0) return received;
  }
  return receive(value, faults, content, settings, fillDefaults, pointer);
}

/** As `validateBody`, for a value whose faults are all known. */
export function receive(
  value: unknown,
  faults: Faults,
  content: BodyContent,
  settings: WireSettings,
  fillDefaults: boolean,
  pointer?: string,
): unknown {
  if (!faults && content.receive) value = content.receive(value, fillDefaults, settings.requestValidation);
  const found = value instanceof Refusal ? value.faults : faults;
  if (found) throw refusal(locate(found.slice(0, settings.limits.errors), "body", pointer), settings.limits);
  return value;
}
