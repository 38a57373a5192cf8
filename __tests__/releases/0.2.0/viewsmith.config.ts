import { defineConfig } from "viewsmith";

export default defineConfig({
  spec: "openapi.yaml",
  strict: true,
  ignoreWarnings: ["unknown-keyword"],
  apis: {
    auction: {
      out: "src/api",
      views: "src/views",
      client: "src/client",
      checkReplies: true,
      undeclared: "drop",
      dates: "date",
      int64: "bigint",
      codecs: { decimal: { name: "Cents", from: "./src/cents.js" } },
      filter: { excludePaths: ["/lots/export"] },
      templates: "templates",
      extraFiles: [
        { template: "page.hbs", each: "schema", path: "docs/{{file}}.md" },
        { template: "started-page.hbs", each: "operation", startIn: "notes", path: "{{file}}.md" },
      ],
    },
    strict: {
      out: "src/strict/api",
      undeclared: "refuse",
      filter: { exactPaths: ["/lots"] },
      transform(document) {
        document.info.title = "Strict";
      },
    },
  },
});
