/**
 * A service for the tests, with faults to plant. Its depots have slugs that the client chooses, its crates have UUIDs
 * that only a Location tells, and its shipments have 64-bit numbers. Without a fault it still does much that a hasty
 * test would report: it trims names, counts reads, answers 204 to a DELETE of anything, and keeps cancelled shipments.
 */
import {
  type Answer,
  type Call,
  documentOf,
  integer,
  json,
  object,
  operation,
  parameter,
  refuse,
  type Service,
  text,
} from "./plain-server.js";

/** Each with the code and the operation of its one finding. */
export const FAULTS = {
  "a NUL in a label": ["server-error", "add_crate"],
  "the heaviest crate": ["server-error", "add_crate"],
  "an express shipment to a locker": ["server-error", "book"],
  "a list with a crate that has no weight": ["server-error", "list_crates"],
  "a filter of false": ["server-error", "list_crates"],
  "a handle is taken": ["server-error", "open_depot"],
  "an empty list": ["server-error", "list_crates"],
  "a crate for a closed depot": ["server-error", "add_crate"],
  "dispatching fails": ["server-error", "dispatch"],
  "a label's length is not checked": ["invalid-request-accepted", "add_crate"],
  "an unknown climate is taken": ["invalid-request-accepted", "open_depot"],
  "a new depot is 200": ["invalid-reply", "open_depot"],
  "the door code is sent": ["invalid-reply", "show_depot"],
  "a weight is text": ["invalid-reply", "show_crate"],
  "Location is missing": ["invalid-reply", "book"],
  "any key will do": ["credentials-not-needed", "show_shipment"],
  "a stranger replaces": ["stranger-has-access", "replace_depot"],
  "a stranger's edit is stored, and then refused": ["stranger-has-access", "edit_crate"],
  "a crate is found under any depot": ["stranger-has-access", "remove_crate"],
  "a stranger pays": ["stranger-has-access", "pay"],
  "a stranger lists": ["stranger-has-access", "list_crates"],
  "a stranger removes a remark": ["stranger-has-access", "remove_remark"],
  "false is not stored": ["write-lost", "edit_crate"],
  "null does not clear": ["write-lost", "edit_crate"],
  "the climate is not stored": ["write-lost", "replace_depot"],
  "crates outlive their depot": ["deleted-remains", "close_depot"],
  "a closed depot is listed": ["deleted-remains", "close_depot"],
} as const;

export type Fault = keyof typeof FAULTS;

export const USERS = { ada: { "x-depot-key": "key-of-ada" }, bob: { "x-depot-key": "key-of-bob" } };

const slug = { ...text, pattern: "^[a-z][a-z0-9-]{2,19}$" };
const uuid = { ...text, format: "uuid" };
const int64 = { ...integer, format: "int64" };
const enumOf = (...values: string[]) => ({ ...text, enum: values });
const data = (schema: object) => object({ data: schema, meta: object({ id: text }) }, ["data"]);
const listOf = (items: object) => data({ type: "array", items });

const settings = {
  title: { ...text, minLength: 1, maxLength: 60 },
  climate: enumOf("dry", "cold", "frozen"),
  door_code: { ...text, minLength: 6, writeOnly: true },
};
const depot = object({ handle: slug, ...settings, reads: integer }, ["handle", "title", "climate"]);
const marks = {
  label: { ...text, maxLength: 24 },
  kilos: { type: ["number", "null"], minimum: 0, maximum: 999.5 },
  fragile: { type: "boolean" },
};
const crate = object({ uid: uuid, ...marks }, ["uid", "label"]);
const address = {
  oneOf: [
    object({ kind: enumOf("street"), line: text }, ["kind", "line"]),
    object({ kind: enumOf("locker"), box: { ...integer, minimum: 1 } }, ["kind", "box"]),
  ],
};
const shipment = object({ tracking: int64, state: enumOf("booked", "paid", "dispatched", "cancelled") }, ["tracking"]);
const booking = object({ crate_uid: uuid, to: address, express: { type: "boolean" } }, ["crate_uid", "to"]);
const note = object({ words: text }, ["words"], { additionalProperties: false });

const inDepot = [parameter("path", "depot", slug)];
const inCrate = [...inDepot, parameter("path", "crate", uuid)];
const inShipment = [parameter("path", "n", int64)];
const none = { description: "" };
const located = { headers: { Location: { required: true, schema: text } } };
const links = { Show: { operationId: "show_shipment", parameters: { n: "$response.body#/data/tracking" } } };
const owner = { "x-access": "owner" };

