/** The runtime renders only JSON and forms by itself, so a mock in any other format is finished text. */
import type { Json } from "../../load/document.js";

/** `root` names the outermost element of XML. A format that is not known gets JSON, which is also valid YAML. */
export function textOf(value: Json, mediaType: string, root: string): string {
  if (typeof value === "string") return value;
  if (/[/+]xml$/.test(mediaType)) return element(root, Array.isArray(value) ? { item: value } : value);
  return JSON.stringify(value);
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
