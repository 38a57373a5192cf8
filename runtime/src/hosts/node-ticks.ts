import { executionAsyncResource } from "node:async_hooks";
import { isNode } from "../http/platform.js";

const kept: object[] = [];

/**
 * Keeps `process.nextTick` fast, which Node calls several times for each request. It queues objects whose hidden class
 * V8 forgets if none is alive at a full collection, as in any server that is idle for some seconds. From then on V8
 * builds each one the slow way, which adds a quarter to a small request. So one of them is kept.
 */
export function keepTicksFast(): void {
  // Other platforms may warn of this function.
  if (isNode() && kept.length === 0) process.nextTick(() => kept.push(executionAsyncResource()));
}
