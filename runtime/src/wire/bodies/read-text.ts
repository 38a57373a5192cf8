import { andThen, type Awaitable } from "../../http/awaitable.js";
import type { Incoming } from "../../http/incoming.js";
import type { BodyReader } from "../operation.js";
import { decode } from "../parameters/decode/decode.js";
import { verbatim } from "../parameters/syntax/escapes.js";
import { DecodeState } from "../parameters/decode/decode-state.js";
import type { WireSettings } from "../settings.js";
import { decoderFor } from "./charset.js";
import { bodyText, contentBytes, receive } from "./content.js";

/** Reads text in its charset, as a string or as what the schema's type makes of it. */
export const readText: BodyReader = (incoming, content, settings, fillDefaults) =>
  andThen(contentText(incoming, settings), (text) => {
    const state = new DecodeState(settings.limits, settings.requestValidation, verbatim, content.bigints);
    const value = decode(text, content.shape ?? "string", state);
    return receive(value, state.conclude(value, content.validate), content, settings, fillDefaults);
  });

/** Reads a type that has no parser, such as XML. Its schema describes the parsed value, so the text is not checked. */
export const readOther: BodyReader = (incoming, _content, settings) => contentText(incoming, settings);

function contentText(incoming: Incoming, settings: WireSettings): Awaitable<string> {
  const decoder = incoming.parsed ? undefined : decoderFor(incoming.header("content-type"));
  return andThen(contentBytes(incoming, settings.limits.bodyBytes), (bytes) => bodyText(bytes, decoder));
}
