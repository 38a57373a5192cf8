import { deadline, refuseNul, throttle, throttleLogins } from "@viewsmith/runtime";
import { type AppOptions, createApp } from "./api/index.js";
import type { Author } from "./api/schemas/index.js";
import { Accounts } from "./store/accounts.js";
import { Comments } from "./store/comments.js";
import type { Database } from "./store/database.js";
import { Images } from "./store/images.js";
import { Posts } from "./store/posts.js";
import { HealthView } from "./views/health.js";
import { views } from "./views/index.js";
import { pageViews } from "./views/page.js";

declare module "./api/index.js" {
  interface AppTypes {
    services: { database: Database; accounts: Accounts; posts: Posts; comments: Comments; images: Images };
    user: Author;
  }
}

export type Blog = ReturnType<typeof createApp>;

export function createBlog(database: Database, options: Pick<AppOptions, "proxies" | "throttleStore"> = {}): Blog {
  const accounts = new Accounts(database);
  return createApp({
    views,
    extraViews: { "/health": HealthView, ...pageViews },
    services: {
      database,
      accounts,
      posts: new Posts(database),
      comments: new Comments(database),
      images: new Images(database),
    },
    security: {
      async password({ credential }) {
        const user = await accounts.findByPassword(credential.username, credential.password);
        return user && { user };
      },
      async token({ credential }) {
        const user = await accounts.findByToken(credential);
        return user && { user };
      },
    },
    middleware: [deadline({ seconds: 60 }), refuseNul(), database.middleware],
    strictPermissions: true,
    throttles: [throttle({ limit: 600, seconds: 60, headers: true })],
    loginThrottle: throttleLogins({ limit: 10, seconds: 300 }),
    ...options,
  });
}
