import type { Reply, ReplyHeaders } from "../../http/reply.js";
import type { ValidationContext } from "../../validation/validator.js";
import { contentFor } from "../content-for.js";
import type { DeclaredReply, ReplyValue } from "../operation.js";
import { isData } from "./writable.js";

/** For an error's reply, which is sent even if it does not fit its response: what may go of its body and its headers. */
export function declaredPartOf(
  reply: { status: number; body?: unknown; headers?: ReplyHeaders | undefined; mediaType?: string | undefined },
  { content = [], headers }: DeclaredReply,
  context: ValidationContext,
): Reply {
  const filter = (value: unknown, rules: ReplyValue | undefined): unknown => {
    if (!rules?.validate || !isData(value)) return value;
    return rules.writer
      ? rules.writer.value(value, { context, isLenient: true })
      : (rules.send?.(value, context) ?? value);
  };
  const described = content.filter(({ validate, items }) => validate && !items);
  const given = Object.entries(reply.headers ?? {}).map(([name, value]) => [
    name,
    filter(
      value,
      headers?.find((header) => header.name === name.toLowerCase()),
    ),
  ]);
  return {
    ...reply,
    body: filter(reply.body, contentFor(described, reply.mediaType ?? "application/json") ?? described[0]),
    ...(headers && given.length > 0 && { headers: Object.fromEntries(given) as ReplyHeaders }),
  };
}
