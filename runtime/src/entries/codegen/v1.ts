/** What generated code imports. Committed code and copied templates depend on it, so nothing here is ever removed. */
export * from "./v1-app.js";
export * from "./v1-readers.js";
export * from "./v1-support.js";
export * from "./v1-validation.js";
export * from "./v1-values.js";
export * from "./v1-types.js";
