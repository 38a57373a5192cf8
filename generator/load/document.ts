/**
 * A description as the rest of the generator sees it: one document in one dialect, whatever version and however
 * many files it came from. Every object in it can be given to a `Reporter`, which finds its file and line.
 */

export type Json = null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json };

/** The `x-` keys of an object. */
export type Extensions = Readonly<Record<string, Json>>;

export type JsonType = "null" | "boolean" | "integer" | "number" | "string" | "array" | "object";

export type Schema = boolean | SchemaObject;

/**
 * JSON Schema 2020-12 with every keyword well-formed. `$id`, `$anchor`, `$defs` and `$dynamicRef` are gone:
 * each reference is a plain `$ref`. One object may stand in many places. Maps keyed by a description's text may hold `__proto__` as an own key.
 */
export interface SchemaObject {
  /** A key of `Description.definitions`. Keywords beside it apply too. */
  $ref?: string;
  type?: JsonType[];
  /** Null is valid here, whatever the other keywords say. */
  nullable?: true;
  enum?: Json[];
  const?: Json;

  multipleOf?: number;
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;

  minLength?: number;
  maxLength?: number;
  /** Compiles with the `u` flag or without it, as do the keys of `patternProperties`. */
  pattern?: string;
  format?: string;
  contentMediaType?: string;
  contentEncoding?: string;
  contentSchema?: Schema;

  prefixItems?: Schema[];
  items?: Schema;
  contains?: Schema;
  minContains?: number;
  maxContains?: number;
  minItems?: number;
  maxItems?: number;
  uniqueItems?: boolean;
  unevaluatedItems?: Schema;

  properties?: Record<string, Schema>;
  patternProperties?: Record<string, Schema>;
  additionalProperties?: Schema;
  propertyNames?: Schema;
  required?: string[];
  dependentRequired?: Record<string, string[]>;
  dependentSchemas?: Record<string, Schema>;
  minProperties?: number;
  maxProperties?: number;
  unevaluatedProperties?: Schema;

  allOf?: Schema[];
  anyOf?: Schema[];
  oneOf?: Schema[];
  not?: Schema;
  if?: Schema;
  then?: Schema;
  else?: Schema;
  discriminator?: Discriminator;

  title?: string;
  description?: string;
  default?: Json;
  examples?: Json[];
  deprecated?: boolean;
  readOnly?: boolean;
  writeOnly?: boolean;
  extensions?: Extensions;
}

/**
 * Stands beside the `oneOf` or `anyOf` that it chooses from, and is complete: implicit values are spelled out.
 *
 * A parent whose children extend it through `allOf` is split in two. Its own keywords become a definition of their
 * own, which the children's `allOf` refers to, and the parent becomes the choice among its children and that base.
 * So a discriminator never leads back to itself.
 */
export interface Discriminator {
  propertyName: string;
  /** Each value of the property, and the index of the branch that it chooses. */
  cases: { value: string | number | boolean; branch: number }[];
  /** The branch for a value that is missing or not among the cases. */
  defaultBranch?: number;
}

/** A schema that is a component or the target of a reference. No chain of references loops without descending. */
export interface Definition {
  /** Opaque, and the same on any machine and in any order of the description. */
  id: string;
  /** What its author calls it: a component's key, or else its file's name or its pointer. Any text; may repeat. */
  name: string;
  /** Whether it is a component of the entry file, which has first claim to a name. */
  isComponent: boolean;
  /** Its file's URL and its pointer, by which two descriptions know a schema that they share. Never part of the output. */
  origin?: string;
  schema: Schema;
}

/** A response or header that the description writes once, and refers to. */
export interface Component {
  /** Opaque, and the same on any machine. */
  id: string;
  /** Its key, or else its file's name. Any text; may repeat. */
  name: string;
}

export interface Example {
  /** Undefined for a lone `example`. */
  name?: string;
  value: Json;
}

export type ParameterLocation = "path" | "query" | "querystring" | "header" | "cookie";

export type ParameterStyle =
  | "simple"
  | "label"
  | "matrix"
  | "form"
  | "spaceDelimited"
  | "pipeDelimited"
  | "tabDelimited"
  | "deepObject"
  | "cookie";

