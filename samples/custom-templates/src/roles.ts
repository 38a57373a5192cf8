import type { Permission } from "@viewsmith/runtime";
import type { AppTypes } from "./api/index.js";

declare module "./api/index.js" {
  interface AppTypes {
    user: { roles: readonly string[] };
  }
}

export function hasRole(role: string): Permission<AppTypes> {
  return { hasPermission: ({ user }) => user?.roles.includes(role) === true, message: `This needs the role ${role}.` };
}
