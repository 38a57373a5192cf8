/** Works out which operation gives the id that another takes, and where in its reply that id may be. */
import type { Json } from "../load/document.js";
import type { Form } from "../schema/form.js";
import { descriptionsOf } from "../schema/members.js";
import { type Path, valueAt } from "../values/parts.js";
import type { Sampler } from "../values/sampler.js";
import { type Endpoint, matchShape } from "./endpoints.js";
import type { Exchange } from "./exchange.js";
import { evaluate, type Link } from "./links.js";
import { isIdentifier, isUnique, isWrapper, keyOf, nounOf, stemOf, wordsOf } from "./names.js";
import { isScalar, nodesOf } from "./records.js";

/** A kind of thing that requests name: in a variable of their path, or in another parameter or property. */
export interface Need {
  /** The shape of the path up to the variable, or else the name. */
  key: string;
  name: string;
  nouns: string[];
  form: Form;
  links: Link[];
  /** The way to get one that has worked. */
  way?: Way;
}

export interface Way {
  source: Endpoint;
  /** Tells it from the other ways of its source. */
  via: string;
  read(exchange: Exchange): Json | undefined;
}

const MAX_SOURCES = 4;
const MAX_WAYS = 5;
const MAX_FORMS = 60;

export class Needs {
  /** The path of the first Location that each operation gave. */
  readonly locations = new Map<Endpoint, string>();
  readonly #endpoints: readonly Endpoint[];
  readonly #links: readonly Link[];
  readonly #sampler: Sampler;
  readonly #ofPaths = new Map<string, Need>();
  readonly #ofNames = new Map<string, Need | undefined>();
  readonly #given = new Map<Endpoint, Set<string>>();

  constructor(endpoints: readonly Endpoint[], links: readonly Link[], sampler: Sampler) {
    this.#endpoints = endpoints;
    this.#links = links;
    this.#sampler = sampler;
    for (const endpoint of endpoints) {
      for (const { name, shape } of endpoint.variables) {
        const field = endpoint.parameters.find(({ at }) => at[0] === "path" && at[1] === name)!;
        const nouns = [nounOf(shape), stemOf(name)].filter(Boolean);
        const need = this.#ofPaths.get(shape) ?? { key: shape, name, nouns, form: field.form, links: [] };
        need.links.push(...links.filter((link) => link.target === endpoint && link.name === name));
        this.#ofPaths.set(shape, need);
      }
    }
  }

