/** The verdicts on values and requests. Nothing else in this folder decides what is valid. */
import type { Version } from "../diff/finding.js";
import { credentialsFor } from "../diff/proofs/call.js";
import type { ProofOptions } from "../diff/proofs/verdicts.js";
import type { Send } from "../diff/proofs/verify.js";
import type { Json } from "../load/document.js";
import type { Form } from "../schema/form.js";
import { branchOf, isJsonObject, membersOf, type Path } from "../values/parts.js";
import { Sampler } from "../values/sampler.js";
import type { Endpoint } from "./endpoints.js";
import type { Exchange } from "./exchange.js";
import { writeRequest } from "./write-request.js";

export interface Fault {
  path: Path;
  /** Follows the path, as in "/name is missing". It does not quote the value. */
  message: string;
}

export class Judge {
  readonly requests: Sampler;
  readonly replies: Sampler;
  readonly #version: Version;
  readonly #options: ProofOptions;
  readonly #apps = new Map<Endpoint, Send>();

  constructor(version: Version, { int64, undeclared }: ProofOptions) {
    this.requests = new Sampler(version.context, "request");
    this.replies = new Sampler(version.context, "reply");
    this.#version = version;
    this.#options = { int64, undeclared };
  }

  /** Whether the generated code lets the request through to a view. It is compiled only for operations that are asked about. */
  async accepts({ step, sent }: Exchange): Promise<boolean> {
    const { endpoint } = step;
    const standIns = credentialsFor(endpoint.model.source.security[0] ?? {}, this.#version);
    const request = (await writeRequest(
      step,
      sent,
      [...standIns, ...step.user.credentialsFor(endpoint)],
      this.#version,
    ))!;
    if (!this.#apps.has(endpoint)) {
      const { appFor } = await import("../diff/proofs/verify.js");
      const { description } = this.#version;
      const anyValues = { ...request, target: description.basePath + endpoint.path };
      this.#apps.set(endpoint, await appFor(description, [anyValues], this.#options));
    }
    // Another refusal, such as the 412 of an app that has no ETags, says nothing against the values.
    const status = await this.#apps.get(endpoint)!(request);
    return ![400, 404, 405, 415, 422].includes(status);
  }

  /** The first thing that is wrong with a value of a reply. */
  faultIn(form: Form, value: Json, path: Path = []): Fault | undefined {
    if (this.replies.isValid(form, value)) return undefined;
    const own = branchOf(form, value, this.replies).form;
    for (const member of membersOf(own, value, this.replies)) {
      const fault = member.form && this.faultIn(member.form, member.value, [...path, member.key]);
      if (fault) return fault;
    }
    for (const { name, required } of isJsonObject(value) ? own.object.properties.values() : []) {
      if (required && !Object.hasOwn(value as object, name) && !own.object.writeOnly.has(name))
        return { path: [...path, name], message: "is missing" };
    }
    if (form.kinds.length === 0) return { path, message: "is not allowed" };
    const rules = form.assertions.map((keyword) => {
      const rule = form.sources.findLast((source) => source[keyword] !== undefined)?.[keyword];
      const isShort = keyword === "type" || typeof rule !== "object";
      return isShort ? `${keyword}: ${String(rule)}` : keyword;
    });
    return {
      path,
      message: `does not meet its schema (${rules.filter((rule) => !rule.startsWith("$ref")).join(", ")})`,
    };
  }
}
