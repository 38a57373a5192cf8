import type { Permission } from "@viewsmith/runtime";

export const hasRole = (role: string): Permission => ({
  hasPermission: ({ user }) => (user as { id?: string } | undefined)?.id === role,
});
