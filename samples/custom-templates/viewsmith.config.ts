import { defineConfig } from "viewsmith";

export default defineConfig({
  spec: "openapi.yaml",
  out: "src/api",
  views: "src/views",
  undeclared: "drop",
  dates: "date",
  nulls: "omit",
  legacyExports: false,
  templates: "templates",
  helpers: {
    httpDate(day: string): string {
      const date = new Date(`${day}T00:00:00Z`);
      if (Number.isNaN(date.getTime())) throw new Error(`${day} is not a date such as 2030-06-30`);
      return date.toUTCString();
    },
  },
  extraFiles: [{ template: "endpoints.hbs", path: "ENDPOINTS.md" }],
});
