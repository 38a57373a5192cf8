/** The commands, their flags and their help. A command's code is imported only when it runs. */
import { Command, InvalidArgumentError, Option } from "commander";
import { ownVersion } from "../config/project.js";
import {
  addConfigFlags,
  addDescriptionFlags,
  addOutputFlags,
  addReportFlags,
  collect,
  datesFlag,
  type Flags,
  groupByFlag,
  int64Flag,
  undeclaredFlag,
} from "./flags.js";
import type { Invocation } from "./invocation.js";
import type { ExitCode, Terminal } from "./terminal.js";

export type Loader<Given extends Flags> = () => Promise<(invocation: Invocation<Given>) => Promise<ExitCode>>;

/** Gives commander's action for a command. */
export type Bind = <Given extends Flags>(load: Loader<Given>) => (this: Command) => Promise<void>;

const SPEC = "the OpenAPI or Swagger description, in YAML or JSON; - is standard input";
const TEMPLATES_FOLDER = ["--templates <dir>", "the folder of your templates"] as const;

function addExamples(command: Command, ...lines: string[]): void {
  command.addHelpText("after", `\nExamples:\n${lines.map((line) => `  viewsmith ${line}`).join("\n")}`);
}

function parsePort(value: string): number {
  if (/^\d{1,5}$/.test(value) && Number(value) <= 65_535) return Number(value);
  throw new InvalidArgumentError("A port is a whole number from 0 to 65535.");
}

