/** The operations of a description, as a test needs them. */
import { VARIABLE } from "#runtime/http/path-template";
import type { Content, Parameter } from "../load/document.js";
import { percentDecoded } from "../load/json-pointer.js";
import type { BodyKind } from "../model/media.js";
import type { ApiModel, OperationModel } from "../model/model.js";
import type { Form } from "../schema/form.js";
import { formOf } from "../schema/normal-form.js";
import type { Path } from "../values/parts.js";

/** A parameter or a body. */
export interface Field {
  /** Its place in an `Input`, such as `["query", "limit"]` or `["body"]`. */
  at: Path;
  form: Form;
  isRequired: boolean;
  parameter?: Parameter;
}

export interface Body extends Field {
  content: Content;
  kind: BodyKind;
}

export interface Endpoint {
  id: string;
  method: string;
  path: string;
  /** The path without the names of its variables: `/boards/{}/cards`. */
  shape: string;
  /** For each variable of the path, from the left: its name, and the shape up to it. */
  variables: { name: string; shape: string }[];
  model: OperationModel;
  parameters: Field[];
  /** One for each media type. The one whose values can be varied most is first. */
  bodies: Body[];
  /** The forms of its successful JSON replies. */
  results: Form[];
  isSafe: boolean;
  /** Its `x-access`, or that of its path. */
  access: unknown;
}

const SAFE_METHODS = new Set(["GET", "HEAD", "OPTIONS", "QUERY"]);
const BODY_KINDS: readonly BodyKind[] = ["json", "form", "multipart", "lines", "text", "binary", "events", "other"];

export function endpointsOf({ operations, context, description }: ApiModel): Endpoint[] {
  const items = new Map(description.paths.map((item) => [item.path, item]));
  return operations.map((model): Endpoint => {
    const { id, path, source, body, replies } = model;
    const template = path.replace(/[?#].*/s, "").replace(/(?<=.)\/$/, "");
    const bodies = (body?.contents ?? []).map(({ source: content, payload: { kind, schema } }): Body => {
      const isText = kind === "binary" || (kind === "text" && schema === true);
      const form = formOf(isText ? BYTES : schema, context);
      return { at: ["body"], form, isRequired: body!.source.required, content, kind };
    });
    return {
      id,
      method: source.method,
      path,
      shape: shapeOf(template),
      variables: [...template.matchAll(VARIABLE)].map(({ 0: whole, 1: name, index }) => ({
        name: name!,
        shape: shapeOf(template.slice(0, index + whole.length)),
      })),
      model,
      parameters: source.parameters.map((parameter) => ({
        at: [parameter.in, parameter.name],
        form: formOf(parameter.schema, context),
        isRequired: parameter.required,
        parameter,
      })),
      bodies: bodies.sort((a, b) => BODY_KINDS.indexOf(a.kind) - BODY_KINDS.indexOf(b.kind)),
      results: replies
        .filter(({ status }) => status.startsWith("2"))
        .flatMap(({ contents }) => contents.filter(({ payload }) => payload.kind === "json"))
        .map(({ payload }) => formOf(payload.schema, context)),
      isSafe: SAFE_METHODS.has(source.method),
      access: source.extensions["x-access"] ?? items.get(path)?.extensions["x-access"],
    };
  });
}

const BYTES = { type: ["string" as const] };

const shapeOf = (template: string): string => template.replace(VARIABLE, "{}");

/** Whether the path of `endpoint` is `shape`, or lies under it. */
export function isWithin(endpoint: Endpoint, shape: string): boolean {
  return endpoint.shape === shape || endpoint.shape.startsWith(`${shape}/`) || endpoint.shape.startsWith(`${shape}:`);
}

/** The values of the variables, if the path ends as the shape does. A server may put its own prefix in a Location. */
export function matchShape(shape: string, pathname: string): string[] | undefined {
  const literals = shape.split("{}").map((text) => text.replace(/[.*+?^${}()|[\]\\]/g, "\\$&"));
  return new RegExp(`${literals.join("([^/]+)")}/?$`).exec(pathname)?.slice(1).map(percentDecoded);
}

export function headerOf({ parameters }: Endpoint, name: string): Field | undefined {
  return parameters.find(({ parameter }) => parameter!.in === "header" && parameter!.name.toLowerCase() === name);
}
