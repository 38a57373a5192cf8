/** One media type of a request or a reply, in its two versions. */
import { mostSpecific, matchesRange } from "#runtime/http/media-type";
import { identityOf } from "../../load/api/media-types.js";
import type { Content, Json, Schema } from "../../load/document.js";
import { contentsOf } from "../../model/contents.js";
import { eventsOf } from "../../model/events.js";
import { valueKindOf } from "../../model/media.js";
import type { Payload } from "../../model/model.js";
import { formOf } from "../../schema/normal-form.js";
import type { Age, Finding } from "../finding.js";
import { writeText } from "../proofs/content.js";
import { take } from "../schemas/samples.js";
import type { SchemaUse } from "../schemas/schema-findings.js";
import { quoted } from "../schemas/wording.js";
import { unreadContentFindings } from "../unread/contents.js";
import { type Findings, inNew, type OperationPair } from "./operation-pair.js";

/** Who sends some content, and what it is called. */
export interface ContentRole {
  sender: Age;
  name: string;
  /** Undefined for a request. */
  status: number | undefined;
}

/** As a message calls it. */
export function typeOf({ mediaType, declaredAs, parameters }: Content): string {
  return parameters ? declaredAs : mediaType;
}

/** Those of `all` under which content of this type, or of a type in this range, would be read. */
export function counterpartsOf(content: Content, all: readonly Content[]): Content[] {
  const { mediaType } = content;
  const twin = all.find((one) => identityOf(one) === identityOf(content));
  // Where a list has `version=1` beside `version=2`, neither stands in for the other.
  const isOther = (one: Content): boolean =>
    one.mediaType === mediaType &&
    (twin ? one !== twin : content.parameters !== undefined && identityOf(one) !== mediaType);
  const candidates = all.filter((one) => !isOther(one));
  const best = mostSpecific(candidates, mediaType);
  const within = candidates.filter(
    (one) => one !== best && mediaType.includes("*") && matchesRange(mediaType, one.mediaType),
  );
  return [...(best ? [best] : []), ...within];
}

export function* contentFindings(pair: OperationPair, both: Record<Age, Content>, role: ContentRole): Findings {
  const { versions } = pair;
  const { sender, name, status } = role;
  const calls = status === undefined ? pair.calls : undefined;
  const payloadOf = (age: Age): Payload => contentsOf([both[age]], versions[age].context)[0]!.payload;
  const [old, now] = [payloadOf("old"), payloadOf("new")];

  const prove: SchemaUse["prove"] = (values) => {
    if (calls) return { calls: () => calls.withBody(both.old, values()) };
    return {
      replies: () =>
        Array.from(take(values(), 1), (value) => {
          const { type, text } = writeText(both[sender], value, versions[sender].context);
          return { ...(status !== undefined && { status }), headers: { "content-type": type }, body: text };
        }),
    };
  };
  const isText = ["form", "multipart", "text"].includes(now.kind);
  const isXml = /[/+]xml$/.test(both.new.mediaType);
  const useOf = (schemas: Record<Age, Schema>): SchemaUse => ({
    schemas,
    sender,
    isText,
    isXml,
    subject: name,
    holder: both.new,
    prove,
  });

  yield* unreadContentFindings(name, both, { old, new: now }, versions);

  // Bytes meet no schema, and a string may be a whole document in that format.
  const isOpaque = ({ kind, schema }: Payload, age: Age): boolean =>
    kind === "binary" ||
    ((kind === "text" || kind === "other") &&
      valueKindOf(schema, versions[age].context) !== "structured" &&
      old.kind !== now.kind);
  if (old.kind === "binary" && now.kind === "binary") return;
  if (
    old.kind !== now.kind &&
    (isOpaque(old, "old") || isOpaque(now, "new")) &&
    both.old.mediaType === both.new.mediaType
  ) {
    const words = (payload: Payload, age: Age): string =>
      isOpaque(payload, age) ? (payload.kind === "binary" ? "bytes" : "text") : "a structure";
    return yield {
      level: "unsure",
      code: "type-changed",
      statement: `${name} is now described as ${words(now, "new")}, and was described as ${words(old, "old")}.`,
      consequence: "The two cannot be compared.",
      position: inNew(both.new, "schema"),
      ...(calls && prove(() => calls.valuesOf(both.old))),
    };
  }
  yield useOf({ old: old.schema, new: now.schema });

  if (old.kind === "events" && now.kind === "events") {
    const [before, after] = [eventsOf(both.old, versions.old.context), eventsOf(both.new, versions.new.context)];
    if (before.wire && after.wire && before.data && after.data) yield useOf({ old: before.data, new: after.data });
  }
  if (now.kind === "form" || now.kind === "multipart") yield* encodingFindings(pair, both, role, calls && prove);
}

function* encodingFindings(
  { versions }: OperationPair,
  both: Record<Age, Content>,
  { name, sender }: ContentRole,
  prove: SchemaUse["prove"] | undefined,
): Iterable<Finding> {
  const { samples, context } = versions[sender];
  const form = formOf(both[sender].schema ?? true, context);
  for (const [field, { form: member }] of form.object.properties) {
    const encodingIn = (age: Age): string => {
      const { encoding } = both[age];
      const { contentType, style, explode } = (Object.hasOwn(encoding, field) && encoding[field]) || {};
      const isStyled = style !== undefined || explode !== undefined;
      const isExploded = explode ?? (style ?? "form") === "form";
      // A list repeats its name by default, and a single value is written alike in every style.
      const isUsual = !member.kinds.includes("object") && (!member.kinds.includes("array") || isExploded);
      if (isStyled && !isUsual) return `in the style ${style ?? "form"} ${isExploded ? "with" : "without"} explode`;
      return contentType === undefined ? "in the default way" : `as ${contentType}`;
    };
    if (encodingIn("old") === encodingIn("new")) continue;
    function* values(): Iterable<Json> {
      yield* samples.some(form, "request", {
        required: [field],
        properties: { [field]: { minItems: 2, minProperties: 1 } },
      });
      yield* samples.some(form, "request", { required: [field] });
    }
    yield {
      level: "unsure",
      code: "style-changed",
      statement: `${name} now has ${quoted(field)} written ${encodingIn("new")}, and had it written ${encodingIn("old")}.`,
      consequence: "What is written the old way may be read as another value, or not at all.",
      position: inNew(both.new, "encoding"),
      ...prove?.(values),
    };
  }
}
