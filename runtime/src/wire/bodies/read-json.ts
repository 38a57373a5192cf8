import { andThen, type Awaitable } from "../../http/awaitable.js";
import type { Incoming } from "../../http/incoming.js";
import type { BodyContent, BodyReader } from "../operation.js";
import type { WireSettings } from "../settings.js";
import { validateBody, bodyText, contentBytes } from "./content.js";
import { checkValue, parseJson } from "./json.js";

/** Reads JSON in UTF-8. An integer beyond 2^53 is a fault. */
export const readJson: BodyReader = (incoming, content, settings, fillDefaults) =>
  read(incoming, content, settings, fillDefaults, content.bigints ?? false);

/** Reads JSON in which an integer beyond the safe range is a bigint. */
export const readExactJson: BodyReader = (incoming, content, settings, fillDefaults) =>
  read(incoming, content, settings, fillDefaults, true);

function read(
  incoming: Incoming,
  content: BodyContent,
  settings: WireSettings,
  fillDefaults: boolean,
  bigints: boolean,
): Awaitable<unknown> {
  const { limits } = settings;
  if (incoming.parsed) return validateBody(checkValue(incoming.parsed.value, limits), content, settings, fillDefaults);
  return andThen(contentBytes(incoming, limits.bodyBytes), (bytes) =>
    validateBody(parseJson(bodyText(bytes), limits, bigints), content, settings, fillDefaults),
  );
}
