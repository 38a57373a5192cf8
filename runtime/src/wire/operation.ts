/** The data that generated code hands to the runtime. Committed code depends on it: only ever add optional fields. */
import type { Awaitable } from "../http/awaitable.js";
import type { Incoming } from "../http/incoming.js";
import type { RenderedReply } from "../http/reply.js";
import type { Writer } from "../schema/reply-writer.js";
import type { ByName, Schema } from "../schema/schema.js";
import type { PartEncoder } from "../schema/writers.js";
import type { WireSettings } from "./settings.js";
import type { Faults, Receiver, Sender, Validator } from "../validation/validator.js";

export type { ByName, PartEncoder };

/**
 * How text from a URL, a header or a form becomes a typed value. `any` keeps what was sent; `file` is a multipart
 * file. A function stands for a shape that contains itself.
 */
export type Shape =
  | "string"
  | "integer"
  | "bigint"
  | "number"
  | "boolean"
  | "null"
  | "file"
  | "any"
  | { readonly items: Shape; readonly prefixItems?: readonly Shape[] }
  /** `rest` is the shape of other properties, where the schema gives them one. */
  | { readonly properties: ByName<Shape>; readonly rest?: Shape }
  /** The first reading that decodes and that its `validate`, where it has one, accepts. */
  | { readonly anyOf: readonly { readonly shape: Shape; readonly validate?: Validator }[] }
  | (() => Shape);

export type Style =
  | "simple"
  | "label"
  | "matrix"
  | "form"
  | "spaceDelimited"
  | "pipeDelimited"
  | "tabDelimited"
  | "deepObject"
  | "cookie";

/** What the parameters of one request are read from. */
export interface ParameterSource {
  readonly incoming: Incoming;
  /** Still percent-encoded, in the order of the path's variables. */
  readonly pathValues: readonly string[];
  /** Without the question mark. */
  readonly queryText: string;
  readonly settings: WireSettings;
}

/** Prepares the reading of one parameter. Generated code names it where it is needed, so it is not always bundled. */
export type ParameterReader = (
  parameter: Parameter,
  operation: Operation,
) => {
  /** The value with the faults of decoding and validating it, or undefined if it was not sent. */
  read(source: ParameterSource): { value: unknown; faults: Faults } | undefined;
  /** Whether a name in the query is part of this parameter. */
  takes(name: string): boolean;
};

/** How a value becomes what is sent. There is at most one of the three. */
export interface Sending {
  /** @internal Made of a schema. */
  readonly writer?: Writer | undefined;
  readonly encode?: PartEncoder;
  readonly send?: Sender;
}

export interface Parameter extends ReplyValue {
  /** A header's is in lower case. */
  readonly name: string;
  /** The value of a `querystring` parameter is `request.query[name]`. */
  readonly in: "path" | "query" | "querystring" | "header" | "cookie";
  readonly required?: boolean;
  /** Left out where it is the location's default, as `explode` is where it is the style's. */
  readonly style?: Style;
  readonly explode?: boolean;
  /** An empty value that is not valid counts as absent. */
  readonly allowEmptyValue?: boolean;
  /** Set for a `content` parameter. */
  readonly mediaType?: string;
  /** For a `querystring` parameter that is a form. */
  readonly encoding?: ByName<Encoding>;
  /** Whether JSON in the value may hold bigints. */
  readonly bigints?: boolean;
  /** `readStructured`, for all but scalars and lists of them in the `simple`, `form` and delimited styles. Cookies need it. */
  readonly read?: ParameterReader;
  /** Left out for `string`. */
  readonly shape?: Shape;
  /** Left out where any value of the shape is valid. */
  readonly validate?: Validator;
  readonly receive?: Receiver;
  /** Copied for each request that lacks the parameter. */
  readonly default?: unknown;
  /** @internal A reply's header that is declared as `date-time`, and that HTTP writes in its own way. */
  readonly isHttpDate?: boolean;
}

export interface Encoding {
  readonly contentType?: string;
  readonly style?: Style;
  readonly explode?: boolean;
}

/** Reads, checks and returns a body of one kind. Generated code names its readers, so unused ones are not bundled. */
export type BodyReader = (
  incoming: Incoming,
  content: BodyContent,
  settings: WireSettings,
  fillDefaults: boolean,
) => Awaitable<unknown>;

export interface MediaType {
  /** In lower case, without parameters; may be a range. */
  readonly mediaType: string;
  /** The Content-Type, where the description gives it parameters. */
  readonly contentType?: string;
  /** Set where several have the same `mediaType`: the parameters that tell this one from the others. */
  readonly parameters?: Readonly<Record<string, string>>;
}

