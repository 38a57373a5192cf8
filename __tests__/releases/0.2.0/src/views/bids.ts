import { BidsViewBase, type StreamBidsReply, type StreamBidsRequest } from "../api/views/bids.js";

export class BidsView extends BidsViewBase {
  override get({ query }: StreamBidsRequest): StreamBidsReply {
    return { status: 200, body: bids(query.since) };
  }
}

async function* bids(at: Date) {
  yield { at, price: 1250, bidder: "eve" };
}
