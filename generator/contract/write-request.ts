/** A step's values as the request that is sent. */
import { isUtf8 } from "node:buffer";
import type { Version } from "../diff/finding.js";
import { type Credential, writeCall } from "../diff/proofs/call.js";
import type { Content, Json, Parameter } from "../load/document.js";
import { valueAt } from "../values/parts.js";
import type { Body } from "./endpoints.js";
import type { Input, Step } from "./exchange.js";
import type { Proof } from "./result.js";
import { fileOf } from "./files.js";

/** Undefined for values that no request can carry, such as a line break in a header. */
export async function writeRequest(
  { endpoint, body, content }: Step,
  input: Input,
  credentials: readonly Credential[],
  version: Version,
): Promise<Proof | undefined> {
  const values = new Map<Parameter, Json>();
  for (const { at, parameter } of endpoint.parameters) {
    const value = valueAt(input, at);
    const isTaken = credentials.some(
      (one) => one.in === at[0] && one.name.toLowerCase() === parameter!.name.toLowerCase(),
    );
    if (value !== undefined && !isTaken) values.set(parameter!, value);
  }
  const value = input["body"];
  const isCookies = (one: Credential): boolean => one.in === "header" && one.name === "cookie";
  let request: Proof;
  try {
    request = await writeCall(
      {
        path: endpoint.path,
        operation: endpoint.model.source,
        values,
        body: body && value !== undefined ? { content: withFileTypes(body), value } : undefined,
        credentials: credentials.filter((one) => !isCookies(one)),
      },
      version,
    );
  } catch (error) {
    if (["TypeError", "URIError"].includes((error as Error).name)) return undefined;
    throw error;
  }

  const headers = { ...request.headers };
  const cookies = [credentials.find(isCookies)?.text, headers["cookie"]].filter(Boolean).join("; ");
  if (cookies) headers["cookie"] = cookies;
  // A header that the description does not declare, such as an If-Match that the server has asked for.
  for (const [name, text] of Object.entries(input["undeclared"] ?? {})) headers[name] = String(text);
  if (content?.type) headers["content-type"] = content.type;
  if (content) return { ...request, headers, body: content.text };
  if (request.body === undefined) return { ...request, headers };
  const bytes = withFiles(request.body, body!, headers["content-type"]!);
  return isUtf8(bytes)
    ? { ...request, headers, body: bytes.toString() }
    : { ...request, headers, body: bytes.toString("base64"), encoding: "base64" };
}

const concrete = (type: string): string => type.replace(/^image\/\*/, "image/png");

function withFileTypes({ content, form, kind }: Body): Content {
  const encoding = { ...content.encoding };
  for (const { name, form: field } of kind === "multipart" ? form.object.properties.values() : []) {
    const type = encoding[name]?.contentType ?? field.sources.findLast((one) => one.contentMediaType)?.contentMediaType;
    if (type !== undefined) encoding[name] = { ...encoding[name], contentType: concrete(type) };
  }
  return { ...content, mediaType: concrete(content.mediaType), encoding };
}

/** Puts a real file before the text that stands for one, which then tells one upload from another. */
function withFiles(text: string, { kind }: Body, type: string): Buffer {
  if (kind === "binary" && text !== "") return Buffer.concat([fileOf(type), Buffer.from(text)]);
  if (kind !== "multipart") return Buffer.from(text);
  const pieces = text.split(/(?<=filename="file"\r\ncontent-type: ([\w/]+)\r\n\r\n)/i);
  return Buffer.concat(pieces.map((piece, index) => (index % 2 === 0 ? Buffer.from(piece) : fileOf(piece))));
}
