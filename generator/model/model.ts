/** The API with every name settled and every body's kind decided. It is data: nothing in it is TypeScript. */
import type { DefinitionNames } from "../code/module-scope.js";
import type {
  Content,
  Definition,
  Description,
  Json,
  Operation,
  Parameter,
  PathItem,
  RequestBody,
  Response,
  Schema,
} from "../load/document.js";
import type { SchemaContext } from "../schema/context.js";
import type { BodyKind } from "./media.js";
import type { RepeatedSchema } from "./repeats.js";
import type { Name } from "./settle-names.js";

export interface ApiModel {
  description: Description;
  context: SchemaContext;
  /** By a definition's id. */
  names: ReadonlyMap<string, DefinitionNames>;
  /** By file, as are `views`, `responses`, `headers`, `repeats` and `webhooks`. */
  schemas: Definition[];
  views: ViewModel[];
  /** By path and then by method. */
  operations: OperationModel[];
  /** By path. */
  routes: RouteModel[];
  responses: SharedResponse[];
  headers: SharedHeader[];
  repeats: RepeatedSchema[];
  webhooks: WebhookModel[];
}

/** One class: a path or, when grouped by tag, the paths of a tag. */
export interface ViewModel {
  name: Name;
  tag: string | undefined;
  /** By path. */
  items: PathItem[];
  routes: RouteModel[];
  operations: OperationModel[];
  /** Whether no operation's handler is called `options`. */
  answersOptions: boolean;
}

/** One line of the route table. */
export interface RouteModel {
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

export interface OperationModel {
  source: Operation;
  /** The operationId, or a name made from method and path where that is missing or repeated. */
  id: string;
  name: Name;
  path: string;
  handler: string;
  /** Whether every requirement demands credentials. */
  hasUser: boolean;
  parameters: ParameterModel[];
  body: BodyModel | undefined;
  /** By status, with `default` last. */
  replies: ReplyModel[];
}

export type ParameterMember = "params" | "query" | "headers" | "cookies";

export interface ParameterModel {
  source: Parameter;
  /** A header's is in lower case. */
  name: string;
  /** The member of the request that holds it. */
  member: ParameterMember;
  /** Tells it from the operation's other parameters and its body, in PascalCase. */
  word: string;
  /** What is filled in for a request that lacks it. */
  default: Json | bigint | undefined;
}

export interface BodyModel {
  source: RequestBody;
  /** A PATCH gets no defaults, as they would overwrite what is stored. */
  fillsDefaults: boolean;
  contents: ContentModel[];
}

/** One media type of a body. */
export interface ContentModel {
  source: Content;
  /** One object for all the media types of a body that have the same kind and schema. */
  payload: Payload;
}

export interface Payload {
  /** The first media type that has it. */
  source: Content;
  kind: BodyKind;
  /** That of one item, for `lines` and `events`. */
  schema: Schema;
  /** Tells it from the body's other payloads, in PascalCase. Empty for the first. */
  word: string;
}

/** What a reply has besides its status. */
export interface ResponseModel {
  /** Without those that the host sets from the content. */
  headers: HeaderModel[];
  /** Empty for a status that cannot have content. */
  contents: ContentModel[];
}

export interface ReplyModel extends ResponseModel {
  source: Response;
  /** `200`, `4XX` or `default`. */
  status: string;
  shared: SharedResponse | undefined;
}

export interface HeaderModel {
  source: Parameter;
  /** In lower case. */
  name: string;
  shared: SharedHeader | undefined;
}

/** A response that the description names, and that is written once for all its uses. */
export interface SharedResponse extends ResponseModel {
  /** What the description calls it. */
  declaredName: string;
  name: Name;
}

export interface SharedHeader {
  source: Parameter;
  declaredName: string;
  name: Name;
}

/** A webhook or a callback: a request that the API sends. */
export interface WebhookModel {
  name: Name;
  /** A callback has one for each of its URLs. */
  items: PathItem[];
  /** The id of the operation that it is a callback of. */
  callbackOf: string | undefined;
  /** `word` tells each from the others, in PascalCase. */
  payloads: (Payload & { operation: Operation })[];
}