export interface Parameter {
  /** As written, also for a header. */
  name: string;
  in: ParameterLocation;
  required: boolean;
  /** The location's default where none is given, as is `explode`. */
  style: ParameterStyle;
  explode: boolean;
  /** Only in a query. */
  allowEmptyValue?: true;
  /** Set for a `content` parameter, whose schema is then that media type's. */
  mediaType?: string;
  /** That media type's, if it has any. */
  encoding?: Record<string, Encoding>;
  schema: Schema;
  description?: string;
  deprecated: boolean;
  examples: Example[];
  extensions: Extensions;
  /** Set for a response's header that is a reference. */
  component?: Component;
}

/** Only what the author gave: a field with neither `style` nor `explode` is read by its content type. */
export interface Encoding {
  contentType?: string;
  style?: ParameterStyle;
  explode?: boolean;
}

export interface Content {
  /** Type and subtype in lower case, without parameters; may be a range such as `text/*`. */
  mediaType: string;
  /** As written, with its parameters. */
  declaredAs: string;
  /**
   * Set only where another in its list has the same `mediaType`: the parameters that tell them apart, such as
   * `{ version: "2" }`. Names are in lower case and values have no quotes. `charset` is never among them.
   */
  parameters?: Readonly<Record<string, string>>;
  schema?: Schema;
  itemSchema?: Schema;
  encoding: Record<string, Encoding>;
  examples: Example[];
  extensions?: Extensions;
}

export interface RequestBody {
  required: boolean;
  description?: string;
  /** Never empty. */
  content: Content[];
  extensions?: Extensions;
}

export interface Response {
  /** `200`, `4XX` or `default`. */
  status: string;
  description?: string;
  /** Without Content-Type. */
  headers: Parameter[];
  content: Content[];
  extensions: Extensions;
  /** Set where it is a reference. Uses of one component differ at most in description and, in Swagger 2.0, media types. */
  component?: Component;
}

/** Scheme name to scopes. All of them must be met; an empty one admits anyone. */
export type SecurityRequirement = Record<string, string[]>;

export interface Operation {
  /** As sent on the wire: `GET`, `QUERY`, `COPY`. */
  method: string;
  operationId?: string;
  summary?: string;
  description?: string;
  tags: string[];
  deprecated: boolean;
  /**
   * The path item's and the operation's own, merged. There is exactly one path parameter for each variable of the
   * path, and no header called Accept or Content-Type, nor Authorization unless the description is Swagger 2.0.
   */
  parameters: Parameter[];
  requestBody?: RequestBody;
  responses: Response[];
  /** Its own or else the document's. Any one must be met. */
  security: SecurityRequirement[];
  /** Each callback's path items, with the callback's name as their `path`. */
  callbacks: PathItem[];
  /** Where it or its path item has `servers`, and the document's first server is not among them. */
  ownServer?: OwnServer;
  extensions: Extensions;
}

/** URLs have their variables filled, and no slash at their end. */
export interface OwnServer {
  /** The first of them. */
  url: string;
  /** The document's first server, if both are absolute. */
  main?: string;
}

export interface PathItem {
  /** The key as written; a webhook's name. A route's path starts with a slash. */
  path: string;
  summary?: string;
  description?: string;
  /** Never empty. */
  operations: Operation[];
  extensions: Extensions;
}

/** Operations that a filter left to another server. */
export interface ExcludedPath {
  path: string;
  methods: string[];
}

export type SecurityScheme = { description?: string; extensions?: Extensions } & (
  | { type: "apiKey"; in: "header" | "query" | "cookie"; name: string }
  /** `scheme` is in lower case. */
  | { type: "http"; scheme: string }
  | { type: "oauth2" | "openIdConnect" | "mutualTLS" }
);

export interface Description {
  title: string;
  version: string;
  description?: string;
  /** The Info Object as it is written. */
  info: { readonly [key: string]: Json };
  /** The top-level Tag Objects as they are written. */
  tags: { readonly [key: string]: Json }[];
  /** The path of the first server, with no slash at its end: `""` or `/v2`. */
  basePath: string;
  paths: PathItem[];
  /** By path, and only where one of `paths` would otherwise take the requests. */
  excluded: ExcludedPath[];
  webhooks: PathItem[];
  definitions: ReadonlyMap<string, Definition>;
  securitySchemes: Record<string, SecurityScheme>;
  extensions: Extensions;
  /** The description for others to read: as its author wrote it, in one file, after overlays and filters. */
  bundle(): Promise<Json>;
}
