/** Code that release 0.2.0 generated, without checks of replies, gets its mends from the runtime. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { call, clientOf, readJson } from "../../runtime/src/entries/client.js";
import { requireFrom } from "../support/generated.js";

const source = readFileSync(join(__dirname, "../releases/0.2.0/src/client/schemas/bid.ts"), "utf8");
const [, codec] = /import \{ Cents \} from "(.*)\.js"/.exec(source)!;
const { receiveBid } = requireFrom(
  new Map([
    ["bid.ts", source],
    [`${codec}.ts`, "export const Cents = { decode: (text) => text * 100 };"],
  ]),
)("bid");

async function bidFrom(body: object): Promise<unknown> {
  const client = clientOf({ baseUrl: "http://localhost", fetch: () => Response.json(body) });
  const content = [{ mediaType: "application/json", read: readJson, decode: receiveBid }];
  const operation = { id: "getBid", method: "GET", path: "/", replies: { 200: { content } } };
  return (await call<{ body: unknown }>(client, {}, operation)).body;
}

test("null stays null where a date or a codec is declared", async () => {
  expect(await bidFrom({ at: null, price: "2" })).toEqual({ at: null, price: 200 });
  expect(await bidFrom({ at: "1970-01-01T00:00:00Z", price: null })).toEqual({ at: new Date(0), price: null });
});

test("text that is no date is an error with its pointer", () =>
  expect(bidFrom({ at: "soon" })).rejects.toThrow("broken body: /at must be a date-time"));
