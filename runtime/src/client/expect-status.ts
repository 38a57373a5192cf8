import { detailOf, ReplyError } from "./reply-error.js";

type WithStatus<Reply, Status> = Reply extends { status: infer Own } ? (Status extends Own ? Reply : never) : never;

/**
 * The reply if it has this status, or one of these. Otherwise it rejects with a `ReplyError`.
 *
 * @example const { body } = await expectStatus(200, getOrder(client, { params: { orderId: 1 } }));
 */
export async function expectStatus<
  Reply extends { status: number; body: unknown; response: Response },
  const Status extends Reply["status"],
>(status: Status | readonly Status[], pending: Reply | Promise<Reply>): Promise<WithStatus<Reply, Status>> {
  const reply = await pending;
  const wanted: number[] = [status].flat() as number[];
  if (wanted.includes(reply.status)) return reply as WithStatus<Reply, Status>;
  const message = `The reply has the status ${reply.status}, not ${wanted.join(" or ")}${detailOf(reply.body)}`;
  throw new ReplyError(message, "status", reply.response, reply.body);
}