export interface BodyContent extends MediaType, Sending {
  readonly schema?: Schema;
  /**
   * - `readJson`: the value; `readExactJson` where the schema has bigints
   * - `readForm`, `readMultipart`: an object, by `shape` and `encoding`
   * - `readText`: a string, or what `shape` makes of it; `readOther` (XML and the like): a string that is not checked
   * - `readBinary`: a `ReadableStream<Uint8Array>`
   * - `readJsonLines`, `readEvents`: an async iterable, with `validate` and `receive` applied to each item
   */
  readonly read: BodyReader;
  readonly validate?: Validator;
  readonly receive?: Receiver;
  readonly shape?: Shape;
  readonly encoding?: ByName<Encoding>;
  /** Whether JSON in a field, a part or a line may hold bigints. */
  readonly bigints?: boolean;
  /** The types of the top-level properties, for an OPTIONS answer that describes the view. */
  readonly fields?: {
    readonly required?: Readonly<Record<string, string>>;
    readonly optional?: Readonly<Record<string, string>>;
  };
}

/** Checks and writes a reply's body of one kind, and may add to its headers. Named for the same reason as a reader. */
export type ReplyWriter = (
  body: object,
  content: ReplyContent,
  headers: RenderedReply["headers"],
  settings: WireSettings,
) => RenderedReply["body"];

export interface ReplyContent extends MediaType, ReplyValue {
  /** The body is an async iterable of JSON values or of server-sent events; `validate` and `send` apply to each. */
  readonly items?: "json" | "events";
  /** `writeJsonLines`, `writeEvents`, `writeForm` or `writeMultipart`. JSON, text and bytes need none. */
  readonly write?: ReplyWriter;
  /** A string is the finished content, such as XML, and not a value of the schema. */
  readonly verbatim?: boolean;
  /** The body may be a `TextBody`, and a stream is taken to be UTF-8 unless a charset is stated. */
  readonly text?: boolean;
  /** For events: their `data` is a value that is sent as JSON, and this checks it. */
  readonly data?: ReplyValue;
  /** @internal The same for each type of event on its own, and for the types that have no name here. */
  readonly events?: { readonly named: ReadonlyMap<string, ReplyValue>; readonly others: ReplyValue | undefined };
  /** For the test client: how the fields of a form or of multipart content are read. */
  readonly shape?: Shape;
}

export interface ReplyValue extends Sending {
  readonly validate?: Validator;
  /** For a client: makes the bigints, Dates and codecs' values of what it has read. */
  readonly decode?: Receiver;
}

export interface DeclaredReply {
  /** With `in: "header"`. */
  readonly headers?: readonly Parameter[];
  readonly content?: readonly ReplyContent[];
}

/** Scheme name to scopes. All of them must be met; an empty one admits anyone. */
export type SecurityRequirement = Readonly<Record<string, readonly string[]>>;

export type SecurityScheme =
  | { readonly type: "apiKey"; readonly in: "header" | "query" | "cookie"; readonly name: string }
  /** `scheme` is in lower case. */
  | { readonly type: "http"; readonly scheme: string }
  | { readonly type: "oauth2" | "openIdConnect" | "mutualTLS" };

/** One method of one path. */
export interface Operation {
  /** The operationId, or a name made from method and path where that is missing or repeated. */
  readonly id: string;
  readonly method: string;
  readonly path: string;
  /** The name of the view's method. */
  readonly handler: string;
  readonly summary?: string;
  readonly tags?: readonly string[];
  readonly deprecated?: boolean;
  /** Its `x-` keys, where it has any: `request.operation.extensions?.["x-audit"]`. */
  readonly extensions?: Readonly<Record<`x-${string}`, unknown>>;
  /** Any one must be met. */
  readonly security?: readonly SecurityRequirement[];
  readonly parameters?: readonly Parameter[];
  readonly body?: { readonly required?: boolean; readonly content: readonly BodyContent[] };
  /** By `200`, `4XX` or `default`. */
  readonly replies: Readonly<Record<string, DeclaredReply>>;
}

/**
 * An operation with its types, for the test client. `Unfilled` tells how a caller's arguments differ from `Request`,
 * where defaults are filled in: `{ query: "page" | "size"; body: Order.Input }`.
 */
export interface TypedOperation<Request, Reply, Unfilled = unknown> extends Operation {
  /** Never set. */
  readonly types?: { request: Request; reply: Reply; unfilled: Unfilled };
}
