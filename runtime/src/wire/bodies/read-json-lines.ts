import { essence } from "../../http/media-type.js";
import type { BodyReader } from "../operation.js";
import { decodeBytes } from "./charset.js";
import { validateBody } from "./content.js";
import { parseJson } from "./json.js";
import { itemChunks, LINE_FEED, RECORD_SEPARATOR, RecordSplitter } from "./records.js";

/** Reads JSON Lines, or a JSON text sequence (RFC 7464). Each item is checked when the view takes it. */
export const readJsonLines: BodyReader = (incoming, content, settings, fillDefaults) => {
  const { limits } = settings;
  const chunks = itemChunks(incoming, limits);
  const end = essence(incoming.header("content-type") ?? "").endsWith("json-seq") ? RECORD_SEPARATOR : LINE_FEED;
  const splitter = new RecordSplitter(limits.bodyBytes);
  let count = 0;

  /** No item for a blank record, else one. */
  function itemsIn(record: Uint8Array): unknown[] {
    const text = record.length === 0 ? "" : decodeBytes(record);
    if (text?.trim() === "") return [];
    const outcome =
      text === undefined
        ? { value: undefined, faults: [{ pointer: "", message: "must be valid UTF-8" }] }
        : parseJson(text, limits, content.bigints);
    return [validateBody(outcome, content, settings, fillDefaults, `/${count++}`)];
  }

  return (async function* (): AsyncGenerator<unknown> {
    for await (const chunk of chunks) {
      for (const [record] of splitter.split(chunk, end)) for (const item of itemsIn(record)) yield item;
    }
    yield* itemsIn(splitter.rest());
  })();
};
