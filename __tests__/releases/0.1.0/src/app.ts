import {
  cors,
  describeOperations,
  type Middleware,
  RedirectView,
  type Reply,
  throttleLogins,
  trustProxies,
  versionFrom,
  View,
} from "@viewsmith/runtime";
import { type AppOptions, type AppTypes, createApp } from "./api/index.js";
import type { Pet } from "./api/schemas/index.js";
import { views } from "./views/index.js";

declare module "./api/index.js" {
  interface AppTypes {
    services: { pets: Map<number, Pet> };
    user: { id: string };
    state: { mark: string };
  }
}

const stamp: Middleware<AppTypes> = async (request, next) => {
  request.state.mark = request.operation?.id ?? "none";
  const reply = await next();
  reply.headers["x-operation"] = request.state.mark;
  return reply;
};

class HealthView extends View<AppTypes> {
  get(): Reply {
    return { status: 200, body: { pets: this.services.pets.size } };
  }
}

export function optionsOf() {
  return {
    views: { ...views, "/weights": () => import("./views/weights.js").then(({ WeightsView }) => WeightsView) },
    services: { pets: new Map<number, Pet>() },
    security: {
      token: ({ credential }) => ({ user: { id: credential }, scopes: credential === "reader" ? [] : ["write"] }),
      key: ({ credential }) => (credential === "secret" ? { user: { id: "robot" } } : undefined),
      password: ({ credential }) => (credential.password === "pw" ? { user: { id: credential.username } } : undefined),
    },
    middleware: [cors({ origins: ["https://app.example.com"] }), stamp],
    extraViews: { "/health": HealthView, "/animals/{id}": RedirectView.asView({ url: "/v1/pets/{id}", status: 308 }) },
    versioning: versionFrom("header", { name: "Api-Version", default: "1", allowed: ["1"] }),
    describeOptions: describeOperations,
    loginThrottle: throttleLogins({ limit: 5, seconds: 600 }),
    proxies: trustProxies(1),
    limits: { bodyBytes: 10_000 },
  } satisfies AppOptions;
}

export const app = createApp(optionsOf());
