import { closest, didYouMean } from "../../diagnostics/closest.js";
import type { Reporter } from "../../diagnostics/diagnostic.js";
import {
  flagOf,
  isExtension,
  isObject,
  itemsOf,
  own,
  type RawObject,
  shown,
  textOf,
  type Version,
  versionName,
} from "../raw.js";
import { type Field, indexOf, type ObjectKind, type Shape } from "./shape.js";

/** RFC 9110 §5.6.2. */
export const TOKEN = /^[!#$%&'*+.^_`|~0-9A-Za-z-]+$/;

/** Warns of what the specification forbids in one object. Looks at nothing below it, and follows no reference. */
export class ShapeChecks {
  readonly #version: Version;
  readonly #reporter: Reporter;

  constructor(version: Version, reporter: Reporter) {
    this.#version = version;
    this.#reporter = reporter;
  }

  object(node: RawObject, kind: ObjectKind, shape: Shape): void {
    const { fields, required } = indexOf(shape);
    let meant: (string | undefined)[] | undefined;
    for (const key in node) {
      const field = fields.get(key);
      if (field) this.#since(field.since, node, key, key);
      else if (!shape.rest && !isExtension(key)) {
        const message = `${shown(key)} is not a field of ${shape.name} in ${versionName(this.#version)}.`;
        (meant ??= []).push(closest(key, fields.keys()));
        const hint = didYouMean(key, fields.keys()) ?? "Remove it, or start its name with x-.";
        this.#reporter.warn({ code: "unknown-field", message, hint, node, key });
      }
    }
    for (const { key, until } of required) {
      if (node[key] === undefined && this.#version <= until && !meant?.includes(key)) {
        this.#reporter.warn({ code: "missing-field", message: `${key} is missing from ${shape.name}.`, node });
      }
    }
    for (const { 0: first, 1: key } of shape.exclusive ?? []) {
      if (node[first] !== undefined && node[key] !== undefined) {
        this.#reporter.warn({ code: "conflicting-fields", message: `${key} cannot stand beside ${first}.`, node, key });
      }
    }
    this.#particulars(node, kind);
  }

  scalar(value: unknown, field: Field, node: object, key: string): void {
    if (field.is === "flag" && typeof value !== "boolean") {
      const reading = flagOf(value) === undefined ? "ignored" : `read as ${flagOf(value)}`;
      this.#invalid(`${key} should be true or false, but is ${shown(value)}; it is ${reading}.`, node, key);
    } else if (field.is === "text" && textOf(value) === undefined) {
      this.wrongType("text", value, node, key);
    } else if (field.oneOf && !field.oneOf.includes(String(value))) {
      const message = `${key} should be one of ${field.oneOf.join(", ")}, but is ${shown(value)}.`;
      this.#invalid(message, node, key, didYouMean(String(value), field.oneOf));
    }
  }

  wrongType(wanted: string, value: unknown, node: object, key: string): void {
    this.#invalid(wrongTypeMessage(wanted, value, node, key), node, key);
  }

  /** The parameters of one path item or operation, with references followed. */
  parameterList(parameters: readonly unknown[], list: object): void {
    const locations = parameters.map((parameter) => own(parameter, "in"));
    const whole = locations.indexOf("querystring");
    if (whole < 0) return;
    const other = locations.findIndex((location, index) => index !== whole && /^query/.test(String(location)));
    if (other < 0) return;
    const message = "A querystring parameter is the whole query, so there can be no other query or querystring one.";
    this.#reporter.warn({ code: "conflicting-fields", message, node: list, key: String(other) });
  }

  #particulars(node: RawObject, kind: ObjectKind): void {
    if (kind === "parameter") this.#parameter(node);
    else if (kind === "document" && this.#version > 3 && !(node["paths"] ?? node["webhooks"] ?? node["components"])) {
      const message = "The description has no paths, webhooks or components.";
      this.#reporter.warn({ code: "missing-field", message, node });
    } else if (kind === "serverVariable" && Array.isArray(node["enum"])) {
      if (!itemsOf(node["enum"]).map(textOf).includes(textOf(node["default"]))) {
        this.#invalid("The default of this variable is not in its enum.", node, "enum");
      }
    } else if (kind === "response" && isObject(node["headers"]) && !("$ref" in node["headers"])) {
      for (const name in node["headers"]) this.#headerName(name, node["headers"], name);
    }
  }

  #parameter(node: RawObject): void {
    const [name, location, style] = [textOf(node["name"]), node["in"], node["style"]];
    if (location === "header" && name !== undefined) this.#headerName(name, node, "name");
    if (location === "path" && /[{}]/.test(name ?? "")) {
      this.#invalid("The name of a path parameter cannot hold braces.", node, "name");
    }
    if (location === "path" && flagOf(node["required"]) !== true) {
      this.#invalid("A path parameter is always required.", node, "required", "Add required: true.");
    }
    if (this.#version === 2) return;
    if (location === "querystring") this.#since(3.2, node, "in", "in: querystring");
    if (style === "cookie") this.#since(3.2, node, "style", "style: cookie");
    if (location === "querystring" && node["content"] === undefined) {
      this.#invalid("A querystring parameter needs content; it is read as a form.", node, "schema");
    } else if (node["schema"] === undefined && node["content"] === undefined) {
      this.#reporter.warn({ code: "missing-field", message: "This parameter has neither schema nor content.", node });
    }
    const isEncoded = location === "path" || (location === "cookie" && style !== "cookie");
    const mayReserve = location === "query" || this.#version === 3 || (this.#version === 3.2 && isEncoded);
    if (node["allowReserved"] !== undefined && !mayReserve) {
      this.#invalid(`allowReserved has no meaning for this ${String(location)} parameter.`, node, "allowReserved");
    }
  }

  #headerName(name: string, node: object, key: string): void {
    if (!TOKEN.test(name)) this.#invalid(`No header can be called ${shown(name)}, so it is ignored.`, node, key);
  }

  #since(first: Version | undefined, node: object, key: string, what: string): void {
    if (first === undefined || this.#version >= first) return;
    const message = `${what} is from ${versionName(first)}, but this is ${versionName(this.#version)}; it is read anyway.`;
    this.#reporter.warn({ code: "other-version", message, node, key });
  }

  #invalid(message: string, node: object, key: string, hint?: string): void {
    this.#reporter.warn({ code: "invalid-value", message, hint, node, key });
  }
}

export function wrongTypeMessage(wanted: string, value: unknown, node: object, key: string): string {
  return `${Array.isArray(node) ? "This item" : shown(key)} should be ${wanted}, but is ${shown(value)}.`;
}
