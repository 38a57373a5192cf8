/** What tells one signed-in user from another: `user.id`, or the user itself where that is a text or a number. */
export function userKey(user: unknown, owner: string): string {
  const id = typeof user === "object" ? (user as { id?: unknown }).id : user;
  if (["string", "number", "bigint"].includes(typeof id)) return `user ${String(id)}`;
  throw new TypeError(`${owner} needs \`user.id\`. Give it a function instead: by: ({ user }) => user?.name.`);
}
