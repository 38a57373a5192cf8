import { app } from "./app.js";
import { calls } from "./calls.js";

const [baseUrl] = process.argv.slice(2);
console.log(await calls(baseUrl ? { baseUrl } : { baseUrl: "http://localhost", fetch: app.fetch }));
