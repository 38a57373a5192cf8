import { routesOf } from "../../pipeline.js";
import { describedApis, forEachApi, type Invocation, showWarnings } from "../invocation.js";
import { type ExitCode, print, printJson, table } from "../terminal.js";

export async function routes(invocation: Invocation): Promise<ExitCode> {
  const { terminal, flags } = invocation;
  const apis = await forEachApi(await describedApis(invocation), invocation, routesOf);
  const isSeveral = apis.length > 1;
  const listed = apis.flatMap((api) => api.routes.map((route) => (isSeveral ? { api: api.name, ...route } : route)));

  await showWarnings(
    apis.flatMap(({ warnings }) => warnings),
    invocation,
  );
  if (flags.json) {
    printJson(terminal.stdout, listed);
  } else {
    const heading = [...(isSeveral ? ["API"] : []), "METHOD", "PATH", "OPERATION", "VIEW"];
    const rows = apis.flatMap(({ name = "", routes: all }) =>
      all.map(({ method, path, operationId, view }) => [...(isSeveral ? [name] : []), method, path, operationId, view]),
    );
    print(terminal.stdout, table([heading, ...rows]));
  }
  return 0;
}
