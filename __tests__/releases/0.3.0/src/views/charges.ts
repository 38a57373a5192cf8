import {
  type AddChargeReply,
  type AddChargeRequest,
  ChargesViewBase,
  type ListChargesReply,
  type ListChargesRequest,
} from "../api/views/charges.js";
import { db, log, rows } from "../store.js";

export class ChargesView extends ChargesViewBase {
  override get({ query }: ListChargesRequest): ListChargesReply {
    return { status: 200, body: rows.filter(({ at }) => at >= (query.at?.gte ?? at)) };
  }

  override post({ body }: AddChargeRequest): AddChargeReply {
    if (body.note === "again") throw new RangeError("duplicate");
    const row = { note: null, ...body, id: rows.length + 1, at: new Date(0), tenant: "north" };
    rows.push(row);
    db.afterCommit(() => void log.push("mail"));
    return { status: 201, body: row };
  }
}
