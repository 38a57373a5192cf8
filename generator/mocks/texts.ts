/** The runtime renders only JSON by itself, so a mock in any other format is finished text. */
import type { Json } from "../load/document.js";

export const BOUNDARY = "mock-boundary";

const plain = (value: Json): string => (typeof value === "string" ? value : JSON.stringify(value));

function fieldsOf(value: Json): [name: string, text: string][] {
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([name, field]) =>
    (Array.isArray(field) ? field : [field]).map((item: Json): [string, string] => [name, plain(item)]),
  );
}

/** `root` names the outermost element of XML. A format that is not known gets JSON, which is also valid YAML. */
export function textOf(value: Json, mediaType: string, root: string): string {
  if (typeof value === "string") return value;
  if (/[/+]xml$/.test(mediaType)) return element(root, Array.isArray(value) ? { item: value } : value);
  if (mediaType === "application/x-www-form-urlencoded") return new URLSearchParams(fieldsOf(value)).toString();
  if (mediaType !== "multipart/form-data") return JSON.stringify(value);
  const parts = fieldsOf(value).map(([name, text]) => {
    const quoted = name.replace(/["\r\n]/g, encodeURIComponent);
    return `--${BOUNDARY}\r\nContent-Disposition: form-data; name="${quoted}"\r\n\r\n${text}\r\n`;
  });
  return `${parts.join("")}--${BOUNDARY}--\r\n`;
}

function element(name: string, value: Json): string {
  if (Array.isArray(value)) return value.map((item: Json) => element(name, item)).join("");
  const tag = name.replace(/[^\w.-]/g, "_").replace(/^(?![A-Za-z_])/, "_");
  if (value === null) return `<${tag}/>`;
  const content =
    typeof value === "object"
      ? Object.entries(value).map(([key, item]) => element(key, item))
      : [String(value).replace(/[<>&]/g, (character) => `&#${character.charCodeAt(0)};`)];
  return `<${tag}>${content.join("")}</${tag}>`;
}
