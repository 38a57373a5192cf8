/** Finds the way to a successful request: makes the things that it names, and learns what the server wants. */
import { type Endpoint, isWithin } from "./endpoints.js";
import { type Binding, type Bindings, type Exchange, historyOf, type Step } from "./exchange.js";
import type { Recipe } from "./inputs.js";
import type { Need, Way } from "./needs.js";
import type { Session } from "./session.js";
import { NOBODY, type User } from "./users.js";

const MAX_ATTEMPTS = 24;
const MAX_PREPARATIONS = 6;
/** How many things may be in the making for one request, each for the one before. */
const MAX_DEPTH = 8;

const NONE: Bindings = new Map();

export class Fixtures {
  /** The operations that must come first, on the same things, such as paying before shipping. */
  readonly preparations = new Map<Endpoint, readonly Endpoint[]>();
  readonly #session: Session;
  /** The operations that could not be made to succeed, which are not asked again for a thing. */
  readonly #failed = new Set<Endpoint>();
  readonly #making: Need[] = [];
  /** Ways that have led to a refusal while an operation is being reached. */
  readonly #rejected = new Map<Need, Set<string>>();
  readonly #guesses = new WeakMap<Binding, { need: Need; way: Way }>();
  readonly #made: { need: Need; binding: Binding }[] = [];
  readonly #deleted = new Set<Exchange>();

  constructor(session: Session) {
    this.#session = session;
  }

  /** The user for whom the operation has worked. */
  userOf(endpoint: Endpoint): User {
    return this.#session.successes.get(endpoint)?.step.user ?? this.#session.users[0] ?? NOBODY;
  }

