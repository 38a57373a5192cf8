import { type DonateReply, type DonateRequest, MoneyViewBase } from "../api/views/money.js";

export class MoneyView extends MoneyViewBase {
  override donate({ body }: DonateRequest): DonateReply {
    return { status: 200, body: { cents: body.cents * 2n } };
  }
}
