import { reverse } from "@viewsmith/runtime";
import { LotsByLotIdViewBase } from "../api/views/lots-by-lot-id.js";
import { type AddLotReply, type AddLotRequest, LotsViewBase } from "../api/views/lots.js";
import type { Store } from "../app.js";

export class LotsView extends LotsViewBase {
  readonly #store: Store;

  constructor(store: Store) {
    super();
    this.#store = store;
  }

  override post(request: AddLotRequest): AddLotReply {
    const row = { id: 2n ** 60n + BigInt(this.#store.rows.length), seller: request.user.id, ...request.body };
    this.#store.rows.push(row);
    request.waitUntil(
      Promise.resolve().then(() => this.#store.log.push(`audit ${request.operation.extensions?.["x-audit"]}`)),
    );
    const location = reverse(request, LotsByLotIdViewBase.operations.getLot, { params: { lotId: row.id } });
    return { status: 201, body: row, headers: { location } };
  }
}
