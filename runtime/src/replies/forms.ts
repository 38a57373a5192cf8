import { BINARY_TYPE, JSON_TYPE } from "../media-type.js";
import { textOf } from "./json-text.js";

/** By OpenAPI's default encoding, a list repeats its name and an object is JSON. */
function fieldsOf(body: object): [name: string, value: unknown][] {
  return Object.entries(body).flatMap(([name, value]) =>
    [value]
      .flat()
      .filter((item) => item !== undefined)
      .map((item): [string, unknown] => [name, item]),
  );
}

export function formText(body: object): string {
  return new URLSearchParams(fieldsOf(body).map(([name, value]): [string, string] => [name, textOf(value)])).toString();
}

/** RFC 7578. `FormData` would change the line ends in text, and make a file of each JSON part. */
export function multipartBlob(body: object, boundary: string): Blob {
  const quote = (text: string): string => `"${text.replace(/["\r\n\\]/g, encodeURIComponent)}"`;
  const parts = fieldsOf(body).flatMap(([name, value]) => {
    const file = value instanceof Blob || ArrayBuffer.isView(value) ? (value as Partial<File>) : undefined;
    const type = file ? file.type || BINARY_TYPE : typeof value === "object" && JSON_TYPE;
    const head = [
      `--${boundary}`,
      `Content-Disposition: form-data; name=${quote(name)}${file ? `; filename=${quote(file.name ?? name)}` : ""}`,
      ...(type ? [`Content-Type: ${type}`] : []),
    ];
    return [`${head.join("\r\n")}\r\n\r\n`, (file as Blob | undefined) ?? textOf(value), "\r\n"];
  });
  return new Blob([...parts, `--${boundary}--\r\n`]);
}
