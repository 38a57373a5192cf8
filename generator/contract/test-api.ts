/** Loads one description, and tests a server against it. */
import { displayPath } from "../config/paths.js";
import { refuse } from "../config/rules.js";
import type { Settings } from "../config/settings.js";
import { ViewsmithError } from "../diagnostics/diagnostic.js";
import { Samples } from "../diff/schemas/samples.js";
import { buildModel } from "../model/build-model.js";
import { loadDescription } from "../schema/load-description.js";
import { Random } from "../values/random.js";
import { acceptedIn, withAccepted } from "./accepted.js";
import { Connection, permittedUrl } from "./connection.js";
import { endpointsOf } from "./endpoints.js";
import { Inputs } from "./inputs.js";
import { Judge } from "./judge.js";
import { linksOf } from "./links.js";
import { Needs } from "./needs.js";
import { RUN_RULE, type RunOptions } from "./options.js";
import { Pace, Stopped } from "./pace.js";
import type { ContractResult } from "./result.js";
import { demandSuccess, findingsOf, operationsOf, warningsOf } from "./summary.js";
import { run } from "./run.js";
import { select } from "./selection.js";
import { Session } from "./session.js";
import { userOf } from "./users.js";

export interface RunObserver {
  onStep?: ((label: string) => void) | undefined;
  /** Asked for once the description is read. When it aborts, the run ends with what it has found. */
  stopSignal?: (() => AbortSignal) | undefined;
}

export async function testApi(
  settings: Settings,
  options: RunOptions,
  observer: RunObserver = {},
): Promise<ContractResult> {
  refuse(RUN_RULE(options, []));
  const {
    seed = 1,
    runs = 25,
    maxRequests = 20_000,
    maxSeconds = 300,
    timeout = 10,
    users = {},
    values = {},
  } = options;
  const url = permittedUrl(options.url ?? "http://localhost", options.allowHost);
  const acceptedFile = acceptedIn(options.accepted, settings.cwd);

  observer.onStep?.(`Reading ${displayPath(settings.cwd, settings.spec)}`);
  const loaded = await loadDescription(settings);
  const basePath = (options.basePath ?? (url.pathname === "/" ? loaded.description.basePath : url.pathname)).replace(
    /\/+$/,
    "",
  );
  const description = { ...loaded.description, basePath };
  const { int64, undeclared } = settings;
  const model = buildModel(description, { int64, undeclared }, loaded.reporter);
  if (loaded.reporter.hasErrors()) throw new ViewsmithError(loaded.reporter.diagnostics());
  const all = endpointsOf(model);
  const endpoints = select(all, options);

  const version = { description, context: model.context, samples: new Samples(model.context) };
  const judge = new Judge(version);
  const random = new Random(seed);
  const session = new Session({
    version,
    endpoints,
    users: Object.entries(users).map(([name, headers]) => userOf(name, headers, description)),
    connection: new Connection(url.origin, options.fetch ?? ((request) => fetch(request)), timeout * 1000),
    pace: new Pace({ maxRequests, maxSeconds, signal: observer.stopSignal?.() }),
    judge,
    needs: new Needs(endpoints, await linksOf(description, endpoints), judge.requests),
    inputs: new Inputs(judge.requests, values, 4000 + random.below(40_000)),
  });
  let phase = "";
  session.onRequest = ({ id }): void =>
    observer.onStep?.(`${phase}: ${id} (${session.pace.requests} requests, ${session.findings.causes.length} found)`);
  let stop: string | undefined;
  try {
    await run(session, { random, runs, maxRequests, onPhase: (label) => void (phase = label) });
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    stop = error.message;
  }
  demandSuccess(session, stop);

  const result = {
    findings: findingsOf(session, loaded),
    accepted: [],
    operations: operationsOf(session),
    seed,
    warnings: warningsOf(session, stop),
  };
  const isFiltered = Object.values(settings.filter ?? {}).some((list) => list !== undefined && list.length > 0);
  return withAccepted(result, acceptedFile, stop === undefined && !isFiltered && endpoints.length === all.length);
}
