import { throttle } from "@viewsmith/runtime";
import {
  type ForgetReply,
  GreetingsByNameViewBase,
  type GreetReply,
  type GreetRequest,
} from "../api/views/greetings-by-name.js";

const slowly = throttle({ limit: 10, seconds: 60 });

export class GreetingsByNameView extends GreetingsByNameViewBase {
  // The guard that the template makes of `x-permissions` holds as well, even beside this empty list.
  override operationPolicies = { delete: { permissions: [], throttles: [slowly] } };

  /** GET /greetings/{name} */
  override async get({ params }: GreetRequest): Promise<GreetReply> {
    return { status: 200, body: { text: `Hello, ${params.name}` } };
  }

  /** DELETE /greetings/{name} */
  override async delete(): Promise<ForgetReply> {
    return { status: 204 };
  }
}
