export { type ReferenceOptions, referenceViews } from "../integrations/reference.js";
