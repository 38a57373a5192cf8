import type { Content, Response } from "../../load/document.js";
import { isJson } from "../../model/media.js";
import { contentOf, headersOf } from "../../model/replies.js";
import { formOf } from "../../schema/normal-form.js";
import type { ReplyProof } from "../change.js";
import type { Age } from "../finding.js";
import { writeText } from "../proofs/content.js";
import { linkFindings, unreadFindings } from "../unread/object-fields.js";
import { contentFindings, counterpartsOf, typeOf } from "./contents.js";
import { parameterFindings } from "./parameters.js";
import { type Findings, inNew, inOld, type OperationPair } from "./operation-pair.js";

const isSuccess = (status: string): boolean => status.startsWith("2");

/** The response that describes a status, or each status of a range. */
function responseFor(status: string, responses: readonly Response[]): Response | undefined {
  // Beside a successful status, `default` describes errors.
  const isErrorsOnly = isSuccess(status) && responses.some((response) => isSuccess(response.status));
  const keys = [status, `${status[0]}XX`, ...(isErrorsOnly ? [] : ["default"])];
  return keys.map((key) => responses.find((response) => response.status === key)).find(Boolean);
}

/** A status of that key that no more exact key has. */
function exampleOf(key: string, keys: ReadonlySet<string>): number {
  if (/^\d+$/.test(key)) return Number(key);
  const isOnly = key === "default" && ![...keys].some(isSuccess);
  let status = key === "default" ? (isOnly ? 200 : keys.has("5XX") ? 400 : 500) : Number(key[0]) * 100;
  while (keys.has(String(status))) status++;
  return status;
}

export function* replyFindings(pair: OperationPair): Findings {
  const [before, after] = [pair.operations.old.responses, pair.operations.new.responses];
  const sender = pair.calls ? "new" : "old";
  const keys = new Set([...before, ...after].map(({ status }) => status));
  for (const key of keys) {
    const [old, now] = [responseFor(key, before), responseFor(key, after)];
    if (old?.status === key && !now) {
      const isNarrowed = key.endsWith("XX") && after.some(({ status }) => status[0] === key[0]);
      const level = isSuccess(key) && !isNarrowed ? "breaking" : "safe";
      const other = after.find(({ status }) => isSuccess(status) && !before.some((one) => one.status === status));
      const replies =
        level === "breaking" && other ? () => [exampleReply(other, exampleOf(other.status, keys), pair)] : undefined;
      yield { level, code: "status-removed", statement: `The reply ${key} is gone.`, position: inOld(old), replies };
    } else if (now && !old) {
      const isDoubtful = sender === "new" && /^[23]/.test(key) && before.length > 0;
      const doubt = isDoubtful && { level: "unsure" as const, consequence: "A client may not expect it." };
      if (now.status === key)
        yield {
          level: "safe",
          code: "status-added",
          statement: `The reply ${key} is new.`,
          position: inNew(now),
          ...doubt,
        };
    } else if (old && now) {
      yield* responseFindings(pair, { old, new: now }, key, exampleOf(key, keys), sender);
    }
  }
}

function exampleReply(response: Response, status: number, { versions }: OperationPair): ReplyProof {
  const { samples, context } = versions.new;
  const [content] = contentOf(response);
  const value = content && samples.one(formOf(content.schema ?? true, context), "reply");
  if (value === undefined) return { status, headers: {} };
  const { type, text } = writeText(content!, value, context);
  return { status, headers: { "content-type": type }, body: text };
}

function* responseFindings(
  pair: OperationPair,
  both: Record<Age, Response>,
  key: string,
  status: number,
  sender: Age,
): Findings {
  const parameters = { old: headersOf(both.old), new: headersOf(both.new) };
  const show = (headers: Record<string, string>): ReplyProof => ({ status, headers });
  yield* parameterFindings(pair, { parameters, sender, isReply: true, show });

  const name = `The reply ${both.new.component && both.old.component ? both.new.component.name : key}`;
  yield* unreadFindings(name, both, [], pair.versions);
  yield* linkFindings(name, both, pair.versions);
  const [before, after] = [contentOf(both.old), contentOf(both.new)];
  const compared = new Set<Content>();
  for (const old of before) {
    let counterparts = counterpartsOf(old, after);
    if (counterparts.length === 0) {
      // A request for application/json is also answered with a type that ends in +json.
      counterparts =
        old.mediaType === "application/json" && !old.parameters
          ? after.filter(({ mediaType }) => isJson(mediaType)).slice(0, 1)
          : [];
      const isBreak = status < 300 && counterparts.length === 0;
      yield {
        level: isBreak ? "breaking" : "unsure",
        code: "media-type-removed",
        statement: `${name} no longer comes as ${typeOf(old)}.`,
        consequence: isBreak ? undefined : "A client may expect that type.",
        position: inOld(old),
        replies: isBreak && sender === "new" ? () => [exampleReply(both.new, status, pair)] : undefined,
      };
    }
    for (const now of counterparts) {
      compared.add(now);
      yield* contentFindings(pair, { old, new: now }, { sender, name, status });
    }
  }
  for (const now of after.filter((content) => !compared.has(content)))
    yield {
      level: "safe",
      code: "media-type-added",
      statement: `${name} may now come as ${typeOf(now)}.`,
      position: inNew(now),
    };
}
