/** What the server has made of each user's credentials. */
import type { Exchange } from "./exchange.js";
import type { User } from "./users.js";

export class Logins {
  /** Those who are now refused where they were accepted before. */
  readonly expired = new Set<User>();
  /** For each user, the first exchange with each status, among the operations that need credentials. */
  readonly #replies = new Map<User, Map<number, Exchange>>();
  readonly #accepted = new Map<User, Set<string>>();
  #isClosed = false;

  note(exchange: Exchange): void {
    const { step, status, succeeded } = exchange;
    const { user, endpoint } = step;
    if (!endpoint.model.hasUser || user.name === undefined || this.#isClosed) return;
    const replies = this.#replies.get(user) ?? new Map<number, Exchange>();
    if (!replies.has(status)) this.#replies.set(user, replies.set(status, exchange));
    if (succeeded) {
      this.#accepted.set(user, (this.#accepted.get(user) ?? new Set<string>()).add(endpoint.id));
      this.expired.delete(user);
    } else if (status === 401 && this.#accepted.get(user)?.has(endpoint.id)) this.expired.add(user);
  }

  /** From here on, it is the run itself that may sign a user out. */
  close(): void {
    this.#isClosed = true;
  }

  isAccepted(user: User): boolean {
    return this.#accepted.has(user);
  }

  /** The exchange that shows that the credentials do not work. Some servers answer 403 for those. */
  refusalOf(user: User): Exchange | undefined {
    const replies = this.#replies.get(user);
    if (!replies || this.isAccepted(user)) return undefined;
    return replies.get(401) ?? (replies.size === 1 ? replies.get(403) : undefined);
  }
}
