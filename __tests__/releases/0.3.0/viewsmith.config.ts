import { defineConfig } from "viewsmith";

export default defineConfig({
  spec: "openapi.yaml",
  strict: true,
  apis: {
    till: {
      extends: ["./preset/preset.js"],
      out: "src/api",
      views: "src/views",
      client: "src/client",
      templates: "templates",
    },
    plain: { out: "src/plain/api", filter: { exactPaths: ["/charges"] } },
  },
});
