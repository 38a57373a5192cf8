/** The verdicts on values and requests. Nothing else in this folder decides what is valid. */
import type { Fault } from "#runtime/validation/validator";
import type { Version } from "../diff/finding.js";
import { credentialsFor } from "../diff/proofs/call.js";
import { appFor, type Send } from "../diff/proofs/verify.js";
import type { Json } from "../load/document.js";
import type { Form } from "../schema/form.js";
import { firstFault } from "../schema/verdict.js";
import { Sampler } from "../values/sampler.js";
import type { Exchange } from "./exchange.js";
import { writeRequest } from "./write-request.js";

export class Judge {
  readonly requests: Sampler;
  readonly replies: Sampler;
  readonly #version: Version;
  readonly #send: Send;

  constructor(version: Version) {
    this.requests = new Sampler(version.context, "request");
    this.replies = new Sampler(version.context, "reply");
    this.#version = version;
    this.#send = appFor(version);
  }

  /** Whether a generated server lets the request through to a view. */
  async accepts({ step, sent }: Exchange): Promise<boolean> {
    const { endpoint } = step;
    const standIns = credentialsFor(endpoint.model.source.security[0] ?? {}, this.#version);
    const request = (await writeRequest(
      step,
      sent,
      [...standIns, ...step.user.credentialsFor(endpoint)],
      this.#version,
    ))!;
    // Another refusal, such as the 412 of an app that has no ETags, says nothing against the values.
    const status = await this.#send(request);
    return ![400, 404, 405, 415, 422].includes(status);
  }

  /** The first thing that is wrong with a value of a reply. Its message does not quote the value. */
  faultIn(form: Form, value: Json): Fault | undefined {
    return firstFault(form, value, "reply");
  }
}
