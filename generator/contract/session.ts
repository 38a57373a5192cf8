/** Sends one step: fills in its ids, ETag and credentials, and checks the reply. */
import type { Version } from "../diff/finding.js";
import { failure } from "../diagnostics/diagnostic.js";
import type { Json } from "../load/document.js";
import { type Path, valueAt, withValue } from "../values/parts.js";
import { symptomOf } from "./check-reply.js";
import type { Connection } from "./connection.js";
import { type Endpoint, headerOf } from "./endpoints.js";
import type { Exchange, Input, Reply, Step } from "./exchange.js";
import type { Proof } from "./result.js";
import { ANY, Findings } from "./findings.js";
import { type Inputs, isKept, type Recipe } from "./inputs.js";
import type { Judge } from "./judge.js";
import { Logins } from "./logins.js";
import { isVersion, isWrapper, keyOf } from "./names.js";
import { locationOf, type Need, type Needs } from "./needs.js";
import { type Pace, Stopped } from "./pace.js";
import { nodesOf, recordIn } from "./records.js";
import type { User } from "./users.js";
import { writeRequest } from "./write-request.js";

export interface Reference {
  path: Path;
  need: Need;
}

/** What the server did with the valid requests to one operation. */
export interface Tally {
  requests: number;
  /** By status: how often, and the first. */
  refusals: Map<number, { count: number; first: Exchange }>;
}

/** When so many have been tried without any reply, the server is taken to be down. */
const SILENT_OPERATIONS = 3;

export class Session {
  readonly version: Version;
  readonly endpoints: readonly Endpoint[];
  readonly users: readonly User[];
  readonly connection: Connection;
  readonly pace: Pace;
  readonly judge: Judge;
  readonly needs: Needs;
  readonly inputs: Inputs;
  readonly findings = new Findings();
  /** The first for each operation. */
  readonly successes = new Map<Endpoint, Exchange>();
  /** The one that last worked. */
  readonly recipes = new Map<Endpoint, Recipe>();
  readonly tallies = new Map<Endpoint, Tally>();
  readonly logins = new Logins();
  /** Off while requests are repeated to confirm or shrink a finding. */
  isReporting = true;
  onRequest: ((endpoint: Endpoint) => void) | undefined;
  readonly #wantsMatch = new Set<Endpoint>();
  /** By the exchange that made the thing. */
  readonly #lastWrites = new WeakMap<Exchange, Exchange>();
  /** The GETs since the last request that may have changed something. */
  readonly #reads = new Map<string, Exchange>();
  #last: Exchange | undefined;
  #hasAnswered = false;
  #count = 0;

  constructor(
    parts: Pick<Session, "version" | "endpoints" | "users" | "connection" | "pace" | "judge" | "needs" | "inputs">,
  ) {
    this.version = parts.version;
    this.endpoints = parts.endpoints;
    this.users = parts.users;
    this.connection = parts.connection;
    this.pace = parts.pace;
    this.judge = parts.judge;
    this.needs = parts.needs;
    this.inputs = parts.inputs;
  }

  endpointAt(method: string, shape: string): Endpoint | undefined {
    return this.endpoints.find((one) => one.method === method && one.shape === shape);
  }

  isUnbuilt(endpoint: Endpoint): boolean {
    return !this.successes.has(endpoint) && this.tallies.get(endpoint)?.refusals.has(501) === true;
  }

  /** The GET of the same path, or else that of the thing that the path lies under. */
  readerOf({ shape, variables }: Endpoint): Endpoint | undefined {
    return this.endpointAt("GET", shape) ?? this.endpointAt("GET", variables.at(-1)?.shape ?? shape);
  }

  /** The GET of the collection in which the thing at a step's path was made. */
  listOf({ endpoint: { shape, variables }, bindings }: Step): Endpoint | undefined {
    const maker = bindings.get(shape)?.from?.step.endpoint;
    // To take a tag off a post leaves it among the tags.
    const isOnlyPlace = variables.length === 1 && maker?.method === "POST";
    return maker && this.endpointAt("GET", isOnlyPlace ? maker.shape : shape.replace(/\/[^/]*$/, ""));
  }

  /** A GET of the things that another step names. */
  reading(endpoint: Endpoint, { user, bindings }: Pick<Step, "user" | "bindings">): Step {
    const recipe = this.recipes.get(endpoint) ?? this.inputs.least(endpoint);
    return { ...recipe, endpoint, user, bindings, expectsRefusal: true };
  }

  /** The parts of a step's input that name a thing. */
  referencesOf(step: Step): Reference[] {
    const { endpoint } = step;
    const inPath = this.needs
      .ofPath(endpoint)
      .map((need, at) => ({ need, path: ["path", endpoint.variables[at]!.name] }));
    const others = this.inputs.partsOf(step).flatMap(({ path, form, value }): Reference[] => {
      const isId = typeof value === "string" || typeof value === "number";
      if (path[0] === "path" || !isId || (typeof path.at(-1) === "number" && path.at(-1) !== 0)) return [];
      const [last, outer] = path
        .slice(1)
        .filter((key) => typeof key === "string")
        .reverse();
      if (last === undefined) return [];
      const name = keyOf(last) === "id" && outer !== undefined && !isWrapper(outer) ? `${outer}Id` : last;
      const need = this.needs.ofName(endpoint, name, form);
      // The names of most headers are of another kind: Idempotency-Key, X-Request-Id.
      return need && (path[0] !== "header" || need.links.length > 0 || need.key.startsWith("/"))
        ? [{ path, need }]
        : [];
    });
    return [...inPath, ...others].filter(
      ({ path }) => !isKept(step, path) && this.inputs.suppliedFor(endpoint, path.at(-1)!) === undefined,
    );
  }

