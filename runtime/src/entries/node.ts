export { temporaryFiles, type TemporaryFilesOptions } from "../hosts/node-uploads.js";
export { createListener, type Listener } from "../hosts/node-listener.js";
export { type RunningServer, serve, type ServeOptions } from "../hosts/node-serve.js";
