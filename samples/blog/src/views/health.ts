import { type Reply, ServiceUnavailable, View } from "@viewsmith/runtime";
import type { AppTypes } from "../api/index.js";

/** For a load balancer, so it is not in the description, and is never throttled. */
export class HealthView extends View<AppTypes> {
  override throttles = [];

  async get(): Promise<Reply> {
    await this.services.database.query("select 1").catch((cause: unknown) => {
      throw new ServiceUnavailable("The database does not answer.", { cause });
    });
    return { status: 204 };
  }
}
