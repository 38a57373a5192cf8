/** The flags that several commands share, and the options of an API that they stand for. */
import { type Command, Option } from "commander";
import type { ApiOptions } from "../config/config.js";

export interface Flags {
  /** False for `--no-config`. */
  config?: string | false;
  api?: string;
  overlay?: string[];
  tag?: string[];
  path?: string[];
  exactPath?: string[];
  excludeTag?: string[];
  excludePath?: string[];
  allowRemote?: true;
  allowOutside?: true;
  strict?: true;
  out?: string;
  client?: string;
  checkReplies?: true;
  views?: string;
  templates?: string;
  int64?: "number" | "bigint";
  undeclared?: "keep" | "drop" | "refuse";
  dates?: "string" | "date";
  nulls?: "keep" | "omit";
  /** False for `--no-legacy-exports`, and else true. */
  legacyExports?: boolean;
  groupBy?: "path" | "tag";
  runtime?: string;
  importEnding?: keyof typeof IMPORT_ENDINGS;
  mocks?: true;
  description?: true;
  json?: true;
  allWarnings?: true;
  quiet?: true;
}

const IMPORT_ENDINGS = { js: ".js", ts: ".ts", none: "" } as const;

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function addReportFlags(command: Command): void {
  command
    .option("--json", "print the result, or the errors, as JSON")
    .option("-q, --quiet", "print no summary and no warnings");
}

export function addConfigFlags(command: Command): void {
  command
    .optionsGroup("Configuration:")
    .option("-c, --config <file>", "the configuration (default: viewsmith.config.ts, .js or .json)")
    .option("--no-config", "use no configuration file")
    .option("--api <name>", "only this API of the configuration");
}

export function addDescriptionFlags(command: Command): void {
  command
    .optionsGroup("Reading the description:")
    .option("--overlay <file>", "apply an OpenAPI Overlay first; repeatable", collect)
    .option("--tag <tag>", "keep only the operations with this tag; repeatable", collect)
    .option("--path <pattern>", "keep only the matching paths and those below them; repeatable", collect)
    .option("--exact-path <pattern>", "keep only the matching paths; repeatable", collect)
    .option("--exclude-tag <tag>", "leave out the operations with this tag; repeatable", collect)
    .option("--exclude-path <pattern>", "leave out the matching paths; repeatable", collect)
    .option("--allow-remote", "follow references to URLs")
    .option("--allow-outside", "follow references out of the description's folder and the working folder")
    .option("--strict", "fail on warnings")
    .option("--all-warnings", "show every warning instead of a few of each kind");
}

export function int64Flag(): Option {
  return new Option("--int64 <type>", "the type of `format: int64` integers").choices(["number", "bigint"]);
}

export function undeclaredFlag(): Option {
  const meaning = "what happens to properties that a schema does not declare";
  return new Option("--undeclared <rule>", meaning).choices(["keep", "drop", "refuse"]);
}

export function datesFlag(): Option {
  return new Option("--dates <type>", "the type of `format: date-time` strings").choices(["string", "date"]);
}

function nullsFlag(): Option {
  const meaning = "omit leaves null out of a reply's optional property that cannot be null";
  return new Option("--nulls <rule>", meaning).choices(["keep", "omit"]);
}

export function groupByFlag(): Option {
  return new Option("--group-by <unit>", "one class for each path, or for each tag").choices(["path", "tag"]);
}

export function addOutputFlags(command: Command): void {
  // People write the ending with its dot as often as without.
  const ending = new Option("--import-ending <ending>", "how relative imports end");
  const parseEnding = ending.choices(Object.keys(IMPORT_ENDINGS)).parseArg;
  ending.argParser((value, earlier: unknown) => parseEnding?.(value.replace(/^\./, "") || "none", earlier));
  command
    .optionsGroup("Generated code:")
    .option("-o, --out <dir>", "the folder for generated code")
    .option("--views <dir>", "the folder of your own views; missing classes and methods are started there")
    .option("--client <dir>", "the folder for a typed client; --out may then be left out")
    .option("--check-replies", "make the client check each reply against its schema")
    .option("--templates <dir>", "templates that override the built-in ones by file name")
    .addOption(undeclaredFlag())
    .addOption(datesFlag())
    .addOption(nullsFlag())
    .addOption(int64Flag())
    .addOption(groupByFlag())
    .option("--runtime <module>", "where the runtime is imported from (default: by the nearest package.json)")
    .addOption(ending)
    .option("--no-legacy-exports", "leave out the functions and types that only code for 0.1 and 0.2 imports")
    .option("--mocks", "also write mocks.ts, which answers from the description's examples")
    .option("--description", "also write description.ts, for the reference page");
}

function given<Values extends object>(values: Values): Values {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)) as Values;
}

/** Only what was given, so that the result can be laid over a configuration. */
export function optionsOf(flags: Flags): ApiOptions {
  const { out, views, templates, allowRemote, allowOutside, strict, int64, groupBy, runtime, mocks, description } =
    flags;
  const filter = given({
    tags: flags.tag,
    paths: flags.path,
    exactPaths: flags.exactPath,
    excludeTags: flags.excludeTag,
    excludePaths: flags.excludePath,
  });
  return given({
    out,
    client: flags.client,
    checkReplies: flags.checkReplies,
    views,
    templates,
    overlays: flags.overlay,
    filter: Object.keys(filter).length > 0 ? filter : undefined,
    allowRemote,
    allowOutside,
    strict,
    undeclared: flags.undeclared,
    dates: flags.dates,
    nulls: flags.nulls,
    legacyExports: flags.legacyExports === false ? false : undefined,
    int64,
    groupBy,
    runtime,
    importEnding: flags.importEnding && IMPORT_ENDINGS[flags.importEnding],
    mocks,
    description,
  });
}
