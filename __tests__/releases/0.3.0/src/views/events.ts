import { EventsViewBase, type FollowReply } from "../api/views/events.js";
import { rows } from "../store.js";

export class EventsView extends EventsViewBase {
  override get(): FollowReply {
    async function* events() {
      for (const data of rows) yield { event: "id" as const, data };
    }
    return { status: 200, body: events() };
  }
}
