import type { Exchange } from "../exchange/exchange.js";
import type { Reply } from "../http/reply.js";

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
  const describe = view!.describeOptions ?? request.app.options.describeOptions;
  return { status: 200, headers, body: describe?.(operations) };
}
