import { type RenderedReply, View } from "@viewsmith/runtime";

export abstract class ShelterView<Types> extends View<Types> {
  override finalize(reply: RenderedReply): RenderedReply {
    reply.headers["cache-control"] ??= "no-store";
    return reply;
  }
}
