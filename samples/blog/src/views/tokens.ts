import { type CreateTokenReply, type CreateTokenRequest, TokensViewBase } from "../api/views/tokens.js";

export class TokensView extends TokensViewBase {
  override async post({ user }: CreateTokenRequest): Promise<CreateTokenReply> {
    const token = await this.services.accounts.issueToken(user.id);
    return { status: 201, body: token, headers: { "cache-control": "no-store" } };
  }
}
