/** What an encoder leaves out, and which forms need one. */
import type { SchemaContext } from "../../schema/context.js";
import type { Direction, Form, Reference } from "../../schema/form.js";
import { KINDS } from "../../schema/kinds.js";
import { childrenOf, descriptionsOf, reaching } from "../../schema/members.js";
import { memoise } from "../../schema/memoise.js";
import { listsProperties } from "../conversion/others.js";
import { hasRepresentations, prunes } from "../conversion/representation.js";
import { choicesOf, subjectOf } from "../conversion/subject.js";

export interface Rules {
  direction: Direction;
  /** The mark of what does not travel this way. */
  hides: "readOnly" | "writeOnly";
  /** Whether undeclared properties are left out. */
  prunes: boolean;
  /** Whether a definition's module exports its encoder for this direction. */
  isExported(id: string): boolean;
  /** Whether a form needs more than `encodeAny`. */
  describes(form: Form): boolean;
}

/** Without an option a server writes replies with `JSON.stringify`, and checks no types. */
export const encodesReplies = (context: SchemaContext): boolean => prunes(context) || Boolean(context.codecs?.size);

const rulesIn = memoise((context: SchemaContext): Record<Direction, Rules> => {
  const isClient = context.side === "client";
  const dropsFromRequests = isClient && prunes(context);
  const dropsSome = reaching(
    descriptionsOf,
    (form) => form.object.readOnly.size > 0 || (dropsFromRequests && listsProperties(form, context)),
  );
  return {
    reply: {
      direction: "reply",
      hides: "writeOnly",
      prunes: prunes(context),
      isExported: (id) => !isClient && (context.replied?.has(id) ?? true),
      describes: (form) =>
        form.kinds.length < KINDS.length ||
        form.codec !== undefined ||
        childrenOf(form).length + choicesOf(subjectOf(form)).length > 0,
    },
    // The server checks a request, so a client spends no bytes on types.
    request: {
      direction: "request",
      hides: "readOnly",
      prunes: dropsFromRequests,
      isExported: () => isClient,
      describes: (form) => hasRepresentations(form, context) || dropsSome(form),
    },
  };
});

export const rulesOf = (direction: Direction, context: SchemaContext): Rules => rulesIn(context)[direction];

/** That of a scalar is a call of the runtime, and is written in place. */
export function exportsEncoder({ id, target }: Pick<Reference, "id" | "target">, rules: Rules): boolean {
  const { intendedKinds } = target;
  return (
    rules.isExported(id) &&
    rules.describes(target) &&
    (intendedKinds.includes("object") || intendedKinds.includes("array"))
  );
}
