/**
 * What templates see. All of it is plain data, and every field is always there: one that does not apply is null.
 *
 * A `Code` field is finished TypeScript. A `string` field is either a name that has been made valid, where its comment
 * says so, or text from the description, which reaches code only through `literal`, `identifier` and `comment`.
 */
import type { Code } from "../../code/code.js";
import type { Extensions, Json, ParameterLocation, ParameterStyle, SecurityRequirement } from "../../load/document.js";

/** JSON as the description has it. A template may ask it for a key that it lacks. */
export type JsonObject = { readonly [key: string]: Json };

/** What the description says of a value: a schema, a property, a parameter, a header or a body. */
export interface DescribedValue {
  /** Its keywords as OpenAPI 3.1 writes them, with those of a schema that it refers to. */
  readonly schema: JsonObject;
  /** The type of the named schema that it refers to, an identifier. */
  readonly schemaName: string | null;
  /** Null is valid, in whichever way the description says so. */
  readonly nullable: boolean;
  /** Inherited ones too. Within another value, this and the next three are empty if it refers to a named schema, or extends one. */
  readonly properties: PropertyContext[];
  /** An array's items. */
  readonly items: DescribedValue | null;
  /** A map's values. */
  readonly additionalProperties: DescribedValue | null;
  /** Those of a `oneOf` or `anyOf`, without one for null. */
  readonly branches: DescribedValue[];
  /** Every valid value, where `enum`, `const` or a union of these lists them. */
  readonly values: Json[] | null;
  readonly examples: ExampleContext[];
}

export interface ExampleContext {
  name: string | null;
  value: Json;
}

export interface PropertyContext extends DescribedValue {
  name: string;
  required: boolean;
  readOnly: boolean;
  writeOnly: boolean;
  /** As in a reply. The schemas that it names are not imported for it. */
  type: Code;
  description: string | null;
  deprecated: boolean;
  extensions: Extensions;
}

/** One property of a type, at any depth. */
export interface TypePropertyContext extends PropertyContext {
  /** Its comment, which may be empty. */
  doc: Code;
  /** Its name, in quotes where it needs them. */
  key: Code;
  /** Whether this variant may lack it. */
  optional: boolean;
  /** In this variant. */
  type: Code;
  /** `reply` for a schema's own type, and `input` and `filled` for the types of requests. */
  variant: "reply" | "input" | "filled";
}

/** One property of a schema value, at any depth. */
export interface SchemaPropertyContext extends Omit<PropertyContext, "type"> {
  /** Its name, in quotes where it needs them. */
  key: Code;
  /** Its schema value. The builders are `s.string` and so on. */
  value: Code;
}

/** The whole description. Every template can reach it as `@api`. */
export interface ApiContext {
  title: string;
  version: string;
  description: string | null;
  /** The Info Object and the top-level Tag Objects, as they are written. */
  info: JsonObject;
  tags: JsonObject[];
  /** `""` or a path such as `/v2`. */
  basePath: string;
  int64: "number" | "bigint";
  /** What modules import the runtime as, an identifier: `s`, unless one of your templates declares that name. */
  namespace: string;
  /** By name. */
  securitySchemes: SecuritySchemeContext[];
  /** By path. */
  routes: RouteContext[];
  /** The operations that a filter left to another server. */
  excluded: { path: string; methods: string[] }[];
  /** The optional parts of the runtime that the description needs, as identifiers that `codegen/v1` and `v2` export. */
  support: string[];
  /** By file, as are `schemas`, `responses`, `headers` and `webhooks`. */
  views: ViewContext[];
  schemas: SchemaModuleContext[];
  /** The responses and the reply headers that operations refer to. */
  responses: SharedModuleContext[];
  headers: SharedModuleContext[];
  /** The modules of the large objects that named schemas repeat. */
  validators: ModuleContext[];
  webhooks: WebhookContext[];
  /** Every view's operations, by path and then by method. */
  operations: OperationContext[];
  extensions: Extensions;
}

export interface SecuritySchemeContext {
  name: string;
  type: string;
  description: string | null;
  /** What the runtime needs to find the credential. */
  data: Code;
  extensions: Extensions;
}

/** One line of the route table. */
export interface RouteContext {
  path: string;
  methods: { method: string; operationId: string }[];
  /** The declared methods, HEAD where there is GET, and OPTIONS. */
  allowedMethods: string[];
  /** The declared security schemes that its operations name. */
  schemes: string[];
  /** Its view's generated class, an identifier. */
  baseName: string;
  /** Its view's module under `views/`, without an ending. */
  file: string;
}

export interface ImportContext {
  /** What stands between `import` and `from`. */
  clause: Code;
  /** A module, to be given to the `specifier` helper. */
  from: string;
}

/** What a module with types and schema values needs at its top level. */
export interface ModuleContext {
  /** The module's name within its folder, without an ending. */
  file: string;
  imports: ImportContext[];
  /** They come before whatever uses them. */
  constants: Code[];
  functions: Code[];
}

/** One generated class: a path or, when grouped by tag, the paths of a tag. */
export interface ViewContext extends ModuleContext {
  /** An identifier, such as `OrdersByOrderId`. */
  name: string;
  /** The user's class, an identifier: `OrdersByOrderIdView`. */
  className: string;
  /** The generated class, an identifier: `OrdersByOrderIdViewBase`. */
  baseName: string;
  /** What the generated class extends. */
  parent: Code;
  /** For a tag, the first of its paths. */
  path: string;
  /** Null for the view of one path. */
  tag: string | null;
  routes: RouteContext[];
  /** Those of `path`. */
  allowedMethods: string[];
  summary: string | null;
  description: string | null;
  operations: OperationContext[];
  /** An object with each operation's constant under its id. */
  operationTable: Code;
  /** Whether the class gets an `options` method, as no operation's handler has that name. */
  answersOptions: boolean;
  /** Those of its paths; where several paths have the same one, the first path's. */
  extensions: Extensions;
}

