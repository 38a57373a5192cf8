import { Conflict, throttle } from "@viewsmith/runtime";
import { AccountsViewBase, type CreateAccountReply, type CreateAccountRequest } from "../api/views/accounts.js";

export class AccountsView extends AccountsViewBase {
  override throttles = [throttle({ limit: 20, seconds: 3600, by: "address" })];

  override async post({ body }: CreateAccountRequest): Promise<CreateAccountReply> {
    const account = await this.services.accounts.create(body.name, body.password);
    if (!account) throw new Conflict("That name is taken.");
    return { status: 201, body: account };
  }
}
