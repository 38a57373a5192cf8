import { type AddUpWeightsReply, type AddUpWeightsRequest, WeightsViewBase } from "../api/views/weights.js";

export class WeightsView extends WeightsViewBase {
  override async post({ body }: AddUpWeightsRequest): Promise<AddUpWeightsReply> {
    const totals: number[] = [];
    for await (const weight of body) totals.push((totals.at(-1) ?? 0) + weight);
    return { status: 200, body: events(totals) };
  }
}

async function* events(totals: number[]) {
  for (const total of totals) yield { event: "total", data: { total } };
}
