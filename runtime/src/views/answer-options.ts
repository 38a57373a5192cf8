import type { Operation } from "../operation.js";
import type { Reply } from "../reply.js";
import type { Exchange } from "./exchange.js";

export function answerOptions(request: Exchange): Reply {
  const { allowedMethods, routes, view } = request;
  const operations = allowedMethods.flatMap((method) =>
    routes.flatMap((route) => {
      const operation = route.endpoints.get(method)?.operation;
      return operation?.method === method ? [operation] : [];
    }),
  );
  const patch = operations.find(({ method }) => method === "PATCH");
  const headers = {
    allow: allowedMethods.join(", "),
    // RFC 5789 §3.1
    "accept-patch": patch?.body?.content.map(({ mediaType }) => mediaType).join(", "),
  };
  if (!(view!.describeOptions ?? request.app.options.describeOptions)) {
    return { status: 200, headers: { ...headers, "content-length": 0 } };
  }
  return { status: 200, headers, body: { path: request.route, allowedMethods, operations: operations.map(describe) } };
}

function describe({ id, method, summary, deprecated, security, parameters, body, replies }: Operation): object {
  return {
    operationId: id,
    method,
    summary,
    deprecated,
    security,
    parameters: parameters?.map((parameter) => ({
      name: parameter.name,
      in: parameter.in,
      required: parameter.required ?? parameter.in === "path",
    })),
    accepts: body?.content.map(({ mediaType, fields }) => ({ mediaType, fields })),
    replies: Object.fromEntries(
      Object.entries(replies).map(([status, { content = [] }]) => [status, content.map(({ mediaType }) => mediaType)]),
    ),
  };
}
