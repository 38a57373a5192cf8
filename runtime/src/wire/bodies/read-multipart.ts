import { andThen } from "../../http/awaitable.js";
import { ContentTooLarge } from "../../http/errors.js";
import { BINARY_TYPE, essence, matchesRange } from "../../http/media-type.js";
import type { BodyReader, Shape } from "../operation.js";
import { decode } from "../parameters/decode.js";
import { verbatim } from "../parameters/escapes.js";
import { addNamed } from "../parameters/fields.js";
import { formPlanOf, syntaxOfContent } from "../parameters/form-plan.js";
import { getOwn } from "../parameters/own-property.js";
import type { Decoder, Fields } from "../parameters/sent.js";
import { isList, objectsOf, readingsOf } from "../parameters/shapes.js";
import { decoderFor } from "./charset.js";
import { contentBytes, decodeBytes } from "./content.js";
import { type Part, splitParts } from "./multipart-parts.js";
import { admitFields, parsedFields } from "./read-form.js";

/** Reads multipart content as an object: files as `File`, other parts as the fields of a form or as JSON. */
export const readMultipart: BodyReader = (incoming, content, settings, fillDefaults) => {
  const { limits } = settings;
  if (typeof incoming.parsed?.value === "object" && !hasFiles(content.shape ?? "any")) {
    return admitFields(parsedFields(incoming.parsed.value, content, limits), verbatim, content, settings, fillDefaults);
  }
  return andThen(contentBytes(incoming, limits.uploadBytes), (bytes) => {
    const { rootOf } = formPlanOf(content);
    const spend = textBudget(limits.bodyBytes);
    const fields: Fields = new Map();
    for (const part of splitParts(bytes, incoming.header("content-type") ?? "", limits)) {
      // A browser sends this for a file input that was left empty.
      if (part.filename === "" && part.bytes.length === 0) continue;
      const accepted = getOwn(content.encoding, rootOf(part.name))?.contentType;
      addNamed(fields, part.name, partDecoder(part, accepted, spend), rootOf, limits, "body");
    }
    return admitFields(fields, verbatim, content, settings, fillDefaults);
  });
};

/** A host's parser keeps files elsewhere, so its value would silently lack them. */
function hasFiles(shape: Shape): boolean {
  const isFile = (field: Shape): boolean =>
    readingsOf(field).some((reading) => (isList(reading) ? readingsOf(reading.items) : [reading]).includes("file"));
  return objectsOf(shape).some(({ properties, rest = "any" }) => [...Object.values(properties), rest].some(isFile));
}

/** Files stay bytes, but text and JSON fill the heap, so together they get the limit of a form. */
function textBudget(limit: number): (bytes: number) => void {
  let spent = 0;
  return (bytes) => {
    if ((spent += bytes) <= limit) return;
    throw new ContentTooLarge(`The parts that are not files are larger than the limit of ${limit} bytes.`);
  };
}

/** `accepted` is the `contentType` of the field's `encoding`. A union may decode one part several times. */
function partDecoder(part: Part, accepted: string | undefined, spend: (bytes: number) => void): Decoder {
  const { name, filename, contentType, bytes } = part;
  const takesFile = (shape: Shape): boolean => shape === "file" || (shape === "any" && filename !== undefined);
  let file: File | undefined;
  let text: { value: string | undefined } | undefined;

  const decoder: Decoder = (shape, reading, syntax) => {
    if (takesFile(shape)) {
      file ??= new File([bytes as Uint8Array<ArrayBuffer>], filename ?? name, { type: contentType ?? BINARY_TYPE });
      return isAccepted(contentType, accepted) ? file : reading.fail(`must have the media type ${accepted}`, file);
    }
    if (isList(shape) && !syntax?.item && readingsOf(shape.items).some(takesFile))
      return decode([decoder], shape, reading);
    if (!text) {
      spend(bytes.length);
      text = { value: decodeBytes(bytes, decoderFor(contentType)) };
    }
    if (text.value === undefined) return reading.fail("must be text in its charset");
    const json = syntaxOfContent(contentType, "field");
    return decode(text.value, shape, reading, json ? { ...json, item: syntax?.item } : syntax);
  };
  return decoder;
}

/** `application/octet-stream` is what descriptions say for any file. */
function isAccepted(contentType: string | undefined, accepted: string = BINARY_TYPE): boolean {
  const sent = essence(contentType ?? BINARY_TYPE);
  return accepted
    .split(",")
    .map(essence)
    .some((range) => range === BINARY_TYPE || matchesRange(range, sent));
}
