/** Attributes by OpenTelemetry's semantic conventions for HTTP servers. */
import type { Attributes } from "@opentelemetry/api";
import { exchangeOf } from "../exchange/exchange.js";
import type { ViewRequest } from "../exchange/request.js";

const KNOWN_METHODS = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS", "TRACE", "CONNECT", "QUERY"];

/** Only what has few values, whatever clients send: each combination is a time series. */
export function metricAttributes(request: ViewRequest): Attributes {
  const { method, operation } = request;
  const { chosen } = exchangeOf(request);
  const raw = request.raw as { httpVersion?: unknown; raw?: { httpVersion?: unknown } } | undefined;
  const version = raw?.httpVersion ?? raw?.raw?.httpVersion;
  return defined({
    "http.request.method": operation || KNOWN_METHODS.includes(method) ? method : "_OTHER",
    "http.route": chosen?.template,
    "url.scheme": urlOf(request)?.protocol === "https:" ? "https" : "http",
    "network.protocol.version": typeof version === "string" ? version.replace(/^([23])\.0$/, "$1") : undefined,
    "openapi.operation.id": operation?.id,
  });
}

export function spanAttributes(request: ViewRequest, shared: Attributes): Attributes {
  const { queryText, incoming } = exchangeOf(request);
  const url = urlOf(request);
  return defined({
    ...shared,
    "http.request.method_original": shared["http.request.method"] === "_OTHER" ? request.method : undefined,
    "url.path": request.mountPath + request.path,
    // Any value may be an API key or personal data.
    "url.query": queryText.replace(/=[^&]*/g, "=REDACTED") || undefined,
    "server.address": url?.hostname.replace(/^\[|\]$/g, ""),
    "server.port": url && Number(url.port || (url.protocol === "https:" ? 443 : 80)),
    "client.address": request.address,
    "network.peer.address": incoming.address(),
    "user_agent.original": request.header("user-agent"),
  });
}

export function spanName({ "http.request.method": method, "http.route": route }: Attributes): string {
  const verb = method === "_OTHER" ? "HTTP" : String(method);
  return route === undefined ? verb : `${verb} ${String(route)}`;
}

export function errorType(error: unknown, status: number): string {
  const name = (error as Error | undefined)?.name;
  if (typeof name === "string") return name;
  return status >= 500 ? String(status) : "_OTHER";
}

/** A bad Host makes no URL, and telemetry must not change the answer. */
function urlOf(request: ViewRequest): URL | undefined {
  try {
    return request.url;
  } catch {
    return undefined;
  }
}

function defined(attributes: Attributes): Attributes {
  return Object.fromEntries(Object.entries(attributes).filter(([, value]) => value !== undefined));
}
