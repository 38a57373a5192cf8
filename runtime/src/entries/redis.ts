export { redisStore, type RedisStoreOptions } from "../integrations/redis.js";
