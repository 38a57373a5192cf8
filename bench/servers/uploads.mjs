// Takes uploads, and reads each file to its end, as a view that passes it on would. GET gives the peak memory.
//   node uploads.mjs PROJECT [DIRECTORY]
import { pathToFileURL } from "node:url";
import { serve, temporaryFiles } from "@viewsmith/runtime/node";

const [project, directory] = process.argv.slice(2);
const { createApp } = await import(pathToFileURL(`${project}/dist/index.js`));

async function notImplemented({ body }) {
  if (!body) return { status: 200, body: { megabytes: (process.resourceUsage().maxRSS * 1024) / 1e6 } };
  let size = 0;
  for await (const chunk of body.file.stream()) size += chunk.length;
  return { status: 200, body: { size } };
}

const uploads = directory ? temporaryFiles({ directory }) : undefined;
const { port } = await serve(createApp({ notImplemented, uploads, limits: { uploadBytes: 3e9 } }), { port: 0 });
console.log(port);
