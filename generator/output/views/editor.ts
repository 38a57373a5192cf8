/** Everything that needs ts-morph, behind one module that is loaded on demand. */
export { addEntries, readRegistry } from "./add-entries.js";
export { addMethods } from "./add-methods.js";
export { faultOf, outlineOf, parse, runtimeSpecifier } from "./parse.js";
export { restyleModule, styleOf } from "./style.js";
