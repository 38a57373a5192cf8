import { andThen } from "../../http/awaitable.js";
import type { Limits } from "../../http/limits.js";
import { BINARY_TYPE, essence, matchesRange } from "../../http/media-type.js";
import type { BodyContent, BodyReader, Shape } from "../operation.js";
import { decode } from "../parameters/decode/decode.js";
import { verbatim } from "../parameters/syntax/escapes.js";
import { addNamed } from "../parameters/forms/collect-fields.js";
import { formPlanOf, syntaxOfContent } from "../parameters/forms/form-plan.js";
import { getOwn } from "../parameters/own-property.js";
import type { Decoder, Fields } from "../parameters/decode/sent.js";
import { isList, objectsOf, readingsOf } from "../parameters/decode/shapes.js";
import { decodeBytes, decoderFor } from "./charset.js";
import { contentBytes, contentChunks } from "./content.js";
import { type Part, partsIn, storeParts, type TextBudget, textBudget } from "./gather-parts.js";
import { partSplitter } from "./multipart-parts.js";
import { type PartHead, withoutFolders } from "./part-head.js";
import { validateFields, parsedFields } from "./read-form.js";

/** Reads multipart content as an object: files as `File`, other parts as the fields of a form or as JSON. */
export const readMultipart: BodyReader = (incoming, content, settings, fillDefaults) => {
  const { limits } = settings;
  if (typeof incoming.parsed?.value === "object" && !hasFiles(content.shape ?? "any")) {
    return validateFields(
      parsedFields(incoming.parsed.value, content, limits),
      verbatim,
      content,
      settings,
      fillDefaults,
    );
  }
  const type = incoming.header("content-type") ?? "";
  const validateParts = (parts: readonly Part[]): unknown =>
    validateFields(fieldsOf(parts, type, content, limits), verbatim, content, settings, fillDefaults);
  const { files } = settings;
  if (!files)
    return andThen(contentBytes(incoming, limits.uploadBytes), (bytes) =>
      validateParts(partsIn(bytes, partSplitter(type, limits))),
    );

  const chunks = contentChunks(incoming, limits.uploadBytes);
  const isFile = (head: PartHead): boolean => isFilePart(head, content);
  return storeParts(chunks, partSplitter(type, limits), files, isFile, textBudget(limits.bodyBytes)).then(
    validateParts,
  );
};

function fieldsOf(parts: readonly Part[], formType: string, content: BodyContent, limits: Limits): Fields {
  const { rootOf } = formPlanOf(content);
  const spend = textBudget(limits.bodyBytes);
  const fields: Fields = new Map();
  for (const part of parts) {
    const isBlank = !part.filename && ArrayBuffer.isView(part.content) && part.content.length === 0;
    // A browser sends this for a file input that was left empty.
    if (isBlank && part.filename === "") continue;
    const accepted = getOwn(content.encoding, rootOf(part.name))?.contentType;
    addNamed(fields, part.name, isBlank ? "" : partDecoder(part, formType, accepted, spend), rootOf, limits, "body");
  }
  return fields;
}

/** A host's parser keeps files elsewhere, so its value would silently lack them. */
function hasFiles(shape: Shape): boolean {
  return objectsOf(shape).some(({ properties, rest = "any" }) =>
    [...Object.values(properties), rest].some((field) => itemsOf(field).includes("file")),
  );
}

/** The readings of a field, with those of its items in place of a list. */
function itemsOf(field: Shape): Shape[] {
  return readingsOf(field).flatMap((reading) => (isList(reading) ? readingsOf(reading.items) : reading));
}

function takesFile(shape: Shape, { filename }: PartHead): boolean {
  return shape === "file" || (shape === "any" && filename !== undefined);
}

/** Whether a part may become a `File`, as far as its head tells. Where it may also be text, its file name decides. */
function isFilePart(head: PartHead, content: BodyContent): boolean {
  const { shape, rootOf } = formPlanOf(content);
  const root = rootOf(head.name);
  const keys = root === head.name ? [] : head.name.slice(root.length + 1, -1).split("][");
  let shapes: Shape[] = readingsOf(shape);
  for (const key of [root, ...keys]) {
    const members = shapes.flatMap((outer) => {
      if (outer === "any") return outer;
      if (typeof outer !== "object") return [];
      if ("items" in outer) return readingsOf(outer.items);
      return objectsOf(outer).flatMap(({ properties, rest = "any" }) => readingsOf(getOwn(properties, key) ?? rest));
    });
    shapes = [...new Set(members)];
  }
  const takes = shapes.flatMap(itemsOf).map((item) => takesFile(item, head));
  return takes.includes(true) && (head.filename !== undefined || !takes.includes(false));
}

/** `accepted` is the `contentType` of the field's `encoding`. A union may decode one part several times. */
function partDecoder(part: Part, formType: string, accepted: string | undefined, spend: TextBudget): Decoder {
  const { name, filename, contentType, content } = part;
  let file: File | undefined;
  let text: { value: string | undefined } | undefined;

  const decoder: Decoder = (shape, state, syntax) => {
    if (takesFile(shape, part)) {
      file ??= new File([content as Blob], filename ?? withoutFolders(name), { type: contentType ?? BINARY_TYPE });
      return isAccepted(contentType, accepted) ? file : state.fail(`must have the media type ${accepted}`, file);
    }
    if (isList(shape) && !syntax?.item && readingsOf(shape.items).some((item) => takesFile(item, part)))
      return decode([decoder], shape, state);
    if (!ArrayBuffer.isView(content)) return state.fail("must not be a file");
    if (!text) {
      spend(content.length);
      text = { value: partText(content, contentType, formType) };
    }
    if (text.value === undefined) return state.fail("must be text in its charset");
    const json = syntaxOfContent(contentType, "field");
    return decode(text.value, shape, state, json ? { ...json, item: syntax?.item } : syntax);
  };
  return decoder;
}

/** UTF-8 goes before the form's charset, as some libraries state ISO-8859-1 for every form, whatever is in its parts. */
function partText(bytes: Uint8Array, partType: string | undefined, formType: string): string | undefined {
  if (/;\s*charset=/i.test(partType ?? "")) return decodeBytes(bytes, decoderFor(partType));
  return decodeBytes(bytes) ?? decodeBytes(bytes, decoderFor(formType));
}

/** `application/octet-stream` is what descriptions say for any file, and clients for one whose type they do not know. */
function isAccepted(contentType: string = BINARY_TYPE, accepted: string = BINARY_TYPE): boolean {
  const sent = essence(contentType);
  const ranges = accepted.split(",").map(essence);
  return sent === BINARY_TYPE || ranges.some((range) => range === BINARY_TYPE || matchesRange(range, sent));
}
