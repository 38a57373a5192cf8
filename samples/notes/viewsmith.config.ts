import { defineConfig } from "viewsmith";

export default defineConfig({
  spec: "openapi.yaml",
  out: "src/api",
  views: "src/views",
  undeclared: "drop",
  dates: "date",
  nulls: "omit",
  legacyExports: false,
});
