import { POLICY_NAMES } from "../exchange/policies.js";
import type { AppSettings } from "../exchange/settings.js";
import type { Support } from "../exchange/support.js";
import { notPromise } from "../http/awaitable.js";
import { DEFAULT_LIMITS } from "../http/limits.js";
import type { FormatCheck } from "../validation/validator.js";
import { refuseUnknown } from "../views/check-fields.js";
import type { WireSettings } from "../wire/settings.js";
import type { Api } from "./api.js";
import type { AnyOptions } from "./options.js";
import { mergeSettings } from "./merge-settings.js";
import { reportingOnce } from "./undeclared.js";

const OPTION_NAMES: readonly (keyof AnyOptions)[] = [
  "views",
  "notImplemented",
  "services",
  "createView",
  "basePath",
  "extraViews",
  "throttleStore",
  "loginThrottle",
  "formats",
  "formatParameter",
  "validateReplies",
  "refuseUnknownQuery",
  "onUndeclared",
  "heartbeatSeconds",
  "proxies",
  "logger",
  "formatError",
  "mapError",
  "validationStatus",
  "uploads",
  "strictPermissions",
];

export function settle(api: Api & Support, options: AnyOptions): AppSettings {
  refuseUnknown(Object.keys(options), [...OPTION_NAMES, ...POLICY_NAMES], "createApp");
  const basePath = (options.basePath ?? api.basePath).replace(/\/$/, "");
  if (basePath && !basePath.startsWith("/")) throw new TypeError(`basePath must start with a slash: "/${basePath}".`);

  const { security = {} } = options;
  const authenticators = new Map(
    typeof security === "function"
      ? Object.keys(api.securitySchemes).map((name) => [name, security])
      : Object.entries(security).filter(([, authenticator]) => typeof authenticator === "function"),
  );
  return {
    ...api,
    basePath,
    options: options as AppSettings["options"],
    authenticators,
    throttleStore: options.throttleStore,
    warnings: new Set(),
    wire: mergeSettings(defaultWire(api, options), options),
  };
}

function refusePromises([name, check]: [string, FormatCheck]): [string, FormatCheck] {
  return [name, check && ((value) => notPromise(check(value), `A check of the format ${name}`))];
}

function defaultWire(api: Api & Support, options: AnyOptions): WireSettings {
  const { heartbeatSeconds = 15 } = options;
  // A timer takes what it cannot count for a millisecond.
  if (!(heartbeatSeconds >= 0 && heartbeatSeconds <= 86_400))
    throw new RangeError("heartbeatSeconds must be from 0 to 86400.");
  const validation = {
    formats: options.formats && new Map(Object.entries(options.formats).map(refusePromises)),
    maxFaults: DEFAULT_LIMITS.errors,
    reportUndeclared: options.onUndeclared && reportingOnce(options.onUndeclared),
    refusesUnknownQuery: options.refuseUnknownQuery,
  };
  return {
    limits: DEFAULT_LIMITS,
    requestValidation: { direction: "request", ...validation },
    replyValidation: options.validateReplies ? { direction: "reply", ...validation } : undefined,
    declaredHeaders: api.parameterSupport?.declaredHeaders,
    parsers: undefined,
    renderers: undefined,
    heartbeatSeconds,
    refuseUnknownQuery: options.refuseUnknownQuery ?? false,
    ownQueryNames: new Set([api.guard?.queryNames(api.securitySchemes) ?? [], options.formatParameter ?? []].flat()),
  };
}