  ofPath({ variables }: Endpoint): Need[] {
    return variables.map(({ shape }) => this.#ofPaths.get(shape)!);
  }

  /** What a parameter outside the path, or a property, names. Undefined if it seems to be a value of its own. */
  ofName(endpoint: Endpoint, name: string, form: Form): Need | undefined {
    const key = `${endpoint.id} ${name}`;
    if (!this.#ofNames.has(key)) this.#ofNames.set(key, this.#needNamed(endpoint, name, form));
    return this.#ofNames.get(key);
  }

  #needNamed(endpoint: Endpoint, name: string, form: Form): Need | undefined {
    const links = this.#links.filter((link) => link.target === endpoint && link.name === name);
    const stem = stemOf(name);
    const own: Need = { key: name, name, nouns: stem ? [stem] : [], form, links };
    if (links.length > 0) return own;
    const inPath = this.ofPath(endpoint);
    const itself = inPath.find(({ key }) => key === endpoint.shape);
    // The body of a PUT may repeat the id in its path.
    if (itself && keyOf(itself.name).endsWith(keyOf(name))) return itself;
    const isNamed = (need: Need): boolean =>
      stem !== "" && (nounOf(need.key) === stem || (need.nouns.includes(stem) && !["name", "title"].includes(name)));
    if (isIdentifier(name) && inPath.some(isNamed)) return inPath.findLast(isNamed);
    // The id of what the operation itself makes is the client's choice.
    if (form.values || form.writeOnly || stem === nounOf(endpoint.shape) || keyOf(name) === "id") return undefined;

    const all = [...this.#ofPaths.values()];
    const isItsOwn = (need: Need): boolean => this.sourcesOf(need)[0] === endpoint;
    if (all.some((need) => keyOf(need.name).endsWith(keyOf(name)) && isItsOwn(need))) return undefined;
    const same = all.find((need) => isNamed(need) && this.sourcesOf(need).length > 0);
    if (same) return isItsOwn(same) ? undefined : same;
    if (!isIdentifier(name)) return undefined;
    // `fromAccountId` and `toAccountId` each name an account of their own.
    own.nouns.push(...wordsOf(name).slice(-2, -1));
    const [first] = this.sourcesOf(own);
    // A `zipCode` that the thing's own maker gives is a property of the thing, and names no other.
    const isOwnMaker = first === endpoint || (itself !== undefined && first === this.sourcesOf(itself)[0]);
    return first && (!isOwnMaker || own.nouns.includes(nounOf(first.shape))) ? own : undefined;
  }

  /** The likeliest first: those that make such a thing, and then those that list them. */
  sourcesOf(need: Need): Endpoint[] {
    return this.#endpoints
      .map((source) => ({ source, score: this.#score(source, need) }))
      .filter(({ score }) => score > 0)
      .sort((a, b) => b.score - a.score || a.source.variables.length - b.source.variables.length)
      .slice(0, MAX_SOURCES)
      .map(({ source }) => source);
  }

  #score(source: Endpoint, need: Need): number {
    const { method, shape } = source;
    if (method === "PUT" && shape === need.key) return 60;
    if (source.variables.some((variable) => variable.shape === need.key)) return 0;
    const isLinked = need.links.some((link) => link.source === source);
    if (isLinked) return source.isSafe ? 40 : 200;
    if (method !== "POST" && method !== "GET") return 0;

    const collection = need.key.replace(/(?:\/[^/]*\{\}[^/]*)+$/, "");
    const isCollection = shape === collection || shape === need.key.replace(/\/[^/]*$/, "");
    const isSameNoun = !shape.endsWith("{}") && need.nouns.includes(nounOf(shape));
    const givesName = (): boolean => keyOf(need.name) !== "id" && this.#namesGivenBy(source).has(keyOf(need.name));
    if (method === "GET") return isCollection ? 30 : isSameNoun ? 25 : isIdentifier(need.name) && givesName() ? 15 : 0;

    const location = this.locations.get(source);
    if (location !== undefined && need.key.startsWith("/") && matchShape(need.key, location)) return 150;
    if (isCollection) return 100;
    if (isSameNoun) return 80;
    const [verb = "", ...rest] = wordsOf(source.id);
    const isMaking = MAKING.has(verb) || source.model.replies.some(({ status }) => status === "201");
    if (isMaking && (need.nouns.includes(rest.join("")) || shape.replace(/\/[^/]*$/, "") === collection)) return 70;
    const reader = this.#endpoints.find((one) => one.method === "GET" && one.shape === need.key);
    const named = reader?.results.map((form) => form.reference?.id).filter(Boolean) ?? [];
    if (source.results.some((form) => named.includes(form.reference?.id))) return 68;
    return isIdentifier(need.name) && givesName() ? 65 : 0;
  }

  #namesGivenBy(source: Endpoint): Set<string> {
    if (!this.#given.has(source)) {
      const forms = new Set(source.results);
      for (const form of forms) if (forms.size < MAX_FORMS) for (const inner of descriptionsOf(form)) forms.add(inner);
      const names = [...forms].flatMap(({ object }) => [...object.properties.keys()]);
      this.#given.set(source, new Set(names.map(keyOf)));
    }
    return this.#given.get(source)!;
  }

  /** The places of an exchange that may hold the id, the likeliest first, and each with another value. */
  waysIn(exchange: Exchange, need: Need): Way[] {
    const source = exchange.step.endpoint;
    const readers: [via: string, read: Way["read"]][] = need.links
      .filter((link) => link.source === source)
      .map(({ expression }) => [`link ${expression}`, (one) => evaluate(expression, one)]);
    if (source.shape === need.key)
      readers.push(["path", ({ sent }) => valueAt(sent, ["path", source.variables.at(-1)!.name])]);
    if (need.key.startsWith("/"))
      readers.push(["location", (one) => matchShape(need.key, locationOf(one) ?? "")?.at(-1)]);

    const whole = ({ json, sent }: Exchange): Json => ({ reply: json ?? null, request: sent["body"] ?? null });
    const fields = nodesOf(whole(exchange))
      .filter(({ path, value }) => isScalar(value) && path.every((key) => typeof key === "string" || key === 0))
      .map(({ path }) => ({ path, score: likelihood(path.slice(1), need) - (path[0] === "request" ? 12 : 0) }))
      .filter(({ score }) => score > 0)
      .sort((a, b) => b.score - a.score);
    for (const { path } of fields) readers.push([path.join("/"), (one) => valueAt(whole(one), path)]);

    // Where no path names such a thing. It goes after the likely fields, and before those of the request.
    if (!need.key.startsWith("/")) {
      const likely = fields.filter(({ path, score }) => path[0] === "reply" && score >= 60).length;
      const place = readers.length - fields.length + likely;
      readers.splice(place, 0, ["location", (one) => matchShape("/{}", locationOf(one) ?? "")?.[0]]);
    }

    const ways = new Map<Json | undefined, Way>();
    for (const [via, read] of readers) {
      const way: Way = { source, via, read: (one) => this.#fitted(read(one), need.form) };
      const value = way.read(exchange);
      if (value !== undefined && !ways.has(value)) ways.set(value, way);
    }
    return [...ways.values()].slice(0, MAX_WAYS);
  }

  /** An id may be a number in one place and text in another. One beyond 2^53 stays as its digits. */
  #fitted(value: Json | undefined, form: Form): Json | undefined {
    if (value === undefined || value === null || value === "") return undefined;
    const isDigits = typeof value === "string" && /^-?\d+$/.test(value);
    if (isDigits && !Number.isSafeInteger(Number(value)) && form.kinds.includes("number")) return value;
    const readings = [value, ...(isDigits ? [Number(value)] : []), ...(isScalar(value) ? [String(value)] : [])];
    return readings.find((reading) => this.#sampler.isValid(form, reading));
  }
}

const MAKING = new Set(wordsOf("create add new register open start make submit place upload"));

/** Only its path is used, so no request goes where it points. */
export function locationOf({ headers, request }: Exchange): string | undefined {
  const location = headers.get("location") ?? headers.get("content-location");
  const base = `http://localhost${request.target}`;
  return location !== null && URL.canParse(location, base) ? new URL(location, base).pathname : undefined;
}

function likelihood(path: Path, { name, nouns }: Need): number {
  const keys = path.filter((key) => typeof key === "string");
  const last = keys.pop();
  if (last === undefined) return 50;
  const [key, wanted] = [keyOf(last), keyOf(name)];
  const detours = keys.filter((one) => !isWrapper(one) && !nouns.includes(keyOf(one))).length;
  const isOwn = stemOf(last) === "" || nouns.includes(stemOf(last));
  const score =
    key === wanted
      ? 100
      : wanted.endsWith(key)
        ? 90
        : key === "id"
          ? 80
          : isIdentifier(last) && isOwn
            ? 70
            : isUnique(last)
              ? 45
              : 30;
  // `{owner}` may be the `login` in a reply's `owner`.
  const isWithinNamed = keyOf(keys.at(-1) ?? "") === wanted;
  return score + (isWithinNamed ? 40 : 0) - 22 * detours - keys.length;
}
