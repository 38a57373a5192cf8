export { assembleApp } from "../../app/app.js";
export { mediaTypeSupport, parameterSupport } from "../../app/support.js";
