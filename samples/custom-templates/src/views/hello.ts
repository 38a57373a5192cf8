import { HelloViewBase, type SayHelloReply, type SayHelloRequest } from "../api/views/hello.js";

export class HelloView extends HelloViewBase {
  /** GET /hello */
  override async get(_request: SayHelloRequest): Promise<SayHelloReply> {
    return { status: 200, body: { text: "Hello, world" } };
  }
}
