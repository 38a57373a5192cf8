import { toExpress } from "@viewsmith/runtime/express";
import type Express from "express";
import { app } from "./app.ts";

const [name = "express", parses] = process.argv.slice(2);
const { default: express } = (await import(name)) as { default: typeof Express };

const host = express();
host.use((request, _response, next) => {
  Object.assign(request, { marker: "express" });
  next();
});
if (parses)
  host.use(
    express.json({ limit: "50mb" }),
    express.urlencoded({ extended: true, limit: "50mb" }),
    express.raw({ limit: "50mb" }),
  );
host.use("/mounted", toExpress(app));
const server = host.listen(0, "127.0.0.1", () => console.log(JSON.stringify(server.address())));
