/** A reply that is a form is read as a request's is. */
import type { ValidationError } from "../http/errors.js";
import type { Incoming } from "../http/incoming.js";
import { readForm as readRequestForm } from "../wire/bodies/read-form.js";
import { readMultipart as readRequestParts } from "../wire/bodies/read-multipart.js";
import type { BodyContent, BodyReader } from "../wire/operation.js";
import type { WireSettings } from "../wire/settings.js";
import { faultsError } from "./check.js";
import type { Failure, ReplyContent, ReplyReader } from "./operation.js";
import { AS_REPLY, decoded, wholeBody } from "./read-json.js";

const LIMITS = { bodyBytes: Infinity, uploadBytes: Infinity, depth: 128, fields: 100_000, errors: 10 };

export const readForm: ReplyReader = (response, content, fail) => readWith(readRequestForm, response, content, fail);

export const readMultipart: ReplyReader = (response, content, fail) =>
  readWith(readRequestParts, response, content, fail);

async function readWith(read: BodyReader, response: Response, content: ReplyContent, fail: Failure): Promise<unknown> {
  const bytes = await wholeBody(response, content, fail);
  const source = {
    // `fetch` has undone any Content-Encoding.
    header: (name: string) => (name === "content-type" ? response.headers.get(name)! : undefined),
    bytes: async () => bytes,
  };
  const { mediaType, shape, encoding, large, validate, formats } = content;
  const rules = { mediaType, read, shape, encoding, bigints: Object.values(large ?? {}).includes(BigInt) };
  const settings = { limits: LIMITS, requestValidation: { ...AS_REPLY, formats } } as WireSettings;
  const readBy = async (own: BodyContent): Promise<unknown> =>
    read(source as unknown as Incoming, own, settings, false);
  try {
    return decoded(await readBy(rules).catch(() => readBy({ ...rules, validate })), content);
  } catch (cause) {
    const { errors } = cause as Partial<ValidationError>;
    throw fail(errors ? faultsError(errors) : cause);
  }
}
