export { toFastify } from "../integrations/fastify.js";
