export { toExpress } from "../integrations/express.js";
