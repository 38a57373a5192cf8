import { calls } from "./calls.js";

export default {
  fetch: async (request: Request) => new Response(await calls({ baseUrl: await request.text() }).catch(String)),
};
