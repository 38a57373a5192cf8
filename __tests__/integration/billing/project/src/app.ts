import { around } from "@viewsmith/runtime";
import { type AppTypes, createApp } from "./api/index.js";
import type { ListPaymentsReply, ListPaymentsRequest, PayRequest } from "./api/views/payments.js";
import { options } from "./options.js";
import { pageOfPayments } from "./paging.js";
import { PaymentsView } from "./views/payments.js";
import { signedBy } from "./webhooks.js";

declare module "./api/index.js" {
  interface AppTypes {
    services: { charge(cents: number): Promise<boolean>; sendReceipt(id: number): void };
    user: { id: string };
    state: State;
  }
}

interface State {
  payer?: string | undefined;
}

export const SECRET = btoa("a secret of the tests");

/** The uses of `around` in this file are here to be compiled: none needs a cast. */
class Payments extends PaymentsView {
  override middleware = [around<AppTypes>(({ state, user }, next) => ((state.payer = user?.id), next()))];
  override operationPolicies = {
    post: { middleware: [around(({ state, user }: PayRequest, next) => ((state.payer = user.id), next()))] },
  };

  override async get({ query }: ListPaymentsRequest): Promise<ListPaymentsReply> {
    return { status: 200, body: await pageOfPayments(10, query.cursor) };
  }
}

export const createBilling = (services: AppTypes["services"]) =>
  createApp({
    ...options,
    middleware: [...options.middleware, around(({ state, user }, next) => ((state.payer = user?.id), next()))],
    views: { "/payments": Payments },
    services,
    security: {
      token: ({ credential }) => ({ user: { id: credential } }),
      signature: signedBy(SECRET, { id: "bank" }),
    },
  });
