/** What one exchange shows by itself: a server error, a reply outside the description, or an invalid request accepted. */
import { essence, isJson, mostSpecific } from "#runtime/http/media-type";
import type { Json } from "../load/document.js";
import { pointerOf } from "../load/json-pointer.js";
import type { HeaderModel, ReplyModel } from "../model/model.js";
import type { Form } from "../schema/form.js";
import { formOf } from "../schema/normal-form.js";
import { isJsonObject, partsOf, type Path, valueAt } from "../values/parts.js";
import { describePath, type Exchange, historyOf } from "./exchange.js";
import { ANY, type Symptom } from "./findings.js";
import type { Session } from "./session.js";

/** What a proxy or the HTTP parser answers by itself, before any code that the description describes. */
const GATEWAY_STATUSES = new Set([408, 413, 414, 429, 431]);
const PRECONDITION_STATUSES = new Set([304, 412, 428]);
const WITHOUT_CONTENT = new Set([204, 205, 304]);

export async function symptomOf(exchange: Exchange, session: Session): Promise<Symptom | undefined> {
  const { step, status, failure, succeeded } = exchange;
  const path = step.at;
  const request = path ? `a request with ${step.label} as ${describePath(path)}` : (step.label ?? "a valid request");
  const signs = path ? [describePath(path), step.breaks ?? step.label!] : [step.label ?? ANY];

  if (failure !== undefined || (status >= 500 && status !== 501)) {
    if (failure === "timeout" && status === 0 && isStream(exchange)) return undefined;
    const outcome = {
      timeout: `did not answer within ${session.connection.timeoutMs / 1000} s`,
      cut: "cut the connection",
      down: "went down",
      none: `answered ${status}`,
    }[failure ?? "none"];
    const code = failure === "timeout" ? "no-reply" : "server-error";
    const message = `The server ${outcome} ${failure ? "on" : "to"} ${request}.`;
    // An id that is deleted and one that never was take the same way through a server.
    const id = step.endpoint.variables.at(-1);
    if (id && step.label && step.after?.some((one) => one.step.endpoint.method === "DELETE"))
      signs.push(describePath(["path", id.name]));
    return { code, message, signs, sharedPart: step.content && "the parser of bodies" };
  }
  if (status === 501 || GATEWAY_STATUSES.has(status)) return undefined;
  // The reply to an invalid request may repeat its values, which would be a second finding with the same cause.
  if (succeeded && step.breaks !== undefined) {
    if (await session.judge.accepts(exchange)) return undefined;
    // If the reader refuses the usual request too, its refusal has another cause.
    const usual = session.successes.get(step.endpoint);
    if (usual && !(await session.judge.accepts(usual))) return undefined;
    const message = `The server answered ${status} to ${request}, which the description forbids (${step.breaks}).`;
    return { code: "invalid-request-accepted", message, signs };
  }

  const declared = declaredReply(exchange);
  if (!declared) {
    if (!(await isSurprising(exchange, session))) return undefined;
    const message = `The server answered ${status}, which the operation does not declare, to ${request}.`;
    return { code: "invalid-reply", message, signs: [`status ${status}`] };
  }
  if (step.mayNotArrive && !succeeded) return undefined;
  const fault =
    declared.headers.map((header) => headerFault(header, exchange, session)).find(Boolean) ??
    bodyFault(declared, exchange, session);
  if (fault === undefined) return undefined;
  const sign = fault.replace(/\/\d+\b/g, "/*");
  const message = `The ${status} reply breaks the description: ${fault}.`;
  return {
    code: "invalid-reply",
    message,
    signs: [sign],
    sharedPart: status >= 400 ? "the handler of errors" : undefined,
  };
}

function declaredReply({ step, status }: Exchange): ReplyModel | undefined {
  const { replies } = step.endpoint.model;
  const keys = [String(status), `${String(status)[0]}XX`, "default"];
  return keys.map((key) => replies.find((reply) => reply.status === key)).find(Boolean);
}

/** Such a reply may keep even its headers until it has an event. */
function isStream({ step }: Exchange): boolean {
  return step.endpoint.model.replies.some(({ contents }) => contents.some(({ payload }) => payload.kind === "events"));
}

/** Few descriptions list the refusals that follow from their own schemas, security and preconditions. */
async function isSurprising(exchange: Exchange, { judge }: Session): Promise<boolean> {
  const { step, status } = exchange;
  if (step.endpoint.model.replies.length === 0 || PRECONDITION_STATUSES.has(status)) return false;
  if (status < 300) return true;
  if (status === 401 || status === 403 || step.expectsRefusal || step.mayNotArrive || step.breaks !== undefined)
    return false;
  return judge.accepts(exchange);
}

