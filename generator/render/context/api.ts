/** Joins the model with its code into what templates see. */
import { literalWithin } from "../../code/escape.js";
import { USUAL_NAMESPACE } from "../../code/module-scope.js";
import type { EmitContext } from "../../emit/layout.js";
import { emitRepeat } from "../../emit/modules/repeat.js";
import { emitSchema } from "../../emit/modules/schema.js";
import { emitHeader, emitResponse } from "../../emit/modules/shared.js";
import { type BaseClass, emitView, type ViewCode } from "../../emit/modules/view.js";
import { emitWebhook } from "../../emit/modules/webhook.js";
import { isEnum } from "../../emit/types/enum-values.js";
import type { Definition, Description, SchemaObject } from "../../load/document.js";
import { mockReplies } from "../../values/mocks/mock-replies.js";
import type { ApiModel, ViewModel, WebhookModel } from "../../model/model.js";
import { sortedBy } from "../../model/settle-names.js";
import { supportOf } from "../../model/support.js";
import { releaseForms } from "../../schema/normal-form.js";
import type {
  ApiContext,
  Contexts,
  MocksContext,
  SchemaModuleContext,
  SecuritySchemeContext,
  ViewContext,
  WebhookContext,
} from "./contexts.js";
import { open } from "../open-records.js";
import { operationContext } from "./operation.js";
import { described } from "./schema.js";

export interface ContextOptions {
  /** Whether to make the replies for `mocks.ts`. */
  mocks?: boolean | undefined;
  /** Its path is relative to the output folder. */
  baseClass?: BaseClass | undefined;
}

/** Writes every type and function. What it finds on the way goes to the model's reporter. */
export function buildContexts(model: ApiModel, options: ContextOptions): Contexts {
  const contexts = contextsOf(model, options);
  if (options.mocks) contexts.mocks = mocksOf(model);
  // They would otherwise be a quarter of the memory that is held while the files are rendered.
  releaseForms(model.context);
  return contexts;
}

function contextsOf(model: ApiModel, { baseClass }: ContextOptions): Contexts {
  const { description } = model;
  const context: EmitContext = model.context;
  const schemas = model.schemas.map((definition) => schemaContext(definition, model));
  const responses = model.responses.map((response) => ({
    response,
    ...emitResponse(response, model),
  }));
  const sharedTypes = new Map(responses.map(({ response, imported }) => [response, imported]));
  const viewCode = model.views.map((view) => emitView(view, model, sharedTypes, baseClass));
  const views = model.views.map((view, index) => viewContext(view, viewCode[index]!, model));
  const api: ApiContext = {
    title: description.title,
    version: description.version,
    description: description.description ?? null,
    info: open(description.info),
    tags: open(description.tags),
    basePath: description.basePath,
    int64: context.int64,
    namespace: context.namespace ?? USUAL_NAMESPACE,
    securitySchemes: securitySchemesOf(description),
    routes: model.routes,
    excluded: description.excluded,
    support: supportOf(model),
    views,
    schemas,
    responses: responses.map(({ response, code }) => ({ declaredName: response.declaredName, ...code })),
    headers: model.headers.map((header) => ({
      declaredName: header.declaredName,
      ...emitHeader(header, model),
    })),
    validators: model.repeats.map((repeat) => emitRepeat(repeat, model)),
    webhooks: model.webhooks.map((webhook) => webhookContext(webhook, model)),
    operations: sortedBy(
      views.flatMap(({ operations }) => operations),
      ({ path }) => path,
    ),
    extensions: description.extensions,
  };
  return { api, mocks: undefined };
}

function viewContext(view: ViewModel, viewCode: ViewCode, model: ApiModel): ViewContext {
  const { operations, ...code } = viewCode;
  const { name, tag, items, routes, answersOptions } = view;
  const item = tag === undefined ? items[0] : undefined;
  return {
    name: name.pascal,
    className: `${name.pascal}View`,
    baseName: `${name.pascal}ViewBase`,
    path: routes[0]!.path,
    tag: tag ?? null,
    routes,
    allowedMethods: routes[0]!.allowedMethods,
    summary: item?.summary ?? null,
    description: item?.description ?? null,
    operations: view.operations.map((each, index) => operationContext(each, operations[index]!, name.file, model)),
    answersOptions,
    extensions: Object.fromEntries(items.toReversed().flatMap(({ extensions }) => Object.entries(extensions))),
    ...code,
  };
}

export function schemaContext(definition: Definition, model: ApiModel): SchemaModuleContext {
  const { type, validate, values } = model.names.get(definition.id)!;
  const schema: SchemaObject = typeof definition.schema === "object" ? definition.schema : {};
  const fields = {
    name: type,
    declaredName: definition.name,
    validator: validate,
    valuesConstant: isEnum(definition.id, model.context) ? values : null,
    title: schema.title ?? null,
    description: schema.description ?? null,
    deprecated: schema.deprecated ?? false,
    extensions: schema.extensions ?? {},
    ...emitSchema(definition, model),
  };
  return described(fields, definition.schema, model);
}

function webhookContext(webhook: WebhookModel, model: ApiModel): WebhookContext {
  const { payloads, ...module } = emitWebhook(webhook, model);
  return {
    name: webhook.name.pascal,
    declaredName: webhook.items[0]!.path,
    callbackOf: webhook.callbackOf ?? null,
    payloads: webhook.payloads.map(({ operation, source, schema }, index) => {
      const fields = {
        method: operation.method,
        mediaType: source.mediaType,
        ...payloads[index]!,
        summary: operation.summary ?? null,
        description: operation.description ?? null,
        deprecated: operation.deprecated,
        extensions: operation.extensions,
      };
      return described(fields, schema, model, source.examples);
    }),
    extensions: webhook.items[0]!.extensions,
    ...module,
  };
}

function securitySchemesOf({ securitySchemes }: Description): SecuritySchemeContext[] {
  const sorted = sortedBy(Object.entries(securitySchemes), ([name]) => name);
  return sorted.map(([name, { description, extensions = {}, ...data }]) => ({
    name,
    type: data.type,
    description: description ?? null,
    data: literalWithin(data, Infinity),
    extensions,
  }));
}

function mocksOf({ operations, context }: ApiModel): MocksContext {
  return {
    operations: sortedBy(operations, ({ id }) => id).map(({ id, source }) => ({
      id,
      replies: literalWithin(mockReplies(source, context), Infinity),
    })),
  };
}
