import { throttle } from "@viewsmith/runtime";
import { type AddKeeperReply, type AddKeeperRequest, KeepersViewBase } from "../api/views/keepers.js";

export class KeepersView extends KeepersViewBase {
  override throttles = [throttle({ limit: 3, seconds: 600 })];

  override post({ body }: AddKeeperRequest): AddKeeperReply {
    const shifts: number = body.shifts;
    return { status: 200, body: { ...body, shifts } };
  }
}