function headerFault({ name, source }: HeaderModel, { headers }: Exchange, session: Session): string | undefined {
  const text = headers.get(name);
  if (text === null) return source.required ? `its header ${source.name} is missing` : undefined;
  const form = formOf(source.schema, session.version.context);
  const isHttpDate = text.endsWith(" GMT") && !Number.isNaN(Date.parse(text));
  const isStructured = source.mediaType || form.kinds.includes("array") || form.kinds.includes("object");
  if (isStructured || isHttpDate || name === "set-cookie") return undefined;
  const readings: Json[] = [text, ...(/^(?:true|false)$/i.test(text) ? [text.toLowerCase() === "true"] : [])];
  if (/^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i.test(text)) readings.push(Number(text), nearestSafe(Number(text)));
  const faults = readings.map((value) => session.judge.faultIn(form, value));
  return faults.every(Boolean) ? `its header ${source.name} ${faults[0]!.message}` : undefined;
}

function bodyFault({ contents }: ReplyModel, exchange: Exchange, session: Session): string | undefined {
  const { step, status, headers, text, isWhole } = exchange;
  // A status that declares no content may explain itself, as no client of the description reads it.
  if (contents.length === 0 || step.endpoint.method === "HEAD" || WITHOUT_CONTENT.has(status)) return undefined;
  const mediaType = essence(headers.get("content-type") ?? "");
  const offers = contents.map(({ source, payload }) => ({ mediaType: source.mediaType, payload }));
  const content =
    mostSpecific(offers, mediaType) ?? (isJson(mediaType) ? mostSpecific(offers, "application/json") : undefined);
  if (!content) {
    if (status >= 300 && status < 400) return undefined;
    const declared = offers.map((offer) => offer.mediaType).join(", ");
    return `${mediaType ? `it is ${mediaType}` : "it has no Content-Type"}, where ${declared} is declared`;
  }
  const { kind, schema } = content.payload;
  // Types that differ only in a parameter each have a schema, and the reply may meet any.
  if (offers.filter((offer) => offer.mediaType === content.mediaType).length > 1) return undefined;
  const form = formOf(schema, session.version.context);
  if (kind === "json") return isWhole && isJson(mediaType) ? jsonFault(form, text, exchange, session) : undefined;
  if (kind !== "lines") return undefined;
  const records = text.split(mediaType.endsWith("json-seq") ? "\x1e" : "\n").slice(0, isWhole ? undefined : -1);
  return records.map((record) => record.trim() && jsonFault(form, record, exchange, session)).find(Boolean);
}

const nearestSafe = (value: number): number =>
  Math.max(-Number.MAX_SAFE_INTEGER, Math.min(value, Number.MAX_SAFE_INTEGER));

function jsonFault(form: Form, text: string, exchange: Exchange, session: Session): string | undefined {
  let value: Json;
  try {
    value = JSON.parse(text) as Json;
  } catch {
    return "its body is not JSON";
  }
  const { judge } = session;
  let fault = judge.faultIn(form, value);
  // An int64 beyond 2^53 is valid, though a double cannot hold it.
  if (fault && /\d{16}/.test(text)) {
    let count = 0;
    const isLarge = (one: unknown): one is number => typeof one === "number" && nearestSafe(one) !== one;
    value = JSON.parse(text, (_, one) => (isLarge(one) ? nearestSafe(one) - Math.sign(one) * count++ : one)) as Json;
    fault = judge.faultIn(form, value);
  }
  if (fault) return `${fault.pointer || "its body"} ${fault.message}`;
  const secret = writeOnlyIn(form, value, exchange, session);
  return secret && `${pointerOf(secret.map(String))} is writeOnly, and must not be sent`;
}

/** Also one that only the request's schema has, if it comes back with the value that was sent. */
function writeOnlyIn(form: Form, value: Json, exchange: Exchange, { judge }: Session): Path | undefined {
  const sent = historyOf([exchange]).flatMap(({ step: { body }, sent: input }) => {
    const parts = body && input["body"] !== undefined ? [...partsOf(body.form, input["body"], judge.requests)] : [];
    return parts.filter((part) => part.form.writeOnly && typeof part.value === "string");
  });
  for (const part of partsOf(form, value, judge.replies)) {
    if (part.isAmbiguous || !isJsonObject(part.value)) continue;
    const { properties, writeOnly } = part.form.object;
    const isEchoed = (name: string): boolean =>
      exchange.succeeded &&
      properties.size > 0 &&
      !properties.has(name) &&
      sent.some((one) => one.path.at(-1) === name && one.value === valueAt(part.value, [name]));
    const name = Object.keys(part.value).find((key) => writeOnly.has(key) || isEchoed(key));
    if (name !== undefined) return [...part.path, name];
  }
  return undefined;
}
