export { type Atomic, atomic, type AtomicOptions } from "../policies/middleware/atomic.js";
