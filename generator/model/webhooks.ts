/** Webhooks and callbacks are requests that the API sends, so they get types and validators but no routes. */
import { pascalCase } from "../code/identifiers.js";
import type { Operation, PathItem } from "../load/document.js";
import type { SchemaContext } from "../schema/context.js";
import { contentsOf, payloadsOf } from "./contents.js";
import type { WebhookModel } from "./model.js";
import { compareMethods, type NamedOperation } from "./operation-names.js";
import { type Claim, nameFrom, settleNames, sortedBy, withMarksSpelled } from "./settle-names.js";

type Webhook = Pick<WebhookModel, "items" | "callbackOf">;

export function webhooksOf(
  webhooks: readonly PathItem[],
  operations: readonly NamedOperation[],
  context: SchemaContext,
): WebhookModel[] {
  const claims = [
    ...claimsOf(webhooks, [], undefined, []),
    ...operations.flatMap(({ source, id, name }) => claimsOf(source.callbacks, [name.pascal], id, [source])),
  ];
  const modules = settleNames(claims).map(({ owner, name, lostTo }) => {
    if (lostTo) {
      const [own, other] = [owner, lostTo].map(({ items }) => JSON.stringify(items[0]!.path));
      context.reporter.warn({
        code: "name-collision",
        message: `The name of the webhook or callback ${own} collides with that of ${other}, so it is ${name.pascal}`,
        hint: "Give it a name that differs in more than letter case and punctuation.",
        node: owner.items[0]!,
        related: { node: lostTo.items[0]! },
      });
    }
    return { ...owner, name, payloads: payloadsIn(owner.items, context) };
  });
  return sortedBy(modules, ({ name }) => name.file);
}

/** `owners` are the names of what they are callbacks of; `above` are those operations, as callbacks may form a loop. */
function claimsOf(
  all: readonly PathItem[],
  owners: readonly string[],
  callbackOf: string | undefined,
  above: readonly Operation[],
): Claim<Webhook>[] {
  const byName = new Map<string, PathItem[]>();
  for (const item of all) byName.set(item.path, [...(byName.get(item.path) ?? []), item]);
  return [...byName].flatMap(([declaredName, items]) => {
    const words = [...owners, declaredName];
    const operations = items.flatMap((item) => item.operations).filter((operation) => !above.includes(operation));
    const callbacks = operations.flatMap((operation) => operation.callbacks);
    const nested = claimsOf(callbacks, words, callbackOf ?? declaredName, [...above, ...operations]);
    if (!operations.some(({ requestBody }) => requestBody)) return nested;
    const claim = {
      owner: { items, callbackOf },
      key: JSON.stringify([callbackOf, words]),
      wanted: nameFrom(words.join(" "), "webhook"),
      fallback: () => nameFrom(withMarksSpelled(words.join(" ")), "webhook"),
      rank: owners.length,
    };
    return [claim, ...nested];
  });
}

function payloadsIn(items: readonly PathItem[], context: SchemaContext): WebhookModel["payloads"] {
  const operations = items
    .flatMap((item) => item.operations)
    .filter(({ requestBody }) => requestBody)
    .sort((first, second) => compareMethods(first.method, second.method));
  return operations.flatMap((operation) => {
    const method = operations.length > 1 ? pascalCase(operation.method.toLowerCase()) : "";
    const contents = contentsOf(operation.requestBody!.content, context, (kind) => kind === "binary");
    return payloadsOf(contents).map((payload) => ({ ...payload, word: method + payload.word, operation }));
  });
}
