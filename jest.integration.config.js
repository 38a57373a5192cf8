module.exports = {
  ...require("./jest.config.js"),
  roots: ["<rootDir>/__tests__/integration"],
  testPathIgnorePatterns: ["/node_modules/"],
  testTimeout: 300_000,
  globalSetup: "<rootDir>/__tests__/integration/tools/install.js",
};
