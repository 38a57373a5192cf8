import type { Content } from "../../load/document.js";
import type { Finding } from "../finding.js";
import { unreadFindings } from "../unread/object-fields.js";
import { contentFindings, counterpartsOf, typeOf } from "./contents.js";
import { type Findings, inNew, inOld, type OperationPair } from "./operation-pair.js";

export function* requestBodyFindings(pair: OperationPair): Findings {
  const { operations, calls } = pair;
  const [old, now] = [operations.old.requestBody, operations.new.requestBody];
  const sender = calls ? "old" : "new";
  const [sent, taken] = calls ? [old, now] : [now, old];
  const name = calls ? "The request body" : "The payload";
  const withContent = (content: Content): Partial<Finding> => ({
    calls: calls && (() => calls.withBody(content, calls.valuesOf(content))),
  });
  const withNone: Partial<Finding> = calls ? { calls: () => calls.usual(false) } : { replies: () => [{ headers: {} }] };
  const isLacking = taken?.required === true && sent?.required !== true;
  const verdict = isLacking ? { level: "breaking" as const, ...withNone } : { level: "safe" as const };

  if (!old || !now) {
    if (now) {
      const statement = `${name} is new${now.required ? ", and required" : ""}.`;
      yield { ...verdict, code: "body-added", statement, position: inNew(now) };
    } else if (old) {
      const consequence = calls ? "What clients send in it is no longer read." : undefined;
      const proof = calls ? {} : withNone;
      yield {
        level: "breaking",
        code: "body-removed",
        statement: `${name} is gone.`,
        consequence,
        position: inOld(old),
        ...proof,
      };
    }
    return;
  }
  yield* unreadFindings(name, { old, new: now }, [], pair.versions);
  if (old.required !== now.required) {
    const statement = `${name} is ${now.required ? "now" : "no longer"} required.`;
    yield { ...verdict, code: "required-changed", statement, position: inNew(now, "required") };
  }

  const difference = (content: Content, isOld: boolean): Pick<Finding, "code" | "statement" | "position"> => ({
    code: isOld ? "media-type-removed" : "media-type-added",
    statement: `${name} may ${isOld ? "no longer" : "now"} be ${typeOf(content)}.`,
    position: (isOld ? inOld : inNew)(content),
  });
  const isRead = (content: Content, among: readonly Content[]): boolean =>
    counterpartsOf(content, among).some(
      ({ mediaType }) => mediaType === content.mediaType || !content.mediaType.includes("*") || mediaType === "*/*",
    );
  for (const content of sent!.content) {
    if (!isRead(content, taken!.content))
      yield { level: "breaking", ...difference(content, sender === "old"), ...withContent(content) };
    for (const other of counterpartsOf(content, taken!.content)) {
      const both = calls ? { old: content, new: other } : { old: other, new: content };
      yield* contentFindings(pair, both, { sender, name, status: undefined });
    }
  }
  for (const content of taken!.content)
    if (!isRead(content, sent!.content)) yield { level: "safe", ...difference(content, sender !== "old") };
}
