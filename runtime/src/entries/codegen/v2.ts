/** What a generated server imports. Committed code and copied templates depend on it, so nothing here is ever removed. */
export * from "./v1-app.js";
export * from "./v1-readers.js";
export * from "./v1-support.js";
export * from "./v1-types.js";
export * from "./v2-schema.js";
export type { Supplied } from "./supplied-headers.js";
export { writeEvents } from "../../wire/prepare-events.js";
export { operation, type ParameterData, type ResponseData } from "../../wire/prepare-operation.js";