  /** Undefined if it cannot be sent. */
  async send(step: Step): Promise<Exchange | undefined> {
    const { endpoint, user } = step;
    if (!this.pace.allows(step)) return undefined;
    let sent = this.inputs.renewed(step);
    for (const { path, need } of this.referencesOf(step)) {
      const binding = step.bindings.get(need.key);
      if (binding) sent = withValue(sent, path, binding.value);
    }
    const current = await this.#withCurrent(step, sent);
    sent = this.inputs.withSupplied(step, current.input);
    const credentials = user.credentialsFor(endpoint);
    const request = await writeRequest(step, sent, credentials, this.version);
    if (!request) return undefined;

    const reply = await this.#transmit(step, request);
    const { status } = reply;
    if (status === 428 && !this.#wantsMatch.has(endpoint) && !headerOf(endpoint, "if-match")) {
      this.#wantsMatch.add(endpoint);
      return this.send(step);
    }
    const blanks = credentials.map((one) => ({ ...one, text: "" }));
    const shown =
      user.name === undefined ? request : withoutEmpty((await writeRequest(step, sent, blanks, this.version))!, blanks);
    const exchange: Exchange = {
      ...reply,
      number: this.#count++,
      step,
      sent,
      request: { ...shown, ...(user.name !== undefined && { user: user.name }), ...(status > 0 && { status }) },
      lookup: current.lookup,
      succeeded: reply.failure === undefined && isSuccess(status, endpoint),
    };
    await this.#record(exchange);
    return exchange;
  }