export const document = documentOf(
  {
    "/depots": {
      get: operation("list_depots", [], null, { 200: json(listOf(depot)) }, owner),
      post: operation("open_depot", [], data(object({ handle: slug, ...settings }, ["handle", "title"])), {
        201: json(data(depot)),
      }),
    },
    "/depots/{depot}": {
      delete: operation("close_depot", inDepot, null, { 204: none }),
      put: operation("replace_depot", inDepot, data(object(settings, ["title", "climate"])), { 204: none }),
      get: operation("show_depot", inDepot, null, { 200: json(data(depot)) }, owner),
    },
    "/depots/{depot}/crates": {
      get: operation(
        "list_crates",
        [...inDepot, parameter("query", "fragile", { type: "boolean" })],
        null,
        { 200: json(listOf(crate)) },
        owner,
      ),
      post: operation("add_crate", inDepot, object(marks, ["label"]), { 201: { ...none, ...located } }),
    },
    "/depots/{depot}/crates/{crate}": {
      get: operation("show_crate", inCrate, null, { 200: json(data(crate)) }, owner),
      patch: operation("edit_crate", inCrate, object(marks), { 200: json(data(crate)) }),
      delete: operation("remove_crate", inCrate, null, { 204: none }),
    },
    "/bookings": { post: operation("book", [], booking, { 201: json(data(shipment), { links, ...located }) }) },
    "/shipments/{n}/dispatch": { post: operation("dispatch", inShipment, null, { 200: json(data(shipment)) }) },
    "/shipments/{n}/payment": { post: operation("pay", inShipment, null, { 200: json(data(shipment)) }) },
    "/shipments/{n}": {
      get: operation("show_shipment", inShipment, null, { 200: json(data(shipment)) }),
      delete: operation("cancel", inShipment, null, { 204: none }),
    },
    "/shipments/{n}/remarks": {
      post: operation("add_remark", inShipment, note, { 201: json(object({ remark: object({ id: integer }) })) }),
    },
    "/remarks/{id}": { delete: operation("remove_remark", [parameter("path", "id", integer)], null, { 204: none }) },
    "/preferences/{key}": {
      put: operation("set_preference", [parameter("path", "key", slug)], note, { 204: none }),
      get: operation("show_preference", [parameter("path", "key", slug)], null, { 200: json(note) }, owner),
    },
    "/session": { delete: operation("sign_out", [], null, { 204: none }) },
  },
  {
    servers: [{ url: "/v1" }],
    security: [{ key: [] }],
    components: { securitySchemes: { key: { type: "apiKey", in: "header", name: "X-Depot-Key" } } },
  },
);

