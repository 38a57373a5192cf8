/** Hand-written views for what goes wrong between a client and a view. */
import { afterReply, deadline, type Reply, View, type ViewRequest } from "@viewsmith/runtime";
import { compression } from "@viewsmith/runtime/compression";

/** By the id that a test chose, what a view has seen. */
export const seen: Record<string, string> = {};

const queryOf = ({ url }: ViewRequest, name: string): string => url.searchParams.get(name) ?? "";

/** A worker's timers stop when its client leaves, so only the signal can end a wait there. */
export function pause(time: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const wake = (): void => {
      signal?.removeEventListener("abort", wake);
      clearTimeout(timer);
      resolve();
    };
    signal?.addEventListener("abort", wake);
    const timer = setTimeout(wake, time);
  });
}

class DownloadView extends View {
  get(request: ViewRequest): Reply {
    const then = queryOf(request, "then");
    async function* parts(): AsyncGenerator<Uint8Array> {
      yield new TextEncoder().encode("part");
      await pause(Number(queryOf(request, "quiet") || 50), request.signal);
      if (then === "fail") throw new Error("the secret cause");
      if (then === "more") yield new TextEncoder().encode("rest");
    }
    const headers = { "content-length": queryOf(request, "length") || undefined };
    return { status: 200, body: parts(), mediaType: "application/octet-stream", headers };
  }
}

class AddressView extends View {
  async get(request: ViewRequest): Promise<Reply> {
    const id = queryOf(request, "id");
    seen[id] = "waiting";
    const noted = pause(Number(queryOf(request, "wait") || 60_000), request.signal).then(
      () => (seen[id] = String(request.address)),
    );
    // Without it, a worker is stopped when its client leaves.
    request.waitUntil(noted);
    await noted;
    return { status: 204 };
  }
}

class LaterView extends View {
  get(request: ViewRequest): Reply {
    const id = queryOf(request, "id");
    request.waitUntil(pause(100).then(() => (seen[id] = "done")));
    return { status: 202 };
  }
}

class LateView extends View {
  override middleware = [deadline({ seconds: 0.05 })];

  async get({ signal }: ViewRequest): Promise<Reply> {
    await pause(60_000, signal);
    return { status: 204 };
  }
}

class VideoView extends View {
  get(request: ViewRequest): Reply {
    afterReply(request, () => (seen["video"] = "sent"));
    return { status: 200, body: new Blob(["0123456789"], { type: "video/mp4" }) };
  }
}

class LetterView extends View {
  get(): Reply {
    return { status: 200, body: new Blob(["é"], { type: "text/plain" }) };
  }
}

class TextView extends View {
  override middleware = [compression()];

  get(request: ViewRequest): Reply {
    const text = "text ".repeat(1000);
    async function* thenWait(): AsyncGenerator<string> {
      yield text;
      await pause(60_000, request.signal);
    }
    return { status: 200, body: queryOf(request, "stream") ? thenWait() : text, mediaType: "text/plain" };
  }
}

class ProxyView extends View {
  async get(request: ViewRequest): Promise<Reply> {
    const fetched = await fetch(`http://127.0.0.1:${Number(queryOf(request, "port"))}/${queryOf(request, "coding")}`);
    return queryOf(request, "copy") ? new Response(fetched.body, fetched) : fetched;
  }
}

class PackedView extends View {
  async get(request: ViewRequest): Promise<Reply> {
    const stream = new Blob(["packed once"]).stream().pipeThrough(new CompressionStream("gzip"));
    const headers = { "content-encoding": "gzip", "content-type": "application/octet-stream" };
    const form = queryOf(request, "as");
    if (form === "stream") return { status: 200, headers, body: stream };
    const body = new Uint8Array(await new Response(stream).arrayBuffer());
    return form === "bytes" ? { status: 200, headers, body } : new Response(body, { headers });
  }
}

class HeadersView extends View {
  get(request: ViewRequest): Reply {
    return { status: 200, body: "sent", headers: { [queryOf(request, "name")]: queryOf(request, "value") } };
  }
}

export const extraViews = {
  "/v1/download": DownloadView,
  "/v1/address": AddressView,
  "/v1/later": LaterView,
  "/v1/late": LateView,
  "/v1/video": VideoView,
  "/v1/letter": LetterView,
  "/v1/text": TextView,
  "/v1/proxy": ProxyView,
  "/v1/packed": PackedView,
  "/v1/headers": HeadersView,
};
