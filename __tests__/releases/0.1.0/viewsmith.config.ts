import { defineConfig } from "viewsmith";

export default defineConfig({
  spec: "openapi.yaml",
  strict: true,
  apis: {
    shelter: {
      out: "src/api",
      views: "src/views",
      filter: { excludeTags: ["money"] },
      mocks: true,
      description: true,
      templates: "templates",
      // `json` is a name that a later release may want for itself.
      helpers: { channel: (team: string): string => `#${team}`, json: (text: string): string => `${text}.json` },
      extraFiles: [{ template: "page.hbs", each: "operation", path: "docs/{{file}}.md" }],
      baseClass: { name: "ShelterView", from: "./src/shelter-view.js", generic: true },
    },
    money: {
      out: "src/money/api",
      views: "src/money/views",
      filter: { tags: ["money"] },
      overlays: ["overlay.yaml"],
      groupBy: "tag",
      int64: "bigint",
    },
  },
});
