/** Sends an operation's variations, and reads back what the valid ones wrote. Each reply is checked as it comes. */
import type { Random } from "../../values/random.js";
import type { Endpoint } from "../endpoints.js";
import type { Exchange, Step } from "../exchange.js";
import { REPEATED } from "../findings.js";
import type { Fixtures } from "../fixtures.js";
import type { Recipe } from "../inputs.js";
import type { Session } from "../session.js";
import { Pairs } from "./pairs.js";
import { randomVariation, type Variation, variationsOf } from "./variations.js";

/** What a server says of a thing that an earlier request has used up, closed or filled. */
const STALE_STATUSES = new Set([400, 403, 404, 409, 410, 412, 422, 423]);

export class Edges {
  readonly #endpoint: Endpoint;
  readonly #fixtures: Fixtures;
  readonly #session: Session;
  /** The most variations of each kind. */
  readonly #share: number;
  #base: Recipe | undefined;
  #variations: Variation[] = [];
  /** The valid variations that succeeded. */
  readonly #taken: Variation[] = [];
  /** The things on which the requests are made. */
  #ground: Step | undefined;
  #isUsed = false;
  /** Whether a request has been seen to fail on used things, and then to succeed on new ones. */
  #wearsOut: boolean | undefined;

  constructor(endpoint: Endpoint, share: number, fixtures: Fixtures, session: Session) {
    this.#endpoint = endpoint;
    this.#share = share;
    this.#fixtures = fixtures;
    this.#session = session;
    if (endpoint.method === "DELETE") this.#wearsOut = true;
  }

  async sendValid(): Promise<void> {
    const { inputs, recipes } = this.#session;
    const usual = recipes.get(this.#endpoint);
    const least = { ...inputs.least(this.#endpoint, usual?.body), renewal: usual?.renewal ?? "texts" };
    this.#base = least;
    const exchange = await this.#send(least);
    if (!exchange?.succeeded && usual) this.#base = usual;
    this.#variations = variationsOf(this.#endpoint, this.#base, this.#session);
    await (this.#endpoint.isSafe ? this.#sendToEmpty() : this.#sendTwice());
    for (const variation of this.#valid()) if ((await this.#send(variation))?.succeeded) this.#taken.push(variation);
  }

  /** To a list with nothing in it, which for the other users a top-level list may still be. */
  async #sendToEmpty(): Promise<void> {
    if (!this.#ground?.after?.length) return;
    for (const user of new Set([this.#ground.user, ...this.#session.users])) {
      const step = { ...this.#base!, endpoint: this.#endpoint, user, bindings: new Map(), expectsRefusal: true };
      await this.#fixtures.send(await this.#fixtures.bound(step));
    }
  }

  /** A name that is taken, or a thing that is gone, must be refused and not be a server error. */
  async #sendTwice(): Promise<void> {
    const usual = await this.#fixtures.step(this.#endpoint);
    const step: Step = { ...usual, input: this.#session.inputs.renewed(usual), renewal: "none" };
    const first = await this.#fixtures.send(step);
    if (first?.succeeded) await this.#fixtures.send({ ...step, after: [first], label: REPEATED, expectsRefusal: true });
  }

  /** Up to `count` requests with pairs of choices, and as many with random values. */
  async sendCombined(count: number, random: Random): Promise<void> {
    const [endpoint, base, valid] = [this.#endpoint, this.#base!, this.#valid()];
    const most = Math.min(count, this.#share);
    const session = this.#session;
    const pairs = new Pairs(this.#taken, (one) => session.inputs.isValid({ ...one, endpoint }), random);
    for (let sent = 0, next; sent < most && (next = pairs.next()); sent++) {
      const status = (await this.#send(next))?.status ?? 0;
      pairs.noteReply(status >= 400 && status < 500);
    }
    const variations = Array.from({ length: most }, () => randomVariation(endpoint, base, valid, random, session));
    const seen = new Set([base, ...valid].map(({ input }) => JSON.stringify(input)));
    for (const variation of variations)
      if (seen.size < seen.add(JSON.stringify(variation.input)).size) await this.#send(variation);
  }

  async sendInvalid(): Promise<void> {
    const invalid = this.#variations.filter(({ breaks }) => breaks !== undefined);
    // What the valid requests left may be too odd to work on.
    if (this.#isUsed) this.#ground = undefined;
    for (const variation of invalid.slice(0, this.#share)) await this.#send(variation);
  }

  #valid(): Variation[] {
    return this.#variations.filter(({ breaks }) => breaks === undefined).slice(0, this.#share);
  }

  async #send(variation: Variation): Promise<Exchange | undefined> {
    const endpoint = this.#endpoint;
    const fixtures = this.#fixtures;
    if (!this.#session.pace.allows({ endpoint, user: fixtures.userOf(endpoint) })) return undefined;
    if (!this.#ground || (this.#isUsed && this.#wearsOut)) {
      this.#ground = await fixtures.step(endpoint, undefined, undefined, this.#base);
      this.#isUsed = false;
    }
    const step = await fixtures.bound({ ...this.#ground, ...variation });
    const exchange = await fixtures.send(step);
    if (!exchange) return undefined;
    if (
      this.#isUsed &&
      this.#wearsOut === undefined &&
      step.breaks === undefined &&
      STALE_STATUSES.has(exchange.status)
    ) {
      const control = await fixtures.send({ ...this.#ground, expectsRefusal: true });
      this.#wearsOut = control?.succeeded === false ? true : undefined;
      if (this.#wearsOut) return this.#send(variation);
    }
    if (!exchange.succeeded || endpoint.isSafe) return exchange;
    this.#isUsed = step.bindings.size > 0;
    if (step.breaks === undefined && step.body && step.at?.[0] !== "path") await this.#readBack(exchange);
    // An invalid value that was stored would make the later replies invalid too.
    if (step.breaks !== undefined) this.#ground = undefined;
    return exchange;
  }

  /** An odd value may be stored without trouble, and break the replies that hold it. */
  async #readBack(write: Exchange): Promise<void> {
    const session = this.#session;
    const { endpoint, user } = write.step;
    const bindings = new Map(write.step.bindings);
    const readers = [session.endpointAt("GET", endpoint.shape)];
    if (endpoint.method !== "POST") readers.push(session.endpointAt("GET", endpoint.shape.replace(/\/\{\}$/, "")));
    for (const reader of endpoint.method === "POST" ? session.endpoints.filter(({ method }) => method === "GET") : []) {
      const need = session.needs.ofPath(reader).at(-1);
      const value = need?.key === reader.shape && need.way?.source === endpoint ? need.way.read(write) : undefined;
      if (value === undefined) continue;
      bindings.set(need!.key, { value, from: write, read: need!.way!.read });
      readers.push(reader);
    }
    for (const reader of new Set(readers)) {
      if (reader && session.successes.has(reader))
        await session.send({ ...session.reading(reader, { user, bindings }), after: [write], mayNotArrive: true });
    }
  }
}
