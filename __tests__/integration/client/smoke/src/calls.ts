import * as api from "./client/index.js";

/** Makes a call of each kind, and tells what came of them. */
export async function calls(options: api.ClientOptions): Promise<string> {
  const client = api.createClient({ ...options, credentials: { token: () => "a", key: "a" } });
  const reply = await api.replaceUser(client, {
    params: { id: 9007199254740993n },
    query: { notify: ["a,b", "c"] },
    body: { name: "ada", password: "secret", seen: new Date("2026-01-02T03:00:00Z") },
  });
  const moved = await api.expectStatus(302, api.getUser(client, { params: { id: 2n } }));
  const photo = await api.addPhoto(client, { body: { caption: "é\n", file: new File(["png"], "a.png") } });

  async function* counts(): AsyncGenerator<number> {
    yield* [1, 2];
  }
  const items: unknown[] = [];
  for await (const count of (await api.double(client, { body: counts() })).body) items.push(count);
  for await (const { data } of api.followEvents(client, api.watch, {})) items.push([`${data.id}`, data.seen.getTime()]);

  const rewriting: api.ClientMiddleware = async (request, next) => {
    request.headers.set("x-detour", "1");
    const body = (await request.text()).replace("1", "4");
    return next(new Request(request.url, { method: request.method, headers: request.headers, body }));
  };
  const detoured = api.createClient({ ...options, credentials: { key: "a" }, middleware: [rewriting] });
  for await (const count of (await api.double(detoured, { body: [1] })).body) items.push(count);

  const stranger = api.createClient(options);
  return JSON.stringify({
    user: [
      `${reply.body.id}`,
      reply.body.name,
      reply.body.seen.getTime(),
      reply.body.password,
      reply.headers["x-version"] + 1,
    ],
    missing: (await api.getUser(client, { params: { id: 1n } })).status,
    moved: moved.headers.location,
    photo: await new Response(photo.body).text(),
    items,
    refused: await api.getUser(stranger, { params: { id: 1n } }).catch((error: api.ReplyError) => error.status),
  });
}

export async function misuses(client: api.Client): Promise<void> {
  // @ts-expect-error The id is a bigint.
  await api.getUser(client, { params: { id: "1" } });
  // @ts-expect-error The request is required.
  await api.getUser(client);
  // @ts-expect-error The id is readOnly.
  await api.replaceUser(client, { params: { id: 1n }, body: { id: 1n, name: "", seen: new Date() } });
  // @ts-expect-error The status is not declared.
  await api.expectStatus(200, api.getUser(client, { params: { id: 1n } }));
  // @ts-expect-error Only a 302 has the header.
  void (await api.getUser(client, { params: { id: 1n } })).headers.location;
  // @ts-expect-error There is no such scheme.
  api.createClient({ baseUrl: "", credentials: { tokn: "" } });
}
