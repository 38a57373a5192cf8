import { createApp } from "./api/index.js";
import * as counts from "./api/views/counts.js";
import * as photos from "./api/views/photos.js";
import * as users from "./api/views/users-by-id.js";

class UserView extends users.UsersByIdViewBase {
  override get = ({ params }: users.GetUserRequest): users.GetUserReply =>
    params.id === 1n ? { status: 404 } : { status: 302, headers: { location: "/v1/users/1" } };
  override put = ({ params, query, body }: users.ReplaceUserRequest): users.ReplaceUserReply => ({
    status: 200,
    headers: { "x-version": 2 },
    body: { ...body, id: params.id, name: JSON.stringify(query.notify) },
  });
}

class PhotosView extends photos.PhotosViewBase {
  override post = ({ body }: photos.AddPhotoRequest): photos.AddPhotoReply => ({
    status: 200,
    body: new Blob([body.caption, body.file.name, body.file]),
  });
}

async function* each<Item>(items: Item[]): AsyncGenerator<Item> {
  yield* items;
}

class CountsView extends counts.CountsViewBase {
  override async post({ body }: counts.DoubleRequest): Promise<counts.DoubleReply> {
    const doubled: number[] = [];
    for await (const count of body) doubled.push(count * 2);
    return { status: 200, body: each(doubled) };
  }

  override get(request: counts.WatchRequest): counts.WatchReply {
    const id = BigInt(request.header("last-event-id") ?? 0) + 1n;
    if (id > 2n) return { status: 204 };
    return { status: 200, body: each([{ id: `${id}`, retry: 1, data: { id, name: "ada", seen: new Date(0) } }]) };
  }
}

const admit = ({ credential }: { credential: string }) => (credential === "a" ? { user: "ada" } : undefined);

export const app = createApp({
  views: { "/users/{id}": UserView, "/photos": PhotosView, "/counts": CountsView },
  middleware: [
    (request, next) =>
      request.header("x-detour") && !request.url.search
        ? new Response(null, { status: 307, headers: { location: `${request.path}?again` } })
        : next(),
  ],
  security: { token: admit, key: admit },
});