export interface OperationContext {
  /** The operationId as written, or a name made from method and path where that is missing or repeated. */
  id: string;
  /** An identifier that no other operation has, such as `GetOrder`. */
  name: string;
  /** The same as a file's name, without an ending: `get-order`. */
  file: string;
  /** As sent on the wire: `GET`. */
  method: string;
  path: string;
  /** The view's method, an identifier. */
  handler: string;
  /** Its view's module under `views/`, without an ending. */
  viewFile: string;
  summary: string | null;
  description: string | null;
  deprecated: boolean;
  tags: string[];
  /** Any one must be met. Each maps scheme names to scopes. */
  security: SecurityRequirement[];
  /** Whether every requirement demands credentials, so that `request.user` is there. */
  hasUser: boolean;
  /** Whether no requirement names a scheme, so that no authenticator runs. */
  isPublic: boolean;
  parameters: ParameterContext[];
  /** The same parameters, by the member of the request that holds them. */
  parameterGroups: { member: "params" | "query" | "headers" | "cookies"; parameters: ParameterContext[] }[];
  body: BodyContext | null;
  replies: ReplyContext[];
  /** Names for bodies that the description writes in place. */
  aliases: { name: string; type: Code }[];
  /** The request's type, an identifier: `GetOrderRequest`. */
  requestType: string;
  /** The interface with the request's members: `requestType`, unless that is a union over media types. */
  requestInterface: string;
  /** The reply's type, an identifier: `GetOrderReply`. */
  replyType: string;
  /** The constant that describes the operation to the runtime, an identifier, with its type and its value. */
  constant: string;
  constantType: Code;
  data: Code;
  extensions: Extensions;
}

export interface ParameterContext extends DescribedValue {
  /** A header's is in lower case. */
  name: string;
  in: ParameterLocation;
  required: boolean;
  /** Whether a view may find it missing: it is not required, and has no default. */
  optional: boolean;
  /** The location's default where none is given, as is `explode`. */
  style: ParameterStyle;
  explode: boolean;
  /** Set for a `content` parameter. */
  mediaType: string | null;
  type: Code;
  description: string | null;
  deprecated: boolean;
  extensions: Extensions;
}

export interface BodyContext {
  required: boolean;
  description: string | null;
  contents: ContentContext[];
  /** The type of `request.body` where there is one media type; null where it depends on `request.mediaType`. */
  type: Code | null;
  extensions: Extensions;
}

/** One media type of a body. For a stream, the schema is that of one item. */
export interface ContentContext extends DescribedValue {
  mediaType: string;
  type: Code;
  extensions: Extensions;
}

export interface HeaderContext extends DescribedValue {
  /** In lower case. */
  name: string;
  required: boolean;
  /** The schemas that it names are not imported for it. */
  type: Code;
  description: string | null;
  deprecated: boolean;
  extensions: Extensions;
}

export interface ReplyContext {
  /** `200`, `4XX` or `default`. */
  status: string;
  description: string | null;
  mediaTypes: string[];
  contents: ContentContext[];
  headers: HeaderContext[];
  extensions: Extensions;
  /** Its members of the reply union: one for each type of body. */
  types: Code[];
}

/** A named schema's module. */
export interface SchemaModuleContext extends ModuleContext, DescribedValue {
  /** Its type, an identifier. */
  name: string;
  /** What the description calls it. */
  declaredName: string;
  /** Its exported validator, an identifier. */
  validator: string;
  /** The exported list of an enum's values, an identifier; null for any other schema. */
  valuesConstant: string | null;
  title: string | null;
  description: string | null;
  deprecated: boolean;
  /** The exported declarations of its types. */
  types: Code;
  extensions: Extensions;
}

/** The module of a response or a reply header that the description names. */
export interface SharedModuleContext extends ModuleContext {
  /** What the description calls it. */
  declaredName: string;
  /** Its exported types. */
  aliases: { name: string; type: Code }[];
  /** The constant that describes it to the runtime, an identifier, with its type and its value. */
  constant: string;
  constantType: Code;
  data: Code;
}

/** The module of a webhook or a callback. */
export interface WebhookContext extends ModuleContext {
  /** An identifier. */
  name: string;
  /** What the description calls it. */
  declaredName: string;
  /** The id of the operation that it is a callback of; null for a webhook. */
  callbackOf: string | null;
  payloads: PayloadContext[];
  extensions: Extensions;
}

export interface PayloadContext extends DescribedValue {
  method: string;
  mediaType: string;
  /** Its type and its exported validator, both identifiers. */
  name: string;
  validator: string;
  type: Code;
  /** The validator's parameters, and the expression that it returns. */
  signature: Code;
  check: Code;
  summary: string | null;
  description: string | null;
  deprecated: boolean;
  extensions: Extensions;
}

/** The user's subclass of a generated class. */
export interface StarterContext extends Omit<ViewContext, "imports" | "constants" | "functions"> {
  imports: ImportContext[];
}

/** `index.ts` in the views folder. */
export interface RegistryContext {
  imports: ImportContext[];
  /** By path. `className` is an identifier. */
  entries: { path: string; className: string }[];
}

export interface MocksContext {
  /** By id. `replies` fits on one line. */
  operations: { id: string; replies: Code }[];
}

export interface DescriptionContext {
  /** The description in one file, as an expression. */
  document: Code;
}

/** All that is rendered from. */
export interface Contexts {
  api: ApiContext;
  mocks: MocksContext | undefined;
}