function parseBasePath(value: string): string {
  if (/^(\/[^?#{}]*)?$/.test(value)) return value.replace(/\/+$/, "");
  throw new InvalidArgumentError("A base path starts with a slash, and has no ?, # or variable.");
}

function addInit(program: Command, bind: Bind): void {
  const command = program
    .command("init")
    .description("set up a project that runs, in the working folder; no file is overwritten")
    .argument("[spec]", "your description (default: openapi.yaml or .json, which is started if there is none)")
    .action(bind(async () => (await import("./commands/init.js")).init));
  for (const add of [addOutputFlags, addDescriptionFlags]) add(command);
  addExamples(command, "init", "init petstore.yaml --group-by tag");
}

function addGenerate(program: Command, bind: Bind): void {
  const command = program
    .command("generate")
    .description("write the typed views, and start what is missing from your own")
    .argument("[spec]", SPEC)
    .option("-w, --watch", "generate again when the description, the templates or the configuration change")
    .option("--fix", "also change your own code, to follow renames in the description")
    .action(bind(async () => (await import("./commands/generate.js")).generate));
  for (const add of [addReportFlags, addOutputFlags, addDescriptionFlags, addConfigFlags]) add(command);
  addExamples(
    command,
    "generate openapi.yaml --out src/api --views src/views",
    "generate --watch",
    "generate vendor.json --out src/api --overlay fixes.yaml --tag orders",
  );
}

function addCheck(program: Command, bind: Bind): void {
  const command = program
    .command("check")
    .description("show what generate would change, and write nothing; for CI")
    .argument("[spec]", SPEC)
    .addHelpText("after", "\nExits with 0 if all is current, 1 if there is drift, and 2 for bad input or usage.")
    .action(bind(async () => (await import("./commands/check.js")).check));
  for (const add of [addReportFlags, addOutputFlags, addDescriptionFlags, addConfigFlags]) add(command);
  addExamples(command, "check", "check openapi.yaml --out src/api --views src/views --strict");
}

function addDiff(program: Command, bind: Bind): void {
  const formats = ["text", "json", "markdown", "github", "junit"];
  const command = program
    .command("diff")
    .description("show what a change to the description does to its clients, with a proof for each break")
    .argument("[old]", "the old description; with --against, the only one")
    .argument("[new]", "the new description")
    .option("--against <revision>", "read the old version from git; main... is where HEAD left main")
    .addOption(new Option("--format <format>", "github is text with annotations").choices(formats).conflicts("json"))
    .option("--json", "print the changes, or the errors, as JSON")
    .option("-q, --quiet", "print only the changes that fail")
    .option("--names", "also judge the names that a generated client exports")
    .option("--accept", "add what fails now to the file of accepted breaks")
    .option("--accepted <file>", "that file (default: viewsmith.accepted)")
    .addOption(undeclaredFlag())
    .addOption(int64Flag())
    .addHelpText("after", "\nExits with 0 if nothing breaks, 1 if something does, and 2 for bad input or usage.")
    .action(bind(async () => (await import("./commands/diff.js")).diff));
  for (const add of [addDescriptionFlags, addConfigFlags]) add(command);
  command.options.find(({ long }) => long === "--strict")!.description = "also fail on changes that are unsure";
  addExamples(
    command,
    "diff old.yaml new.yaml",
    "diff --against origin/main",
    "diff --against v1.4.0 --format markdown",
  );
}

function parseNumber(value: string): number {
  if (/^\d+(\.\d+)?$/.test(value)) return Number(value);
  throw new InvalidArgumentError("It must be a number.");
}

function addTest(program: Command, bind: Bind): void {
  const formats = ["text", "json", "markdown", "github", "junit"];
  const command = program
    .command("test")
    .description("test a running server against the description; it writes and deletes data")
    .argument("[spec]", SPEC)
    .requiredOption("--url <url>", "the server")
    .option("--user <name=header>", "a user and a header with credentials; repeatable", collect)
    .option(
      "--value <name=value>",
      "use this for a parameter or property, as name or operation.name; repeatable",
      collect,
    )
    .option("--seed <number>", "the same seed gives the same requests (default: 1)", parseNumber)
    .option("--base-path <path>", "the API's path (default: that of --url, or of the first server)", parseBasePath)
    .addOption(new Option("--format <format>", "github is text with annotations").choices(formats).conflicts("json"))
    .option("--json", "print the result, or the errors, as JSON")
    .option("-q, --quiet", "print only what fails")
    .option("--accept", "add what is found now to the file of accepted findings")
    .option("--accepted <file>", "that file (default: viewsmith-test.accepted)")
    .addOption(undeclaredFlag())
    .addOption(int64Flag())
    .optionsGroup("Limits:")
    .option("--allow-host <host>", "let --url name this host, which is not loopback")
    .option("--safe", "send only GET, HEAD, OPTIONS and QUERY")
    .option("--operation <id>", "call only this operation; repeatable", collect)
    .option("--exclude-operation <id>", "never call this operation; repeatable", collect)
    .option("--runs <number>", "random requests for each operation (default: 25)", parseNumber)
    .option("--max-requests <number>", "for the whole run (default: 20000)", parseNumber)
    .option("--max-seconds <number>", "for the whole run (default: 300)", parseNumber)
    .option("--timeout <seconds>", "for one reply (default: 10)", parseNumber)
    .addHelpText("after", "\nExits with 0 if nothing is found, 1 for findings, and 2 if the server cannot be tested.")
    .action(bind(async () => (await import("./commands/test.js")).test));
  for (const add of [addDescriptionFlags, addConfigFlags]) add(command);
  command.options.find(({ long }) => long === "--strict")!.description = "also fail if a part was not tested";
  addExamples(
    command,
    'test --url http://localhost:3000 --user "ada=Authorization: Bearer $ADA" --user "bob=Authorization: Bearer $BOB"',
    "test openapi.yaml --url http://localhost:3000 --safe --format junit",
  );
}

function addRoutes(program: Command, bind: Bind): void {
  const command = program
    .command("routes")
    .description("list each operation with its method, path and view")
    .argument("[spec]", SPEC)
    .addOption(groupByFlag())
    .action(bind(async () => (await import("./commands/routes.js")).routes));
  for (const add of [addReportFlags, addDescriptionFlags, addConfigFlags]) add(command);
  addExamples(command, "routes openapi.yaml", "routes --json --tag orders");
}

function addServe(program: Command, bind: Bind): void {
  const command = program
    .command("serve")
    .description("run the generated code on 127.0.0.1, answering from the description's examples")
    .argument("[spec]", SPEC)
    .option("-p, --port <number>", "the port; 0 chooses a free one", parsePort, 3000)
    .option("--echo", "answer with the request, as a view would get it")
    .option("--base-path <path>", "serve under this path (default: that of the first server URL)", parseBasePath)
    .option("--cors <origin>", "let pages from this origin call it; repeatable", collect)
    .option("-w, --watch", "load the description again when it changes")
    .option("-q, --quiet", "print only the address")
    .addOption(undeclaredFlag())
    .addOption(datesFlag())
    .addOption(int64Flag())
    .addOption(groupByFlag())
    .addHelpText("after", "\nRequests are validated as in production, but any credential is accepted.")
    .action(bind(async () => (await import("./commands/serve.js")).serve));
  for (const add of [addDescriptionFlags, addConfigFlags]) add(command);
  addExamples(
    command,
    "serve openapi.yaml",
    "serve openapi.yaml --echo --port 8080",
    "serve --watch --cors http://localhost:5173",
  );
}

function addExplain(program: Command, bind: Bind): void {
  const command = program
    .command("explain")
    .description("show each field and method of one of your views, and where it is defined")
    .argument("<view>", "its class or its path")
    .option("--html", "print an HTML page")
    .option("--views <dir>", "the folder of your own views (default: src/views)")
    .option("-o, --out <dir>", "the folder of generated code (default: src/api)")
    .action(bind(async () => (await import("./commands/explain.js")).explain));
  addConfigFlags(command);
  addExamples(command, "explain NotesView", "explain '/notes/{noteId}' --html > view.html");
}

function addTemplates(program: Command, bind: Bind): void {
  const templates = program
    .command("templates")
    .description("list, copy and compare templates, and print what they see");
  templates
    .command("list")
    .description("show the templates, and which of them your presets and you override")
    .option(...TEMPLATES_FOLDER)
    .option("--json", "print the list as JSON")
    .action(bind(async () => (await import("./commands/templates.js")).list));
  templates
    .command("eject")
    .description(
      "copy templates of viewsmith or a preset into your folder (default: templates); no file is overwritten",
    )
    .argument("[names...]", "such as view-members or partials/handler.hbs")
    .option(...TEMPLATES_FOLDER)
    .option("--all", "every template that you do not override yet")
    .option("--wrap", "write an override that includes the original, instead of a copy")
    .action(bind(async () => (await import("./commands/templates.js")).eject));
  templates
    .command("diff")
    .description("show what you have changed in a template, and what its original has changed since")
    .argument("[names...]", "only these")
    .option(...TEMPLATES_FOLDER)
    .action(bind(async () => (await import("./commands/templates.js")).diff));
  templates
    .command("update")
    .description("merge what the originals have changed into your ejected copies")
    .argument("[names...]", "only these")
    .option(...TEMPLATES_FOLDER)
    .option("--done", "you have merged these by hand: only record their originals as they are now")
    .action(bind(async () => (await import("./commands/templates.js")).update));
  const context = templates
    .command("context")
    .description("print what templates see, as JSON: by default the whole API")
    .argument("[spec]", SPEC)
    .option("--view <name>", "one view, by its class, path or tag")
    .option("--operation <id>", "one operation")
    .option("--schema <name>", "one schema")
    .option("--template <name>", "what this template sees, for the first view, operation or schema unless one is named")
    .addOption(undeclaredFlag())
    .addOption(datesFlag())
    .addOption(int64Flag())
    .addOption(groupByFlag())
    .action(bind(async () => (await import("./commands/templates.js")).context));
  addDescriptionFlags(context);
  for (const command of templates.commands) addConfigFlags(command);
  addExamples(
    templates,
    "templates eject view-members",
    "templates eject handler --wrap",
    "templates diff",
    "templates context --operation getNote",
  );
}

export function createProgram(terminal: Terminal, bind: Bind): Command {
  const program = new Command("viewsmith")
    .description("Typed class-based views and request validators, generated from an OpenAPI description.")
    .version(ownVersion(), "-v, --version", "print the version")
    .helpOption("-h, --help", "print this help")
    .helpCommand("help [command]", "print a command's help")
    .exitOverride()
    .showHelpAfterError("Add --help to see the usage.")
    .configureOutput({
      writeOut: (text) => terminal.stdout.write(text),
      writeErr: (text) => terminal.stderr.write(text),
      getOutHelpWidth: () => terminal.stdout.columns || 120,
      getErrHelpWidth: () => terminal.stderr.columns || 120,
    })
    .addHelpText(
      "after",
      "\nWith a viewsmith.config.ts, .js or .json in the working folder, no description or folder need be named.",
    );
  for (const add of [addInit, addGenerate, addCheck, addDiff, addTest, addRoutes, addServe, addExplain, addTemplates])
    add(program, bind);
  addExamples(
    program,
    "init openapi.yaml",
    "generate openapi.yaml --out src/api --views src/views",
    "serve openapi.yaml",
  );
  return program;
}
