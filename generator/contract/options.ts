/** What `testContract` takes besides the options of an API. */
import { callable, count, fields, flag, listOf, mapOf, type Rule, satisfying, text } from "../config/rules.js";
import type { Json } from "../load/document.js";

export interface RunOptions {
  /** The server. A path in it takes the place of the description's base path. Optional with `fetch`. */
  url?: string | undefined;
  /** Answers in place of a server, such as `app.fetch`. */
  fetch?: ((request: Request) => Response | Promise<Response>) | undefined;
  /** In place of the path of the description's first server. */
  basePath?: string | undefined;
  /** The host of a `url` that is not loopback, whose data may be changed and deleted. */
  allowHost?: string | undefined;
  /** The headers of each user, by name. They are taken to be strangers to each other. */
  users?: Readonly<Record<string, Readonly<Record<string, string | readonly string[]>>>> | undefined;
  /** Values for parameters and properties, by `name` or by `operationId.name`. `body` names a whole body. */
  values?: Readonly<Record<string, Json>> | undefined;
  /** By default 1. */
  seed?: number | undefined;
  /** Sends only GET, HEAD, OPTIONS and QUERY. */
  safe?: boolean | undefined;
  /** The ids of the only operations that are called. */
  operations?: readonly string[] | undefined;
  excludeOperations?: readonly string[] | undefined;
  /** Random requests for each operation. By default 25. */
  runs?: number | undefined;
  /** By default 20,000. */
  maxRequests?: number | undefined;
  /** For the whole run. By default 300. */
  maxSeconds?: number | undefined;
  /** Seconds for one reply. By default 10. */
  timeout?: number | undefined;
  /** The path of a file of accepted findings. */
  accepted?: string | undefined;
}

const whole = satisfying("a whole number from 0 to 4294967295", (value) => value === Number(value) >>> 0);
const seconds = satisfying(
  "a number of seconds above 0",
  (value) => typeof value === "number" && value > 0 && value <= 2e6,
);
const texts = (value: unknown): unknown[] => (Array.isArray(value) && value.length > 0 ? value : [value]);

/** The message must not quote the value, which is a secret. */
const header: Rule = (value, path) => {
  const isValue = (one: unknown): boolean => typeof one === "string" && /^[ -~\u0080-\u00ff]+$/.test(one);
  if (/^[\w!#$%&'*+.^`|~-]+$/.test(path.at(-1)!) && texts(value).every(isValue)) return [];
  return [
    {
      path,
      code: "invalid-option",
      message: `A header of the user "${path.at(-2)}" has a name or a value that HTTP cannot carry.`,
    },
  ];
};

const RULES: Record<keyof RunOptions, Rule> = {
  url: text,
  fetch: callable,
  basePath: satisfying("a path, or empty", (value) => typeof value === "string" && /^(\/[^?#{}]*)?$/.test(value)),
  allowHost: text,
  users: mapOf(mapOf(header)),
  values: mapOf(() => []),
  seed: whole,
  safe: flag,
  operations: listOf(text),
  excludeOperations: listOf(text),
  runs: whole,
  maxRequests: count,
  maxSeconds: seconds,
  timeout: seconds,
  accepted: text,
};

export const RUN_RULE: Rule = (value, path) => {
  const { url, fetch } = value as RunOptions;
  const missing = { path, code: "invalid-option", message: 'Give "url" or "fetch".' } as const;
  return url === undefined && fetch === undefined ? [missing] : fields(RULES)(value, path);
};

/** The options of the run, and the others. */
export function splitOptions<Options extends RunOptions>(
  options: Options,
): [RunOptions, Omit<Options, keyof RunOptions>] {
  const where = (isOwn: boolean): object =>
    Object.fromEntries(Object.entries(options ?? {}).filter(([key]) => Object.hasOwn(RULES, key) === isOwn));
  return [where(true), where(false) as Omit<Options, keyof RunOptions>];
}
