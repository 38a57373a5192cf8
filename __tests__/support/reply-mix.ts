/**
 * Replies of every kind, crossed with all that can befall one. A request says in a header what the app is to do, so the
 * property tests and the load run can share one app and one judge.
 */
import { createReadStream, openAsBlob, readFileSync } from "node:fs";
import { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { Conflict, type Middleware, RenderedReply, type Reply, type View, type ViewRequest } from "@viewsmith/runtime";
import { compression } from "@viewsmith/runtime/compression";
import fc from "fast-check";

const STREAMS = [
  "generator",
  "iterator",
  "node",
  "web",
  "response",
  "rendered",
  "multipart",
  "lines",
  "events",
  "csv",
] as const;

const CHOICES = {
  body: [...STREAMS, "text", "blob", "file blob", "file", "missing file"],
  source: ["ends", "ends", "ends", "fails at once", "fails unread", "fails midway", "falls quiet", "fails to close"],
  method: ["GET", "GET", "HEAD", "POST"],
  middleware: [
    "none",
    "slow",
    "wraps",
    "compresses",
    "replaces",
    "replaces with a stream",
    "peeks",
    "does not wait",
    "throws",
  ],
  fault: [
    "none",
    "none",
    "none",
    "none",
    "setup",
    "handler",
    "header",
    "finalize",
    "late header",
    "204",
    "304",
    "error with a body",
  ],
  leaves: ["never", "never", "before the reply", "after a chunk"],
} as const;

export type Plan = { [Name in keyof typeof CHOICES]: (typeof CHOICES)[Name][number] };

/** No client waits for the end of a stream that has none. */
export const plans: fc.Arbitrary<Plan> = fc
  .record(Object.fromEntries(Object.entries(CHOICES).map(([name, all]) => [name, fc.constantFrom<string>(...all)])))
  .map(
    (plan) =>
      (plan["source"] === "falls quiet" && plan["leaves"] === "never"
        ? { ...plan, leaves: "after a chunk" }
        : plan) as Plan,
  );

export const samplePlans = (count: number): Plan[] => fc.sample(plans, { numRuns: count, seed: 11 });

const content = (mediaType: string, more: object = {}): object => ({ description: "", content: { [mediaType]: more } });
const responses = {
  200: content("application/octet-stream"),
  201: content("multipart/form-data", {
    schema: { type: "object", properties: { file: { type: "string", format: "binary" } } },
  }),
  202: content("application/jsonl", { itemSchema: { type: "string" } }),
  203: content("text/event-stream", { itemSchema: { type: "object", properties: { data: { type: "string" } } } }),
  207: content("text/csv"),
};
const STATUSES: Partial<Record<Plan["body"], number>> = { multipart: 201, lines: 202, events: 203, csv: 207 };

export const MIX_PATH = {
  get: { operationId: "getMix", responses },
  post: { operationId: "postMix", requestBody: { content: { "application/octet-stream": {} } }, responses },
};

const ITEMS = ["first", "second", "last"];
const planned = (): Error => new Error("planned");
/** What the app may log. */
export const EXPECTED_ERRORS =
  /planned|ENOENT|cannot be read after the reply|holds a line break|invalid (header value|character)/i;

export const planHeaders = (plan: Plan): Record<string, string> => ({
  "x-plan": JSON.stringify(plan),
  "accept-encoding": "gzip",
  ...(plan.method === "POST" && { "content-type": "application/octet-stream" }),
});
const planOf = (request: ViewRequest): Plan => JSON.parse(request.header("x-plan")!);

export interface Mix {
  view: typeof View;
  /** The kinds of the sources that are not closed, and of the requests that are still in the view. */
  open: Set<{ kind: string }>;
}

/** `Base` is the generated class for `MIX_PATH`, and `file` a small file of text. */
export function createMix(Base: typeof View, file: string): Mix {
  const open: Mix["open"] = new Set();
  const opened = (kind: string): (() => void) => {
    const entry = { kind };
    open.add(entry);
    return () => void open.delete(entry);
  };

  /** Gives undefined at the end. */
  async function itemAt(index: number, { body, source }: Plan, signal?: AbortSignal): Promise<unknown> {
    if (source === "fails at once" || source === "fails unread") throw planned();
    if (index === 1 && source === "falls quiet")
      await (signal ? sleep(1e6, undefined, { signal }) : new Promise(() => {}));
    if (index === 1) await sleep(1);
    if (index === 1 && source === "fails midway") throw planned();
    return body === "events" && index < ITEMS.length ? { data: ITEMS[index] } : ITEMS[index];
  }

  async function* generator(plan: Plan, signal: AbortSignal): AsyncGenerator<unknown> {
    const close = opened("generator");
    try {
      for (let index = 0, item; (item = await itemAt(index, plan, signal)); index++) yield item;
    } finally {
      close();
    }
  }

  function iterator(plan: Plan): AsyncIterable<unknown> {
    const close = opened("iterator");
    let index = 0;
    const next = async (): Promise<IteratorResult<unknown>> => {
      const value = await itemAt(index++, plan);
      if (!value) close();
      return { done: !value, value };
    };
    const end = async (): Promise<IteratorResult<unknown>> => {
      close();
      if (plan.source === "fails to close") throw planned();
      return { done: true, value: undefined };
    };
    return { [Symbol.asyncIterator]: () => ({ next, return: end }) };
  }

  function node(plan: Plan): Readable {
    let index = 0;
    const stream: Readable = new Readable({
      read: () =>
        void itemAt(index++, plan).then(
          (item) => stream.push(item ?? null),
          (error) => stream.destroy(error),
        ),
      destroy: (error, done) => done(plan.source === "fails to close" && !stream.readableEnded ? planned() : error),
    });
    if (plan.source === "fails unread") stream.destroy(planned());
    return stream.on("close", opened("node"));
  }

  function web(plan: Plan): ReadableStream<Uint8Array> {
    const close = opened("web");
    let index = 0;
    return new ReadableStream({
      async pull(controller) {
        const item = await itemAt(index++, plan).catch((error) => (close(), Promise.reject(error)));
        if (item) return controller.enqueue(Buffer.from(item as string));
        close();
        controller.close();
      },
      cancel: () => (close(), plan.source === "fails to close" ? Promise.reject(planned()) : undefined),
    });
  }

  function bodyOf(plan: Plan, signal: AbortSignal, fileBlob: Blob): unknown {
    const read = (path: string): Readable => createReadStream(path).on("close", opened("file"));
    const bodies: Record<Plan["body"], () => unknown> = {
      generator: () => generator(plan, signal),
      iterator: () => iterator(plan),
      node: () => node(plan),
      web: () => web(plan),
      response: () => web(plan),
      rendered: () => node(plan),
      multipart: () => ({ before: web({ ...plan, source: "ends" }), file: node(plan) }),
      lines: () => iterator(plan),
      events: () => generator(plan, signal),
      csv: () => node(plan),
      text: () => ITEMS.join(""),
      blob: () => new Blob(ITEMS),
      "file blob": () => fileBlob,
      file: () => read(file),
      "missing file": () => read(`${file}.missing`),
    };
    return bodies[plan.body]();
  }

  const other = (plan: Plan, status: number): Reply => ({
    status,
    body: node({ ...plan, body: "node", source: "ends" }),
  });
  const layers: Record<Plan["middleware"], Middleware> = {
    none: (_request, next) => next(),
    slow: async (_request, next) => sleep(3, await next()),
    async wraps(_request, next) {
      const reply = await next();
      const { body } = reply;
      if (typeof body !== "object" || !(Symbol.asyncIterator in body)) return reply;
      reply.body = (async function* () {
        yield* body;
      })();
      return reply;
    },
    compresses: compression({ minBytes: 0, mediaTypes: /./ }),
    replaces: async (_request, next) => (await next(), { status: 410, body: "gone" }),
    "replaces with a stream": async (request, next) => (await next(), other(planOf(request), 410)),
    async peeks(_request, next) {
      const { body } = await next();
      if (typeof body === "object" && Symbol.asyncIterator in body) await body[Symbol.asyncIterator]().next();
      return { status: 410 };
    },
    "does not wait": (_request, next) => (void sleep(1).then(next).finally(opened("request")), { status: 410 }),
    throws: async (_request, next) => (await next(), Promise.reject(planned())),
  };

  class MixView extends Base {
    fileBlob!: Blob;
    override middleware: Middleware[] = [
      async (request, next) => {
        const plan = planOf(request);
        const reply = await Promise.resolve(layers[plan.middleware](request, next)).finally(opened("request"));
        if (plan.fault === "late header" && reply instanceof RenderedReply) reply.headers["x-late"] = "a\nb";
        return reply;
      },
    ];

    /** The mix has no choice of types. */
    override negotiate(): void {}

    override async setup(request: ViewRequest): Promise<void> {
      const { body, fault, leaves } = planOf(request);
      if (leaves === "before the reply") await sleep(5);
      if (fault === "setup") throw planned();
      if (body === "file blob") this.fileBlob = await openAsBlob(file);
    }

    get(request: ViewRequest): Reply {
      const plan = planOf(request);
      const { fault } = plan;
      if (fault === "handler") throw planned();
      if (fault === "error with a body") throw new Conflict();
      const status = Number(fault) || (STATUSES[plan.body] ?? 200);
      const body = bodyOf(plan, request.signal, this.fileBlob);
      // The constructor refuses content for 204 and 304, and a bad header.
      if (plan.body === "response") return new Response(body as ReadableStream);
      const headers = { "x-early": fault === "header" ? "a\nb" : "a" };
      return plan.body === "rendered"
        ? new RenderedReply(status, headers, body as Readable)
        : { status, headers, body };
    }

    post(request: ViewRequest): Reply {
      return this.get(request);
    }

    override handleError(error: unknown, request: ViewRequest): ReturnType<View["handleError"]> {
      return error instanceof Conflict ? other(planOf(request), 409) : super.handleError(error, request);
    }

    override async finalize(reply: RenderedReply, request: ViewRequest): Promise<Reply> {
      if (planOf(request).fault === "finalize") throw await sleep(1, planned());
      return reply;
    }
  }
  return { view: MixView as typeof View, open };
}

/** What a client saw. `text` is unpacked, and undefined unless the content came to its end. */
export interface Outcome {
  status: number | undefined;
  text: string | undefined;
}

/** What is wrong with the outcome for a client that stayed, if anything. */
export function judge(plan: Plan, { status = 0, text }: Outcome, file: string): string | undefined {
  const { body, method, middleware } = plan;
  const fault = body === "response" && /^(header|\d+)$/.test(plan.fault) ? "none" : plan.fault;
  const isPassedOn = /^(none|slow|wraps|compresses)$/.test(middleware);
  const breaks =
    body === "missing file" || (STREAMS.some((kind) => kind === body) && /^fails (?!to)/.test(plan.source));
  const isSuccess = status >= 200 && status < 400 && text !== undefined;

  if (!isPassedOn || !/^(none|\d+)$/.test(fault)) {
    // An error's own stream is sound, so the client must get all of it.
    return status >= 400 && text !== undefined ? undefined : `no whole error, but ${status}`;
  }
  if (fault !== "none") return status === Number(fault) && text === "" ? undefined : `no empty ${fault}, but ${status}`;
  if (breaks)
    return isSuccess && (method !== "HEAD" || body === "missing file") ? "a failure passed for success" : undefined;
  if (!isSuccess) return `no whole success, but ${status}`;
  const wanted = method === "HEAD" ? /^$/ : new RegExp(ITEMS.join(".*"), "s");
  const isRight =
    body.startsWith("file") && method !== "HEAD" ? text === readFileSync(file, "utf8") : wanted.test(text);
  return isRight ? undefined : `wrong content: ${JSON.stringify(text.slice(0, 80))}`;
}
