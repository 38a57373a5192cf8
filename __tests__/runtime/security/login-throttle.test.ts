import { Forbidden, throttleLogins } from "@viewsmith/runtime";
import { ok, operation, project, statusOf } from "../project.js";

const securitySchemes = {
  basic: { type: "http", scheme: "basic" },
  key: { type: "apiKey", in: "header", name: "X-Key" },
  staff: { type: "http", scheme: "bearer" },
  guest: { type: "apiKey", in: "header", name: "Authorization" },
  certificate: { type: "mutualTLS" },
};
const guarded = (id, ...names) => ({ get: operation(id, { security: names.map((name) => ({ [name]: [] })) }) });
const guess = { authorization: `Basic ${btoa("ada:guess")}`, "x-key": "bob's own" };
const accept = () => ({ user: "bob" });
const refuse = () => undefined;
const forbid = () => Promise.reject(new Forbidden());
let createApp;

beforeAll(async () => {
  const paths = {
    "/me": guarded("me", "basic", "key"),
    "/tokens": guarded("tokens", "staff", "guest"),
    "/devices": guarded("devices", "certificate", "key"),
  };
  ({ createApp } = await project(paths, { components: { securitySchemes } }));
});

async function statuses(path, security, headers) {
  const loginThrottle = throttleLogins({ limit: 2, seconds: 300 });
  const app = createApp({ notImplemented: () => ok(), loginThrottle, security, logger: { error() {} } });
  const all = [];
  while (all.length < 4) all.push(await statusOf(app, `GET ${path}`, { headers, address: "192.0.2.1" }));
  return all;
}

test.each([
  ["is good", accept, [200, 200, 429, 429]],
  ["ends the request with 403", forbid, [403, 429, 429, 429]],
  ["cannot be judged", () => Promise.reject(new Error("Down")), [500, 500, 429, 429]],
  ["is wrong too", refuse, [401, 429, 429, 429]],
])("a wrong password counts beside a credential that %s", async (_, key, wanted) => {
  const basic = jest.fn(refuse);
  expect(await statuses("/me", { basic, key }, guess)).toEqual(wanted);
  expect(basic).toHaveBeenCalledTimes(wanted.indexOf(429));
});

test("a refusal counts whatever its 4xx status, and an outage does not", async () => {
  expect(await statuses("/me", { basic: forbid }, guess)).toEqual([403, 403, 429, 429]);
  expect(await statuses("/me", { basic: () => Promise.reject(new Error()) }, guess)).toEqual([500, 500, 500, 500]);
});

test("a credential that a later scheme accepts is no wrong guess, nor is a missing certificate", async () => {
  const fine = [200, 200, 200, 200];
  expect(await statuses("/tokens", { staff: refuse, guest: accept }, { authorization: "Bearer a" })).toEqual(fine);
  expect(await statuses("/devices", { certificate: refuse, key: accept }, guess)).toEqual(fine);
  expect(await statuses("/devices", { certificate: refuse }, {})).toEqual([401, 401, 429, 429]);
});
