export { compression, type CompressionOptions } from "../policies/middleware/compression.js";
