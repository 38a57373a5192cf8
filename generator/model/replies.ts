import type { Component, Parameter, Response } from "../load/document.js";
import type { SchemaContext } from "../schema/context.js";
import { contentsOf } from "./contents.js";
import type { ReplyModel, ResponseModel, SharedHeader, SharedResponse } from "./model.js";
import { type Name, nameFrom, settleNames, sortedBy, withMarksSpelled } from "./settle-names.js";

/** RFC 9110 §6.4.1 and §15.3.6. */
const WITHOUT_CONTENT = /^(?:1..|204|205|304)$/;
/** The host sets these from the content. */
const FRAMING_HEADERS = new Set(["content-length", "transfer-encoding"]);

export const contentOf = ({ status, content }: Response): Response["content"] =>
  WITHOUT_CONTENT.test(status) ? [] : content;
export const headersOf = ({ headers }: Response): Parameter[] =>
  headers.filter(({ name }) => !FRAMING_HEADERS.has(name.toLowerCase()));

/** The replies of all operations, among which each response and header that the description names is one object. */
export class Replies {
  /** By file. */
  readonly headers: SharedHeader[];
  readonly responses: SharedResponse[];

  readonly #context: SchemaContext;
  readonly #headers: Map<Parameter, SharedHeader>;
  readonly #responses: Map<Response, SharedResponse>;

  constructor(all: readonly Response[], context: SchemaContext) {
    this.#context = context;
    this.#headers = share(
      all.flatMap(headersOf),
      "header",
      ({ name }) => name.toLowerCase(),
      (source, name) => ({ source, name, declaredName: source.component!.name }),
    );
    this.#responses = share(
      all.filter((response) => headersOf(response).length + contentOf(response).length > 0),
      "response",
      (response) =>
        contentOf(response)
          .map(({ declaredAs }) => declaredAs)
          .join(" ") || "empty",
      (source, name) => ({ ...this.#responseOf(source), name, declaredName: source.component!.name }),
    );
    this.headers = sortedBy(new Set(this.#headers.values()), ({ name }) => name.file);
    this.responses = sortedBy(new Set(this.#responses.values()), ({ name }) => name.file);
  }

  of(responses: readonly Response[]): ReplyModel[] {
    return sortedBy(responses, ({ status }) => status).map((source) => {
      const shared = this.#responses.get(source);
      const { headers, contents } = shared ?? this.#responseOf(source);
      return { source, status: source.status, headers, contents, shared };
    });
  }

  #responseOf(response: Response): ResponseModel {
    return {
      headers: headersOf(response).map((source) => ({
        source,
        name: source.name.toLowerCase(),
        shared: this.#headers.get(source),
      })),
      contents: contentsOf(contentOf(response), this.#context),
    };
  }
}

/**
 * Gives the uses of one component one result. `variantOf` tells apart uses that are not alike: a header under two
 * names, or a Swagger 2.0 response in operations that produce different media types.
 */
function share<Use extends { component?: Component }, Shared>(
  all: readonly Use[],
  kind: string,
  variantOf: (use: Use) => string,
  make: (use: Use, name: Name) => Shared,
): Map<Use, Shared> {
  const groups = new Map<string, Use[]>();
  for (const use of all) {
    if (!use.component) continue;
    const key = `${use.component.id} ${variantOf(use)}`;
    if (!groups.get(key)?.push(use)) groups.set(key, [use]);
  }
  const claims = Array.from(groups, ([key, uses]) => {
    const { name } = uses[0]!.component!;
    const fallback = (): Name => nameFrom(`${withMarksSpelled(name)} ${variantOf(uses[0]!)}`, kind);
    // Its exports end in the kind already.
    const stem = name.replace(new RegExp(`(?<=.)${kind}$`, "i"), "");
    return { owner: uses, key, wanted: nameFrom(stem, kind), fallback, rank: Number(stem !== name) };
  });
  return new Map(
    settleNames(claims).flatMap(({ owner: uses, name }) => {
      const shared = make(uses[0]!, name);
      return uses.map((use) => [use, shared] as const);
    }),
  );
}
