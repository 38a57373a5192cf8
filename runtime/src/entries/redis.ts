export { redisStore, type RedisStoreOptions } from "../integrations/redis.js";
export { redisIdempotencyStore, type RedisIdempotencyOptions } from "../integrations/redis-idempotency.js";
