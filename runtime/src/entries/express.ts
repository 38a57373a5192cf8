export { type ExpressOptions, toExpress } from "../integrations/express.js";
export { fromExpress } from "../integrations/express-middleware.js";
