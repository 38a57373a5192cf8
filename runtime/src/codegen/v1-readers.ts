export { readBinary } from "../bodies/read-binary.js";
export { readEvents } from "../bodies/read-events.js";
export { readForm } from "../bodies/read-form.js";
export { readJsonLines } from "../bodies/read-json-lines.js";
export { readExactJson, readJson } from "../bodies/read-json.js";
export { readMultipart } from "../bodies/read-multipart.js";
export { readOther, readText } from "../bodies/read-text.js";