  hasMade(user: User, key: string, { value }: Binding): boolean {
    return this.#made.some(
      ({ need, binding }) => need.key === key && binding.value === value && binding.from!.step.user === user,
    );
  }

  /** The exchanges in which the operation has made things. */
  madeAt(endpoint: Endpoint): Exchange[] {
    const all = [this.#session.successes.get(endpoint), ...this.#made.map(({ binding }) => binding.from)];
    return all.filter((one): one is Exchange => one?.step.endpoint === endpoint);
  }

  /** A step that should succeed, on new things apart from those `given`. */
  async step(
    endpoint: Endpoint,
    user: User = this.userOf(endpoint),
    given: Bindings = NONE,
    recipe?: Recipe,
  ): Promise<Step> {
    const { recipes, inputs } = this.#session;
    const usual = recipe ?? recipes.get(endpoint) ?? inputs.recipesOf(endpoint)[0]!;
    const step = await this.bound({ ...usual, endpoint, user, bindings: given });
    const after: Exchange[] = [];
    for (const first of this.preparations.get(endpoint) ?? this.#fillers(endpoint)) {
      const exchange = await this.succeed(first, user, step.bindings);
      if (exchange) after.push(exchange);
    }
    return { ...step, after };
  }

  /** An empty list shows nothing, and what a PUT sets is not there before it. */
  #fillers({ method, shape }: Endpoint): Endpoint[] {
    if ((method !== "GET" && method !== "DELETE") || shape.endsWith("{}")) return [];
    const filler = this.#session.endpointAt("PUT", shape) ?? this.#session.endpointAt("POST", shape);
    return filler && this.#session.successes.has(filler) ? [filler] : [];
  }

  /** The step with a thing for each that it names. An optional reference for which there is none is left out. */
  async bound(step: Step): Promise<Step> {
    const bindings = new Map(step.bindings);
    let { input } = step;
    for (const { path, need } of this.#session.referencesOf(step)) {
      if (bindings.has(need.key)) continue;
      const binding = await this.#bind(need, step, bindings);
      if (binding) {
        bindings.set(need.key, binding);
        // The things that it lies under, for a path that names them later or not at all.
        for (const [key, one] of binding.from?.step.bindings ?? [])
          if (!bindings.has(key) && key.startsWith("/")) bindings.set(key, one);
      } else if (path[0] !== "path") {
        const holder = typeof path.at(-1) === "number" ? path.slice(0, -1) : path;
        input = this.#session.inputs.changed(step, input, holder, undefined);
      }
    }
    return { ...step, input, bindings };
  }

  async send(step: Step): Promise<Exchange | undefined> {
    const exchange = await this.#session.send(step);
    const named = step.bindings.get(step.endpoint.shape)?.from;
    if (exchange?.succeeded && step.endpoint.method === "DELETE" && named) this.#deleted.add(named);
    return exchange;
  }

  async #bind(need: Need, { user }: Step, given: Bindings): Promise<Binding | undefined> {
    if (this.#making.includes(need) || this.#making.length === MAX_DEPTH) return undefined;
    this.#making.push(need);
    try {
      const { needs } = this.#session;
      for (const source of need.way ? [need.way.source] : needs.sourcesOf(need)) {
        const rejected = this.#rejected.get(need);
        if (rejected?.has(source.id)) continue;
        // `/repos/{owner}/{name}` names one thing by two variables.
        const sibling = given.get(need.key.replace(/[^{}\w]+\{\}$/, ""))?.from;
        const from =
          sibling?.step.endpoint === source && !source.isSafe ? sibling : await this.succeed(source, user, given);
        if (!from) continue;
        const way = need.way ?? needs.waysIn(from, need).find(({ via }) => !rejected?.has(`${source.id} ${via}`));
        const value = way?.read(from);
        if (!way) rejected?.add(source.id);
        if (!way || value === undefined) continue;
        const binding = { value, from, read: way.read };
        if (!need.way) this.#guesses.set(binding, { need, way });
        if (!source.isSafe) this.#made.push({ need, binding });
        return binding;
      }
      return this.#earlier(need, user, given);
    } finally {
      this.#making.pop();
    }
  }

  /** For a server that makes no more, because of a quota or a limit on the rate. */
  #earlier(need: Need, user: User, given: Bindings): Binding | undefined {
    return this.#made.findLast(({ need: its, binding: { from } }) => {
      if (its !== need || !need.way || from!.step.user !== user) return false;
      const isElsewhere = [...from!.step.bindings].some(
        ([key, { value }]) => (given.get(key) ?? { value }).value !== value,
      );
      return !isElsewhere && !historyOf([from!]).some((one) => this.#deleted.has(one));
    })?.binding;
  }

  /** A successful exchange, if any recipe, any place of an id and any user gives one. */
  async succeed(endpoint: Endpoint, user: User, given: Bindings = NONE): Promise<Exchange | undefined> {
    if (this.#failed.has(endpoint)) return undefined;
    const { recipes, inputs, successes, users } = this.#session;
    const known = recipes.get(endpoint);
    const queue = [...new Set([...(known ? [known] : []), ...inputs.recipesOf(endpoint)])];
    const others = users.filter((other) => other !== user);
    const doubted = new Set<Need>();
    let bindings = given;
    let conflicts = 0;
    try {
      for (let attempt = 0; queue.length > 0 && attempt < (known ? 5 : MAX_ATTEMPTS); attempt++) {
        const step = await this.step(endpoint, user, bindings, queue[0]);
        const exchange = await this.send(step);
        if (exchange?.succeeded) {
          recipes.set(endpoint, queue[0]!);
          for (const { need, way } of this.#guessesIn(step)) need.way ??= way;
          return exchange;
        }
        const status = exchange?.status;
        if (status === 501 || !this.#session.pace.allows(step)) break;
        const guess = this.#guessesIn(step).at(-1);
        const isLastRecipe = queue.length === 1;
        if ((status === 401 || status === 403) && others.length > 0) {
          // Another user may be the administrator who alone may do it.
          user = others.shift()!;
          bindings = given;
        } else if (guess && (status === 404 || status === undefined || isLastRecipe)) {
          // The ways of a later variable get a new chance with each way of an earlier one.
          for (const need of doubted) if (need.key.startsWith(`${guess.need.key}/`)) this.#rejected.delete(need);
          doubted.add(guess.need);
          const rejected = this.#rejected.get(guess.need) ?? new Set();
          this.#rejected.set(guess.need, rejected.add(`${guess.way.source.id} ${guess.way.via}`));
          if (isLastRecipe) queue.unshift(...inputs.recipesOf(endpoint).slice(0, 2));
          bindings = given;
        } else if (status === 401) break;
        else {
          if (status !== 409 || conflicts++ >= 2) queue.shift();
          bindings = step.bindings;
        }
      }
    } finally {
      for (const need of doubted) this.#rejected.delete(need);
    }
    if (!successes.has(endpoint)) this.#failed.add(endpoint);
    return undefined;
  }

  #guessesIn(step: Step): { need: Need; way: Way }[] {
    const own = this.#session.referencesOf(step).map(({ need }) => step.bindings.get(need.key));
    return own.flatMap((binding) => (binding && this.#guesses.get(binding)) ?? []).filter(({ need }) => !need.way);
  }

  /** Tries again, now that others have succeeded: as it is, after each write to the same thing, and after all of them. */
  async retry(endpoint: Endpoint): Promise<void> {
    const { endpoints, successes, inputs, tallies } = this.#session;
    const statuses = [...(tallies.get(endpoint)?.refusals.keys() ?? [])];
    if (statuses.length > 0 && statuses.every((status) => status === 501 || status === 401)) return;
    this.#failed.delete(endpoint);
    const user = this.userOf(endpoint);
    if (await this.succeed(endpoint, user)) return;

    const shape = endpoint.variables.at(-1)?.shape ?? endpoint.shape.replace(/(?<=.)\/[^/]*$/, "");
    const writes = endpoints
      .filter((one) => !one.isSafe && one.method !== "DELETE" && isWithin(one, shape) && successes.has(one))
      .filter((one) => one.variables.length <= endpoint.variables.length + 1)
      .slice(0, MAX_PREPARATIONS);
    const pairs = writes.flatMap((first) =>
      writes.filter((second) => second !== first).map((second) => [first, second]),
    );
    for (const preparations of [...writes.map((one) => [one]), ...(writes.length > 2 ? [writes] : []), ...pairs]) {
      this.preparations.set(endpoint, preparations);
      for (const recipe of inputs.recipesOf(endpoint).slice(0, 2)) {
        const step = await this.step(endpoint, user, NONE, recipe);
        if (!(await this.send(step))?.succeeded) continue;
        this.#session.recipes.set(endpoint, recipe);
        for (const { need, way } of this.#guessesIn(step)) need.way ??= way;
        return void this.#failed.delete(endpoint);
      }
    }
    this.preparations.delete(endpoint);
  }
}
