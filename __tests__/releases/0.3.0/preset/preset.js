export default {
  undeclared: "drop",
  dates: "date",
  nulls: "omit",
  legacyExports: false,
  templates: "templates",
  helpers: { shout: (text) => text.toUpperCase() },
  extraFiles: [{ template: "tag-page.hbs", each: "tag", into: "client", path: "tags/{{file}}.md" }],
};
