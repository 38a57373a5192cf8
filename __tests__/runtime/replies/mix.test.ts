import { gunzipSync } from "node:zlib";
import { mixApp } from "../../support/check-mix.js";
import { type Outcome, type Plan, planHeaders } from "../../support/reply-mix.js";

test("through app.fetch, no failure passes for success or goes unhandled, and every stream is closed", async () => {
  const { app, expectSound } = await mixApp();
  await expectSound(async (plan: Plan): Promise<Outcome> => {
    const { method, leaves } = plan;
    const client = new AbortController();
    const init = {
      method,
      headers: planHeaders(plan),
      body: method === "POST" ? "unread" : null,
      signal: client.signal,
    };
    const request = new Request("http://localhost/mix", init);
    const answering: Promise<Response> = app.fetch(request);
    if (leaves === "before the reply") client.abort();
    const response = await answering;
    const { status, headers, body } = response;
    if (leaves === "after a chunk") {
      const reader = body?.getReader();
      await reader
        ?.read()
        .then(() => reader.cancel())
        .catch(() => {});
    }
    // A Request follows its signal only for as long as someone holds it.
    if (leaves !== "never") return { status: request.signal.aborted ? undefined : status, text: undefined };
    const bytes = await response.arrayBuffer().then(
      (all) => Buffer.from(all),
      () => undefined,
    );
    return { status, text: (bytes?.length && headers.has("content-encoding") ? gunzipSync(bytes) : bytes)?.toString() };
  }, 400);
});