export function depotService(fault?: Fault): Service {
  const [depots, closed, crates, shipments, remarks, preferences] = Array.from(
    { length: 6 },
    () => new Map<any, any>(),
  ) as any;
  const signedOut = new Set<string | undefined>();
  let count = 0;
  const ok = (value: unknown, status = 200, headers = {}): Answer => ({
    status,
    headers,
    body: { meta: { id: `request-${count}` }, data: value },
  });
  const done = { status: 204 };
  const when = (planted: Fault, condition = true): boolean => fault === planted && condition;

  const shownDepot = ({ handle, title, climate, reads }: any) => ({ handle, title, climate, reads });
  const shownCrate = ({ uid, label, kilos, fragile }: any) => ({ uid, label, kilos, fragile });
  const shownShipment = ({ tracking, state }: any) => ok({ tracking, state });
  const depotOf = ({ user, values }: Call, isOpen = false) => {
    const row =
      depots.get(values.depot) ?? (when("crates outlive their depot", "crate" in values) && closed.get(values.depot));
    return row && (row.user === user || isOpen) ? row : undefined;
  };
  const crateOf = (call: Call, { isOpen = false, isLoose = false } = {}) => {
    const [parent, row] = [depotOf(call, isOpen), crates.get(call.values.crate)];
    return parent && row && (row.depot === parent || isLoose) ? row : undefined;
  };
  const advance =
    (from: string, to: string, isOpen = false) =>
    (call: Call) => {
      const row = shipments.get(call.values.n);
      if (!row) return refuse(404);
      if (row.user !== call.user && !isOpen) return refuse(403);
      if (row.state !== from) return refuse(409);
      return when("dispatching fails", to === "dispatched")
        ? refuse(500)
        : shownShipment(Object.assign(row, { state: to }));
    };

  const handlers: Service["handlers"] = {
    list_depots({ user }) {
      const rows = [...depots.values(), ...(when("a closed depot is listed") ? closed.values() : [])];
      return ok(
        rows
          .filter((row) => row.user === user)
          .sort((a, b) => b.number - a.number)
          .slice(0, 5)
          .map(shownDepot),
      );
    },
    open_depot({ user, body: { data: given } }) {
      if (depots.has(given.handle)) return refuse(when("a handle is taken") ? 500 : 409);
      const row = {
        climate: "dry",
        ...given,
        title: given.title.trim() || "Depot",
        user,
        reads: 0,
        version: 1,
        number: count++,
      };
      depots.set(row.handle, row);
      return ok(shownDepot(row), when("a new depot is 200") ? 200 : 201);
    },
    show_depot(call) {
      const row = depotOf(call);
      if (!row) return refuse(404);
      row.reads++;
      const secret = when("the door code is sent") && { door_code: row.door_code };
      return ok({ ...shownDepot(row), ...secret }, 200, { etag: `"${row.version}"` });
    },
    replace_depot(call) {
      const row = depotOf(call, when("a stranger replaces"));
      if (!row) return refuse(404);
      if (call.headers.get("if-match") !== `"${row.version}"`) return refuse(call.headers.has("if-match") ? 412 : 428);
      const { title, climate } = call.body.data;
      Object.assign(row, { title: title.trim().toUpperCase().slice(0, 30) || "Depot", version: row.version + 1 });
      if (!when("the climate is not stored")) row.climate = climate;
      return done;
    },
    close_depot(call) {
      const row = depotOf(call);
      if (row) closed.set(row.handle, row);
      depots.delete(row?.handle);
      return done;
    },
    list_crates(call) {
      const parent = depotOf(call, when("a stranger lists"));
      const rows = [...crates.values()].filter((row) => row.depot === parent);
      if (when("an empty list", parent !== undefined && rows.length === 0)) return refuse(500);
      if (when("a filter of false", call.values.fragile === false)) return refuse(500);
      if (
        when(
          "a list with a crate that has no weight",
          rows.some(({ kilos }) => kilos === null),
        )
      )
        return refuse(500);
      return ok(rows.slice(-5).map(shownCrate));
    },
    add_crate(call) {
      const { label, kilos = 1, fragile = false } = call.body;
      const parent = depotOf(call);
      if (!parent) return refuse(when("a crate for a closed depot", closed.has(call.values.depot)) ? 500 : 404);
      if (when("a NUL in a label", label.includes("\0")) || when("the heaviest crate", kilos === 999.5))
        return refuse(500);
      const uid = `5f0c1b7e-1111-4222-8333-${String(++count).padStart(12, "0")}`;
      crates.set(uid, { uid, label, kilos, fragile, depot: parent });
      return { status: 201, headers: { location: `https://depot.example/v1/depots/${parent.handle}/crates/${uid}` } };
    },
    show_crate(call) {
      const row = crateOf(call);
      if (!row) return refuse(404);
      return ok({ ...shownCrate(row), ...(when("a weight is text", row.kilos === 0) && { kilos: "0" }) });
    },
    edit_crate(call) {
      const row = crateOf(call, { isOpen: when("a stranger's edit is stored, and then refused") });
      if (!row) return refuse(404);
      for (const name of Object.keys(marks)) {
        const value = call.body[name];
        if (value === undefined || when("false is not stored", value === false)) continue;
        if (!when("null does not clear", value === null)) row[name] = value;
      }
      return row.depot.user === call.user ? ok(shownCrate(row)) : refuse(403);
    },
    remove_crate(call) {
      crates.delete(crateOf(call, { isLoose: when("a crate is found under any depot") })?.uid);
      return done;
    },
    book({ user, body }) {
      if (crates.get(body.crate_uid)?.depot.user !== user) return refuse(422);
      if (when("an express shipment to a locker", body.express === true && body.to.kind === "locker"))
        return refuse(500);
      const row = { tracking: 9_007_199_254_740_993_000n + BigInt(++count), state: "booked", user };
      shipments.set(String(row.tracking), row);
      const headers: Record<string, string> = when("Location is missing") ? {} : { location: `/receipts/${count}` };
      return { ...shownShipment(row), status: 201, headers };
    },
    show_shipment: ({ values }) => (shipments.has(values.n) ? shownShipment(shipments.get(values.n)) : refuse(404)),
    pay: advance("booked", "paid", when("a stranger pays")),
    dispatch: advance("paid", "dispatched"),
    cancel(call) {
      const reply = advance("booked", "cancelled")(call);
      return reply.status === 200 ? done : reply;
    },
    add_remark({ user, values }) {
      if (!shipments.has(values.n)) return refuse(404);
      remarks.set(++count, user);
      return { status: 201, body: { remark: { id: count } } };
    },
    remove_remark({ user, values: { id } }) {
      if (!remarks.has(id)) return refuse(404);
      return remarks.get(id) === user || when("a stranger removes a remark") ? remarks.delete(id) && done : refuse(403);
    },
    set_preference: ({ user, values, body }) => preferences.set(`${user} ${values.key}`, body) && done,
    show_preference({ user, values }) {
      const body = preferences.get(`${user} ${values.key}`);
      return body ? { status: 200, body } : refuse(404);
    },
    sign_out: ({ user }) => signedOut.add(user) && done,
  };

  return {
    document,
    handlers,
    userOf({ headers }, operationId) {
      const user = /^key-of-(ada|bob)$/.exec(headers.get("x-depot-key") ?? "")?.[1];
      if (when("any key will do", operationId === "show_shipment" && headers.has("x-depot-key"))) return "ada";
      return signedOut.has(user) ? undefined : user;
    },
    ignores: (keyword, operationId) =>
      when("a label's length is not checked", keyword === "maxLength" && operationId === "add_crate") ||
      when("an unknown climate is taken", keyword === "enum" && operationId === "open_depot"),
  };
}
