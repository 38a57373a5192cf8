import { loadObject, type Permission } from "@viewsmith/runtime";
import type { AppTypes } from "../api/index.js";
import { type GetLotReply, type GetLotRequest, LotsByLotIdViewBase } from "../api/views/lots-by-lot-id.js";

const isSeller: Permission<AppTypes, { seller: string }> = {
  hasPermission: () => true,
  hasObjectPermission: ({ user }, _view, { seller }) => seller === user?.id,
};

export class LotsByLotIdView extends LotsByLotIdViewBase {
  override permissions = [isSeller];
  readonly lot = loadObject(this, ({ params }: GetLotRequest) =>
    this.services.rows.find(({ id }) => id === params.lotId),
  );

  override get(): GetLotReply {
    return { status: 200, body: this.lot() };
  }
}
