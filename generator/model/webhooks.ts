/** Webhooks and callbacks are requests that the API sends, so they get types and validators but no routes. */
import { type Code, code } from "../code/code.js";
import { pascalCase } from "../code/identifiers.js";
import { type DefinitionNames, ModuleScope } from "../code/module-scope.js";
import type { Content, Operation, PathItem } from "../load/document.js";
import type { SchemaContext } from "../schema/context.js";
import { validatorFor } from "../schema/functions.js";
import { typeFor } from "../schema/types.js";
import { buildEach } from "./bodies.js";
import { itemSchemaOf, kindOf } from "./media.js";
import type { PayloadContext, WebhookContext } from "./model.js";
import { moduleOf, type Place } from "./module.js";
import { compareMethods, type NamedOperation } from "./operation-names.js";
import { type Claim, type Name, nameFrom, settleNames, sortedBy, withMarksSpelled } from "./settle-names.js";

interface Webhook {
  /** A callback has one for each of its URLs. */
  items: PathItem[];
  callbackOf: string | undefined;
}

export function buildWebhooks(
  webhooks: readonly PathItem[],
  operations: readonly NamedOperation[],
  names: ReadonlyMap<string, DefinitionNames>,
  context: SchemaContext,
): WebhookContext[] {
  const claims = [
    ...claimsOf(webhooks, [], undefined, []),
    ...operations.flatMap(({ source, id, name }) => claimsOf(source.callbacks, [name.pascal], id, [source])),
  ];
  const modules = settleNames(claims).map(({ owner, name, lostTo }) => {
    if (lostTo) {
      const [own, rival] = [owner, lostTo].map(({ items }) => JSON.stringify(items[0]!.path));
      context.reporter.warn({
        code: "name-collision",
        message: `The name of the webhook or callback ${own} collides with that of ${rival}, so it is ${name.pascal}`,
        hint: "Give it a name that differs in more than letter case and punctuation.",
        node: owner.items[0]!,
      });
    }
    return buildWebhook(owner, name, { scope: new ModuleScope(names, []), context });
  });
  return sortedBy(modules, ({ file }) => file);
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

function buildWebhook({ items, callbackOf }: Webhook, name: Name, place: Place): WebhookContext {
  const operations = items
    .flatMap((item) => item.operations)
    .filter(({ requestBody }) => requestBody)
    .sort((first, second) => compareMethods(first.method, second.method));
  // Every exported name is taken before an import can be.
  const builders = operations.flatMap((operation) => {
    const owner = name.pascal + (operations.length > 1 ? pascalCase(operation.method.toLowerCase()) : "");
    const built = buildEach(
      operation.requestBody!.content,
      (content) => kindOf(content, place.context) === "binary",
      (content, word) => claimPayload(operation, content, `${owner}${word}Payload`, place),
    );
    return [...new Set(built.map((each) => each.built))];
  });
  return {
    name: name.pascal,
    declaredName: items[0]!.path,
    callbackOf: callbackOf ?? null,
    payloads: builders.map((build) => build()),
    extensions: items[0]!.extensions,
    ...moduleOf(place.scope, name.file, "../schemas"),
  };
}

function claimPayload(
  operation: Operation,
  content: Content,
  wanted: string,
  { scope, context }: Place,
): () => PayloadContext {
  const name = scope.claim(wanted).toString();
  const validator = scope.claim(`validate${name}`).toString();
  const [faults, validationContext] = [scope.runtimeType("Faults"), scope.runtimeType("ValidationContext")];
  return () => {
    const kind = kindOf(content, context);
    const isStream = kind === "lines" || kind === "events";
    const schema = kind === "binary" ? true : isStream ? itemSchemaOf(content, context) : (content.schema ?? true);
    const check = validatorFor(schema, `${name}Value`, scope, context);
    return {
      method: operation.method,
      mediaType: content.mediaType,
      name,
      validator,
      type: kind === "binary" ? scope.runtimeType("BinaryBody") : typeFor(schema, "reply", scope, context),
      signature: check
        ? code`(value: unknown, context: ${validationContext} = ${outgoing(scope, validationContext)}): ${faults}`
        : code`(_value: unknown, _context?: ${validationContext}): ${faults}`,
      check: check ? code`${check}(value, context)` : code`undefined`,
      summary: operation.summary ?? null,
      description: operation.description ?? null,
      deprecated: operation.deprecated,
      extensions: operation.extensions,
    };
  };
}

/** A payload leaves the API as a reply does: it has its `readOnly` properties, and not its `writeOnly` ones. */
function outgoing(scope: ModuleScope, type: Code): Code {
  return scope.once(outgoing, () => {
    const constant = scope.claim("outgoing");
    scope.constants.push(code`const ${constant}: ${type} = { direction: "reply", formats: undefined, maxFaults: 50 };`);
    return constant;
  });
}
