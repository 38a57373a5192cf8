import type { Awaitable } from "../http/awaitable.js";
import type { RenderedReply, Reply } from "../http/reply.js";
import type { PoliciesFor, REQUIRED, RequiredPoliciesFor } from "./policies.js";
import type { ViewRequest } from "./request.js";

type Step<Result = void> = (request: ViewRequest) => Awaitable<Result>;

export type ViewFactory = (Class: new () => ViewSteps, request: ViewRequest) => Awaitable<ViewSteps>;

/** What the layers below the class `View` ask of a view. The class says what each member means. */
export interface ViewSteps extends PoliciesFor {
  readonly request: ViewRequest;
  operationPolicies?: Readonly<Record<string, PoliciesFor>> | undefined;
  readonly [REQUIRED]?: ReadonlyMap<string, RequiredPoliciesFor> | undefined;
  disabledMethods?: readonly string[] | undefined;
  dispatch: Step<RenderedReply>;
  setup: Step;
  negotiate: Step;
  determineVersion: Step;
  authenticate: Step;
  checkPermissions: Step;
  checkThrottles: Step;
  readParameters: Step;
  readBody: Step;
  etag?: Step<string | undefined>;
  lastModified?: Step<Date | undefined>;
  checkPreconditions: Step<Reply | undefined>;
  handle: Step<Reply>;
  options?: Step<Reply>;
  answerOptions(request: ViewRequest): Reply;
  handleError(error: unknown, request: ViewRequest): Awaitable<Reply>;
  finalize(reply: RenderedReply, request: ViewRequest): Awaitable<Reply>;
}
