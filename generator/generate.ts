import { resolve } from "node:path";
import type { ApiOptions } from "./config/config.js";
import { argumentRule, DIFF_RULE } from "./config/option-rules.js";
import { withPresets } from "./config/presets.js";
import { refuse } from "./config/rules.js";
import { withSchemaSources } from "./config/select-apis.js";
import { resolvePaths, type Settings } from "./config/settings.js";
import type { RunOptions } from "./contract/options.js";
import type { ContractResult } from "./contract/result.js";
import type { DiffResult } from "./diff/accepted.js";
import type { OpenApiDocument } from "./load/raw.js";
import type { ListedRoute } from "./model/list-routes.js";
import { planApi, planCheck, routesOf } from "./pipeline.js";
import type { CheckResult, GenerateResult } from "./results.js";

export interface RoutesOptions extends ApiOptions {
  spec: string;
  /** What paths are relative to, in the options and in the result. By default the process's working folder. */
  cwd?: string | undefined;
}

export interface GenerateOptions extends RoutesOptions {
  out: string;
}

export interface DiffOptions extends RoutesOptions {
  /** The old description, or its path. It is read with the same options as `spec`. */
  old?: string | OpenApiDocument | undefined;
  /** In place of `old`: the git revision from which the old version of `spec` is read. */
  against?: string | undefined;
  /** Also judges the names that a generated client exports. */
  names?: boolean | undefined;
  /** The path of a file of accepted breaks. */
  accepted?: string | undefined;
}

export interface ContractOptions extends RoutesOptions, RunOptions {}

/** For a client and nothing else. */
export interface GenerateClientOptions extends RoutesOptions {
  client: string;
}

/** The options with the description itself in place of its path. Its relative references start from `cwd`. */
export type InMemory<Options> = Omit<Options, "spec"> & { spec: OpenApiDocument };

type Given<Options> = Options | InMemory<Options>;

/** A client needs no output folder, but views do. */
function settleForWriting(options: Given<RoutesOptions>): Promise<Settings> {
  const isClientOnly = options?.client !== undefined && options.views === undefined;
  return settle(options, isClientOnly ? ["spec"] : ["spec", "out"]);
}

async function settle(options: Given<RoutesOptions>, required: (keyof ApiOptions)[]): Promise<Settings> {
  refuse(argumentRule(required)(options, []));
  const cwd = resolve(options.cwd ?? ".");
  const { spec } = options;
  if (typeof spec !== "string")
    return { ...(await settle({ ...options, spec: "<document>" }, ["spec"])), document: spec };
  const layered = await withPresets(resolvePaths({ ...options, spec }, cwd), cwd, { cwd });
  return { ...(await withSchemaSources(layered, [], { cwd })), cwd } as Settings;
}

/**
 * Writes the generated code, and starts what is missing from your views. It reads no configuration file and prints
 * nothing. Bad input throws a `ViewsmithError` before anything is written. With `fix`, your code follows renames.
 *
 * @example const { warnings } = await generate({ spec: "openapi.yaml", out: "src/api", views: "src/views" });
 */
export async function generate(
  options: GenerateOptions | InMemory<GenerateOptions> | Given<GenerateClientOptions>,
  { fix = false }: { fix?: boolean } = {},
): Promise<GenerateResult> {
  const settings = await settleForWriting(options);
  const { applyPlan } = await import("./output/apply.js");
  const { generateResult } = await import("./results.js");
  const { withLocks } = await import("./output/lock.js");
  return withLocks([settings.out, settings.client], { cwd: settings.cwd }, async () => {
    const planned = await planApi(settings, {}, fix);
    for (const plan of planned.plans) await applyPlan(plan);
    return generateResult(planned);
  });
}

/**
 * Finds what `generate` would change, and writes nothing.
 *
 * @example const { current, changes } = await check({ spec: "openapi.yaml", out: "src/api" });
 */
export async function check(
  options: GenerateOptions | InMemory<GenerateOptions> | Given<GenerateClientOptions>,
): Promise<CheckResult> {
  const planned = await planCheck(await settleForWriting(options));
  const { checkResult } = await import("./results.js");
  return checkResult(planned);
}

/**
 * Every declared operation, by path and then by method.
 *
 * @example for (const { method, path } of await routes({ spec: "openapi.yaml" })) console.log(method, path);
 */
export async function routes(options: RoutesOptions | InMemory<RoutesOptions>): Promise<ListedRoute[]> {
  return (await routesOf(await settle(options, ["spec"]))).routes;
}

/**
 * What a change to a description does to its clients. It writes nothing.
 *
 * @example const { changes } = await diff({ spec: "openapi.yaml", against: "origin/main" });
 */
export async function diff(options: DiffOptions | InMemory<DiffOptions>): Promise<DiffResult> {
  refuse(DIFF_RULE(options, []));
  const { old, against, accepted, names, ...rest } = options;
  const settings = await settle(rest, ["spec"]);
  const { cwd } = settings;
  const baseline =
    against === undefined ? await settle({ spec: old, cwd } as Given<RoutesOptions>, ["spec"]) : { revision: against };
  const { diffApi } = await import("./diff/diff-api.js");
  const { withAccepted } = await import("./diff/accepted.js");
  const { changes, warnings } = await diffApi({ ...settings, names }, baseline);
  const result = withAccepted(changes, accepted && resolve(cwd, accepted), cwd);
  return { ...result, warnings: [...warnings, ...result.warnings] };
}

/**
 * Tests a server against its description. It writes and deletes the server's data. A server that is down, or
 * credentials that never work, throw a `ViewsmithError`.
 *
 * @example const { findings } = await testContract({ spec: "openapi.yaml", fetch: app.fetch, users });
 */
export async function testContract(options: ContractOptions | InMemory<ContractOptions>): Promise<ContractResult> {
  const { splitOptions } = await import("./contract/options.js");
  const [own, rest] = splitOptions(options);
  const settings = await settle(rest as Given<RoutesOptions>, ["spec"]);
  const { testApi } = await import("./contract/test-api.js");
  const { accepted } = own;
  return testApi(settings, {
    ...own,
    accepted: typeof accepted === "string" ? resolve(settings.cwd, accepted) : accepted,
  });
}
