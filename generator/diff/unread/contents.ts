/** What a media type says beside the schema that its values are checked against. */
import { identityOf } from "../../load/api/media-types.js";
import type { Content, Schema } from "../../load/document.js";
import { own } from "../../load/raw.js";
import { valueKindOf } from "../../model/media.js";
import type { Payload } from "../../model/model.js";
import { formOf } from "../../schema/normal-form.js";
import type { Age, Finding, Versions, WrittenVersion } from "../finding.js";
import { samenessOf } from "../schemas/sameness.js";
import { quoted } from "../schemas/wording.js";
import { type Fact, factOf, NOT_JUDGED } from "./facts.js";
import { factFindings, unreadFindings } from "./object-fields.js";
import { unreadFactsOf } from "./keywords.js";

const PART_FIELDS = ["headers", "allowReserved", "encoding", "prefixEncoding", "itemEncoding"];

/** The same text for two spellings of a media type and its parameters. UTF-8 goes without saying. */
export function spelledOut(declaredAs: string): string {
  const [mediaType, ...parameters] = identityOf({
    mediaType: declaredAs.split(";")[0]!.trim().toLowerCase(),
    declaredAs,
  }).split("\n");
  const charset = /;\s*charset\s*=\s*"?([^";\s]+)/i.exec(declaredAs)?.[1]!.toLowerCase();
  if (charset !== undefined && !/^utf-?8$/.test(charset)) parameters.push("charset", charset);
  return mediaType + parameters.map((word, index) => (index % 2 === 0 ? "; " : "=") + word).join("");
}

export function* unreadContentFindings(
  subject: string,
  both: Record<Age, Content>,
  payloads: Record<Age, Payload>,
  versions: Versions,
): Iterable<Finding> {
  if (both.old.mediaType !== both.new.mediaType) return;
  yield* factFindings(subject, both, versions, (_node, age) => contentFacts(both[age], payloads[age], versions[age]));
  // Swagger 2.0 has no object for a media type.
  if (!versions.old.written.isSwagger || !versions.new.written.isSwagger)
    yield* unreadFindings(subject, both, ["prefixEncoding", "itemEncoding"], versions);

  const isForm = payloads.new.kind === "form" || payloads.new.kind === "multipart";
  const declared = (age: Age, name: string): boolean =>
    formOf(payloads[age].schema, versions[age].context).object.properties.has(name);
  for (const name of new Set([...Object.keys(both.old.encoding), ...Object.keys(both.new.encoding)])) {
    const parts = { old: own(both.old.encoding, name) as object, new: own(both.new.encoding, name) as object };
    const isJudged = isForm && (declared("old", name) || declared("new", name));
    const fields = isJudged ? PART_FIELDS : [...PART_FIELDS, "contentType", "style", "explode"];
    yield* unreadFindings(`${subject}, in its part ${quoted(name)},`, parts, fields, versions);
  }

  for (const key of ["schema", "itemSchema"] as const) {
    const [old, now] = (["old", "new"] as const).map((age) =>
      uncheckedSchema(both[age], key, payloads[age], versions[age]),
    );
    if (old === undefined && now === undefined) continue;
    if (
      samenessOf(versions).isSame(formOf(old ?? true, versions.old.context), formOf(now ?? true, versions.new.context))
    )
      continue;
    yield {
      level: "unsure",
      code: "unjudged-change",
      statement: `${subject} has a change in its ${key} for ${both.new.mediaType}, which is not checked.`,
      consequence: NOT_JUDGED,
      position: { version: "new", node: both.new, key },
    };
  }
}

function contentFacts(content: Content, { kind }: Payload, version: WrittenVersion): Fact[] {
  const { context, written, description } = version;
  const form = formOf(content.schema ?? true, context);
  const facts = factOf("the media type", spelledOut(content.declaredAs), written, "");
  // Without an `xml.name`, the root element has the name of its schema.
  if (/[/+]xml$/.test(content.mediaType) && !unreadFactsOf(version)(form).some(({ name }) => name === "xml.name")) {
    const root = form.reference && description.definitions.get(form.reference.id);
    facts.push(...factOf("the root element", root?.isComponent && root.name, written, "schema"));
  }
  // A stream that is described as a list is checked item by item.
  if (
    (kind === "lines" || kind === "events") &&
    content.itemSchema === undefined &&
    form.declaredKinds?.includes("array")
  ) {
    const { minItems, maxItems, uniqueItems } = form.array;
    const limits = { minItems: minItems > 0 && minItems, maxItems: maxItems < Infinity && maxItems, uniqueItems };
    facts.push(...Object.entries(limits).flatMap(([name, value]) => factOf(name, value, written, "schema")));
  }
  return facts;
}

/** A schema that says something of content whose kind is not checked against it. */
function uncheckedSchema(
  content: Content,
  key: "schema" | "itemSchema",
  { kind }: Payload,
  { context }: WrittenVersion,
): Schema | undefined {
  const schema = content[key];
  const isStream = kind === "lines" || kind === "events";
  if (key === "itemSchema") return isStream ? undefined : schema;
  if (isStream) return content.itemSchema === undefined ? undefined : schema;
  if (kind !== "binary" || schema === undefined) return undefined;
  const { minLength, maxLength } = formOf(schema, context).string;
  return minLength > 0 || maxLength < Infinity || valueKindOf(schema, context) === "structured" ? schema : undefined;
}
