import { GreetingsByNameViewBase, type GreetReply, type GreetRequest } from "../api/views/greetings-by-name.js";

export class GreetingsByNameView extends GreetingsByNameViewBase {
  /** GET /greetings/{name} */
  override async get({ params }: GreetRequest): Promise<GreetReply> {
    return { status: 200, body: { text: `Hello, ${params.name}` } };
  }
}
