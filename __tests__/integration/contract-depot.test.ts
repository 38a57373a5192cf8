/** `testContract` on the depot, as it is and with each of its faults. */
import { testContract } from "../../generator/index.js";
import { depotService, document, type Fault, FAULTS, USERS } from "../generator/contract/depot.js";
import { fetchOf } from "../generator/contract/plain-server.js";

const DEPOTS = ["open_depot", "show_depot"];
const CRATES = ["open_depot", "add_crate", "show_crate"];

const run = (fault: Fault | undefined, options = {}) =>
  testContract({ spec: document, fetch: fetchOf(depotService(fault)), users: USERS, runs: 0, ...options });

test("every operation is reached, and nothing is found", async () => {
  const { findings, operations, warnings } = await run(undefined, { runs: 3 });
  expect({ findings, warnings }).toEqual({ findings: [], warnings: [] });
  expect(operations.filter(({ succeeded }) => succeeded)).toHaveLength(20);
  expect(operations).toHaveLength(20);
});

/** What an operation needs besides a depot. The others are left out, for speed. */
function neededBy(id: string): string[] {
  if (id.includes("depot")) return id === "close_depot" ? [...CRATES, "list_depots"] : [];
  if (id.includes("crate")) return id === "add_crate" ? ["close_depot"] : CRATES;
  return ["add_crate", "book", "show_shipment", ...({ dispatch: ["pay"], remove_remark: ["add_remark"] }[id] ?? [])];
}

test.each(Object.keys(FAULTS) as Fault[])("one finding shows: %s", async (fault) => {
  const [, id] = FAULTS[fault];
  const operations = [id, ...(id.includes("depot") ? DEPOTS : ["open_depot"]), ...neededBy(id)];
  const { findings } = await run(fault, { operations, runs: id === "book" ? 5 : 0 });
  expect(findings.map(({ code, operationId }) => [code, operationId])).toEqual([FAULTS[fault]]);
});

test.each<[Fault, string[], string[]]>([
  ["a NUL in a label", ["open_depot", "add_crate"], ["ada POST 201", "ada POST 500"]],
  ["an unknown climate is taken", ["open_depot"], ["ada POST 201"]],
  ["the door code is sent", DEPOTS, ["ada POST 201", "ada GET 200"]],
  [
    "a crate is found under any depot",
    [...CRATES, "remove_crate"],
    ["ada POST 201", "ada POST 201", "bob POST 201", "ada GET 200", "bob DELETE 204", "ada GET 404"],
  ],
  [
    "the climate is not stored",
    [...DEPOTS, "replace_depot"],
    ["ada POST 201", "ada GET 200", "ada PUT 204", "ada GET 200"],
  ],
  [
    "a closed depot is listed",
    ["open_depot", "list_depots", "close_depot"],
    ["ada POST 201", "ada GET 200", "ada DELETE 204", "ada GET 200"],
  ],
])("%s: one finding, with the fewest requests", async (fault, operations, steps) => {
  const { findings } = await run(fault, { operations });
  expect(findings.map(({ code, operationId }) => [code, operationId])).toEqual([FAULTS[fault]]);
  const { requests } = findings[0]!;
  expect(requests.map(({ user, method, status }) => `${user} ${method} ${status}`)).toEqual(steps);
  expect(JSON.stringify(findings)).not.toContain("key-of-");
  const needed = { "an unknown climate is taken": ["climate"], "the door code is sent": ["door_code"] }[
    fault as string
  ];
  expect(Object.keys(JSON.parse(requests[0]!.body!).data)).toEqual(["handle", "title", ...(needed ?? [])]);
});

test("the same seed and server give the same requests, and a finding keeps its id under any seed", async () => {
  const record = async (seed: number) => {
    const serve = fetchOf(depotService("a new depot is 200"));
    const sent: string[] = [];
    const fetch = async (request: Request) => {
      sent.push(JSON.stringify([request.method, request.url, [...request.headers], await request.clone().text()]));
      return serve(request);
    };
    const { findings } = await run(undefined, { fetch, seed, runs: 5, operations: ["open_depot"] });
    return { sent, ids: findings.map(({ id }) => id) };
  };
  const [first, again, other] = [await record(5), await record(5), await record(6)];
  expect(again).toEqual(first);
  expect(other.sent).not.toEqual(first.sent);
  expect(first.ids).toHaveLength(1);
  expect(other.ids).toEqual(first.ids);
});

test("a second run gets past the names that the first has taken", async () => {
  const options = { fetch: fetchOf(depotService()), operations: DEPOTS };
  await run(undefined, options);
  const { findings, operations } = await run(undefined, options);
  expect(findings).toEqual([]);
  expect(operations.map(({ succeeded }) => succeeded)).toEqual([true, true]);
});
