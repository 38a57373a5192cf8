import { trustProxies } from "@viewsmith/runtime";
import { serve } from "@viewsmith/runtime/node";
import { createBlog } from "./app.js";
import { connectToServer, openEmbedded } from "./store/database.js";

const { DATABASE_URL, DATA_FOLDER = "data", HOST = "127.0.0.1", PORT = "3000", PROXIES = "0" } = process.env;

const database = await (DATABASE_URL ? connectToServer(DATABASE_URL) : openEmbedded(DATA_FOLDER));
const blog = createBlog(database, { proxies: trustProxies(Number(PROXIES)) });
const { url } = await serve(blog, { host: HOST, port: Number(PORT), onClose: () => database.close() });
console.log(`The blog is at ${url}`);
