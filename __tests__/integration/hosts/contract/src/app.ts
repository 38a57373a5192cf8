import type { ServerSentEvent } from "@viewsmith/runtime";
import { type AppOptions, createApp } from "./api/index.ts";
import { EventsViewBase, type StreamEventsReply, type StreamEventsRequest } from "./api/views/events.ts";
import type * as Files from "./api/views/files.ts";
import { FilesViewBase } from "./api/views/files.ts";
import type * as Item from "./api/views/items-by-name.ts";
import { ItemsByNameViewBase } from "./api/views/items-by-name.ts";
import { type CreateItemReply, type CreateItemRequest, ItemsViewBase } from "./api/views/items.ts";
import { type ProbeReply, type ProbeRequest, ProbeViewBase } from "./api/views/probe.ts";
import { extraViews, pause, seen } from "./edges.ts";

class ItemsView extends ItemsViewBase {
  post({ body }: CreateItemRequest): CreateItemReply {
    return { status: 201, body, headers: { "set-cookie": ["a=1", "b=2; Expires=Wed, 21 Oct 2099 07:28:00 GMT"] } };
  }
}

class ItemView extends ItemsByNameViewBase {
  override etag(): string {
    return "one";
  }

  get({ params, query, cookies }: Item.GetItemRequest): Item.GetItemReply {
    const tags = [...(query.tag ?? []), ...(cookies.theme ? [cookies.theme] : [])];
    return { status: 200, body: { name: params.name, count: query.count, tags } };
  }

  delete(): Item.DeleteItemReply {
    return { status: 204 };
  }
}

class FilesView extends FilesViewBase {
  async put({ body, header }: Files.PutFileRequest): Promise<Files.PutFileReply> {
    const id = header("x-id") ?? "";
    let size = 0;
    try {
      for await (const piece of body ?? []) {
        size += piece.length;
        seen[id] = "reading";
      }
    } catch (error) {
      seen[id] = "refused";
      throw error;
    }
    seen[id] = "stored";
    return { status: 200, body: size };
  }

  post({ body }: Files.PostFileRequest): Files.PostFileReply {
    return { status: 200, body: body.file };
  }
}

class EventsView extends EventsViewBase {
  get({ query, signal }: StreamEventsRequest): StreamEventsReply {
    async function* events(): AsyncGenerator<ServerSentEvent> {
      try {
        do {
          yield { data: "tick" };
          await pause(query.then === "wait" ? 60_000 : 20, signal);
        } while (query.then === "repeat");
        if (query.then === "fail") throw new Error("the secret cause");
      } finally {
        seen[query.id] = signal.aborted ? "aborted" : "ended";
      }
    }
    return { status: 200, body: events() };
  }
}

class ProbeView extends ProbeViewBase {
  async get({ query, address, url, raw, signal }: ProbeRequest): Promise<ProbeReply> {
    if (query.fail) throw new Error("the secret cause");
    if (query.wait) await pause(query.wait, signal);
    const host = raw instanceof Request ? "web" : ((raw as { marker?: string }).marker ?? "node");
    return { status: 200, body: { address, url: url.href, host, seen } };
  }
}

export const options = {
  views: {
    "/items": ItemsView,
    "/items/{name}": ItemView,
    "/files": FilesView,
    "/events": EventsView,
    "/probe": ProbeView,
  },
  extraViews,
  heartbeatSeconds: 0.2,
  limits: { uploadBytes: 2_000_000 },
  security: { token: ({ credential }) => (credential === "secret" ? { user: "ann" } : undefined) },
  logger: { error: () => {} },
} satisfies AppOptions;

export const app = createApp(options);
