// For the peers, what runtime/src/hosts/node-ticks.ts does for viewsmith. Without it, a peer is slower whenever V8 has
// happened to collect all garbage as the process started, and the figures would show that and not the peer.
import { executionAsyncResource } from "node:async_hooks";

process.nextTick(() => (globalThis.keptTick = executionAsyncResource()));
await new Promise(setImmediate);
