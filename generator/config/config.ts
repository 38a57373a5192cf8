import type { Filter } from "../load/filter.js";
import type { Transform } from "../load/transform.js";
import type { BaseClass } from "../emit/modules/view.js";
import type { RenderOptions } from "../render/render.js";
import type { BoundaryOptions } from "../schema/boundary.js";

/** How one API is read and generated. In a configuration file, paths are relative to that file. */
export interface ApiOptions
  extends BoundaryOptions, Pick<RenderOptions, "helpers" | "extraFiles" | "format" | "outPackage"> {
  /** Presets: packages or paths whose default export is a configuration. Later ones win, and these options are last. */
  extends?: readonly string[] | undefined;
  /** The OpenAPI or Swagger description, in YAML or JSON. `-` is standard input. */
  spec?: string | undefined;
  /** The folder for generated code. */
  out?: string | undefined;
  /** The folder for a typed client. With it, `out` may be left out. */
  client?: string | undefined;
  /** Whether the client checks each reply against its schema. */
  checkReplies?: boolean | undefined;
  /** The folder of your own views. Missing classes and methods are started there, and nothing else is changed. */
  views?: string | undefined;
  /** A folder of templates that override the built-in ones, and those of presets, by file name. */
  templates?: string | undefined;
  /** The name by which other code imports the client's folder, as `outPackage` is for `out`. */
  clientPackage?: string | undefined;
  /**
   * APIs whose generated schemas this one imports, where both descriptions have them from the same file. Each is a key of
   * `apis`, or the path of another configuration, with `#NAME` if that has several APIs.
   */
  schemasFrom?: readonly string[] | undefined;
  /** OpenAPI Overlays, applied in order. */
  overlays?: readonly string[] | undefined;
  /** Changes the entry file's content, after the overlays. It may edit its argument, or return another document. */
  transform?: Transform | undefined;
  /** Which operations to keep. Schemas that only the others use are left out too. */
  filter?: Filter | undefined;
  /** Files to read in place of URLs. A URL that ends in a slash stands for all below it, and names a folder. */
  localCopies?: Readonly<Record<string, string>> | undefined;
  /** Follow references to URLs. */
  allowRemote?: boolean | undefined;
  /** Follow references to files outside both the description's folder and the working folder. */
  allowOutside?: boolean | undefined;
  /** Fail on warnings. */
  strict?: boolean | undefined;
  /** Codes of warnings, such as `unknown-keyword`, that are neither shown nor failed on. */
  ignoreWarnings?: readonly string[] | undefined;
  /** The most that a description may have, in all its files: by default 200 MB and 512 levels. */
  limits?: { bytes?: number | undefined; depth?: number | undefined } | undefined;
  /** The type of integers with `format: int64`. By default `number`, and one beyond 2^53 is refused. */
  int64?: "number" | "bigint" | undefined;
  /** One class for each path, the default, or for each tag. */
  groupBy?: "path" | "tag" | undefined;
  /** By default `@viewsmith/runtime` if the package.json nearest to `out` lists it, else `viewsmith/runtime`. */
  runtime?: string | undefined;
  /** How relative imports end: `.js` by default, `.ts` for Node's type stripping. */
  importEnding?: ".js" | ".ts" | "" | undefined;
  /**
   * False leaves out each schema's `receive…`, `send…` and `encode…` functions, and the `Input` and `Filled` types that no
   * request needs and that differ only through other schemas. By default true.
   */
  legacyExports?: boolean | undefined;
  /** Also write `mocks.ts`, which answers from the description's examples. */
  mocks?: boolean | undefined;
  /** Also write `description.ts`, for the reference page. */
  description?: boolean | undefined;
  /** A class of your own for the generated ones to extend. A `from` that starts with a dot is a path like the others. */
  baseClass?: BaseClass | undefined;
}

/** One API, or several by name. The options beside `apis` are defaults for each of them. */
export interface Config extends ApiOptions {
  apis?: Readonly<Record<string, ApiOptions>> | undefined;
}

/**
 * Types a `viewsmith.config.ts`.
 *
 * @example export default defineConfig({ spec: "openapi.yaml", out: "src/api", views: "src/views" });
 */
export function defineConfig(config: Config): Config {
  return config;
}
