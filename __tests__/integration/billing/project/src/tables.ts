import { boolean, integer, pgTable, serial, text } from "drizzle-orm/pg-core";

export const payments = pgTable("payments", {
  id: serial().primaryKey(),
  cents: integer().notNull(),
  reference: text().notNull().unique(),
  isPaid: boolean("is_paid").notNull(),
});
