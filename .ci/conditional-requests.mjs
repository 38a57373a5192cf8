// Sends each row of ../shared/conditional-requests.json to a view with `etag` and `lastModified`. After a build:
//   node .ci/conditional-requests.mjs
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { View } from "../runtime/dist/esm/entries/index.js";
import { SHARED, withGenerated } from "./corpus.mjs";

const { etag, lastModified, columns, rows } = JSON.parse(
  readFileSync(join(SHARED, "conditional-requests.json"), "utf8"),
);

class Resource extends View {
  etag = () => etag;
  lastModified = () => new Date(lastModified);
}
for (const method of ["get", "post", "put", "patch", "delete"]) Resource.prototype[method] = () => ({ status: 200 });

const spec = fileURLToPath(new URL("../samples/notes/openapi.yaml", import.meta.url));
const app = await withGenerated(spec, {}, ({ createApp }) => createApp({ extraViews: { "/resource": Resource } }));
let failed = 0;
for (const row of rows) {
  const { method, status, ...conditions } = Object.fromEntries(columns.map((name, index) => [name, row[index]]));
  const headers = Object.entries(conditions).filter(([, value]) => value !== null);
  const response = await app.fetch(new Request("http://localhost/resource", { method, headers }));
  if (response.status === status) continue;
  console.log(`FAIL ${JSON.stringify(row)}: ${response.status}`);
  failed++;
}
console.log(`${rows.length - failed} passed, ${failed} failed`);
process.exit(failed === 0 && rows.length > 0 ? 0 : 1);