  async #transmit(step: Step, request: Proof): Promise<Reply> {
    for (let attempt = 0, isCut = false; ; attempt++) {
      this.pace.count();
      this.onRequest?.(step.endpoint);
      const reply = await this.connection.send(request);
      if (reply.failure === "down" && isCut) return reply;
      if (reply.failure === "down") this.#goneDown();
      // A server may close an idle connection just as a request sets out on it.
      if (reply.failure === "cut" && reply.status === 0 && !isCut) isCut = true;
      else if (!(await this.pace.shouldRetry(step, reply, attempt, () => this.#probe(step)))) return reply;
    }
  }

  /** A limit may count a user's requests apart from those to public operations. */
  async #probe({ endpoint, user }: Step): Promise<number | undefined> {
    for (const [other, { step, sent }] of this.successes) {
      if (other === endpoint || !other.isSafe || other.model.hasUser !== endpoint.model.hasUser) continue;
      this.pace.count();
      const request = await writeRequest(step, sent, user.credentialsFor(other), this.version);
      return (await this.connection.send(request!)).status;
    }
    return undefined;
  }

  #goneDown(): never {
    const { origin, lastError } = this.connection;
    if (!this.#last) {
      const message = `The server at ${origin} does not answer: ${lastError}.`;
      throw failure({ code: "server-down", message, hint: "Start it first, and check --url." });
    }
    const symptom = {
      code: "server-error",
      message: "The server went down after this request.",
      signs: ["down"],
    } as const;
    const { endpoint } = this.#last.step;
    this.findings.causes.push({ ...symptom, endpoint, exchanges: [this.#last], holds: () => false, others: new Set() });
    throw new Stopped(`the server went down (${lastError})`);
  }

  async #record(exchange: Exchange): Promise<void> {
    const { step, status, succeeded } = exchange;
    const { endpoint } = step;
    if (!this.#last && status === 0 && exchange.failure !== "timeout") this.#goneDown();
    this.#last = exchange;
    this.#hasAnswered ||= status > 0;
    const made = step.bindings.get(endpoint.shape)?.from;
    if (made && succeeded && !endpoint.isSafe) this.#lastWrites.set(made, exchange);
    if (endpoint.isSafe && succeeded && !step.kept && !step.at) this.#reads.set(readingKey(step), exchange);
    if (!endpoint.isSafe && ![400, 415, 422].includes(status)) this.#reads.clear();
    if (status === 409) this.inputs.skipAhead();
    const location = succeeded ? locationOf(exchange) : undefined;
    if (location !== undefined && !this.needs.locations.has(endpoint)) this.needs.locations.set(endpoint, location);

    const tally = this.tallies.get(endpoint) ?? { requests: 0, refusals: new Map() };
    this.tallies.set(endpoint, tally);
    tally.requests++;
    if (step.breaks === undefined && !step.expectsRefusal) {
      if (succeeded && !this.successes.has(endpoint)) this.successes.set(endpoint, exchange);
      const refusal = tally.refusals.get(status) ?? { count: 0, first: exchange };
      if (!succeeded) tally.refusals.set(status, { ...refusal, count: refusal.count + 1 });
    }
    this.logins.note(exchange);

    const symptom = this.isReporting ? await symptomOf(exchange, this) : undefined;
    if (symptom) {
      const holds = async (again: Exchange): Promise<boolean> => {
        const other = await symptomOf(again, this);
        return other?.code === symptom.code && other.signs[0] === symptom.signs[0];
      };
      this.findings.add({
        ...symptom,
        endpoint,
        exchanges: [exchange],
        holds: (repeated) => holds(repeated(exchange)),
      });
    }
    if (exchange.failure === "down") throw new Stopped(`the server went down (${this.connection.lastError})`);
    if (exchange.failure === "timeout" && status === 0) await this.#stopIfFrozen(exchange);
  }

  /** A server that answers nothing would otherwise give a finding for each operation, after a wait for each. */
  async #stopIfFrozen(exchange: Exchange): Promise<void> {
    if (this.#hasAnswered) {
      if ((await this.#probe(exchange.step)) !== 0) return;
      // A repeated request, or one for a stream, has given no finding yet.
      this.findings.add({
        code: "no-reply",
        message: "The server stopped answering at this request.",
        signs: [ANY],
        endpoint: exchange.step.endpoint,
        exchanges: [exchange],
        holds: () => false,
      });
      throw new Stopped("the server no longer answers");
    } else if (this.tallies.size >= SILENT_OPERATIONS) {
      const { origin, timeoutMs } = this.connection;
      const message = `The server at ${origin} has answered no request within ${timeoutMs / 1000} s.`;
      throw failure({ code: "server-down", message, hint: "Check that it is ready, or raise --timeout." });
    }
  }

  /** With the ETag and the version that the thing has now, where the operation takes them. */
  async #withCurrent(step: Step, input: Input): Promise<{ input: Input; lookup?: Exchange | undefined }> {
    const { endpoint } = step;
    if (endpoint.isSafe) return { input };
    const noneMatch = headerOf(endpoint, "if-none-match");
    if (noneMatch?.isRequired && !isKept(step, noneMatch.at)) input = withValue(input, noneMatch.at, "*");
    const match =
      headerOf(endpoint, "if-match")?.at ?? (this.#wantsMatch.has(endpoint) ? ["undeclared", "if-match"] : []);
    const wantsTag = match.length > 0 && !isKept(step, match);
    const isEdit = endpoint.method !== "POST" || !this.endpointAt("GET", endpoint.shape);
    const versions = this.inputs
      .partsOf(step)
      .filter(({ path }) => isEdit && path[0] !== "path" && isVersion(path.at(-1)!) && !isKept(step, path));
    if (!wantsTag && versions.length === 0) return { input };

    const own = this.readerOf(endpoint);
    const reader = own ?? (wantsTag ? undefined : this.listOf(step));
    const reading = reader && this.reading(reader, { ...step, user: step.reader ?? step.user });
    const lookup = reading && (this.#reads.get(readingKey(reading)) ?? (await this.send(reading)));
    const thing = step.bindings.get(endpoint.variables.at(-1)?.shape ?? "");
    // Without a GET, the reply that made the thing, or the last that changed it, is all there is to go by.
    const written = thing?.from && (this.#lastWrites.get(thing.from) ?? thing.from);
    const known = lookup?.succeeded ? lookup : lookup?.status === 404 ? undefined : written;
    const record = lookup?.succeeded && !own ? recordIn(lookup.json, thing!, true) : known?.json;
    const field = (name: string | number): Json | undefined =>
      nodesOf(record).find(({ path }) => path.length > 0 && keyOf(path.at(-1)!) === keyOf(name))?.value;
    for (const { path } of versions)
      input = this.inputs.changed(step, input, path, field(path.at(-1)!) ?? valueAt(input, path));
    const isNew = lookup?.status === 404 && !headerOf(endpoint, "if-match")?.isRequired;
    if (wantsTag)
      input = withValue(input, match, isNew ? undefined : (known?.headers.get("etag") ?? field("etag") ?? "*"));
    return { input, lookup: lookup?.succeeded ? lookup : undefined };
  }
}

function readingKey({ endpoint, user, bindings }: Step): string {
  return JSON.stringify([endpoint.id, user.name, endpoint.variables.map(({ shape }) => bindings.get(shape)?.value)]);
}

/** An operation that declares only redirects succeeds by one. */
function isSuccess(status: number, { model }: Endpoint): boolean {
  if (status >= 200 && status < 300) return true;
  const declares = (start: string): boolean => model.replies.some((reply) => reply.status.startsWith(start));
  return status >= 300 && status < 400 && declares("3") && !declares("2");
}

/** A credential in the query or among the cookies keeps its name, to show where it goes. */
function withoutEmpty(request: Proof, blanks: readonly { in: string; name: string }[]): Proof {
  const isBlank = ([name, text]: [string, string]): boolean =>
    text === "" && blanks.some((one) => one.in === "header" && one.name === name);
  return { ...request, headers: Object.fromEntries(Object.entries(request.headers).filter((one) => !isBlank(one))) };
}
