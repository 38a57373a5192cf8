/** `npm test` runs everything but __tests__/integration, which needs servers, browsers or the network. */
module.exports = {
  roots: ["<rootDir>/__tests__"],
  testMatch: ["**/*.test.ts"],
  testPathIgnorePatterns: ["/node_modules/", "<rootDir>/__tests__/integration/"],
  testTimeout: 60_000,
  // By default Jest leaves one core idle, which is half of a small machine.
  maxWorkers: "100%",
  transform: {
    // jose is published as ES modules only.
    "\\.ts$|/jose/.+\\.js$": [
      "@swc/jest",
      { jsc: { target: "es2022", parser: { syntax: "typescript" } }, module: { type: "commonjs" } },
    ],
  },
  transformIgnorePatterns: ["/node_modules/(?!jose/)"],
  moduleNameMapper: {
    "^#runtime/(.+)$": "<rootDir>/runtime/src/$1.ts",
    "^@?viewsmith/runtime$": "<rootDir>/runtime/src/entries/index.ts",
    "^@?viewsmith/runtime/(.+)$": "<rootDir>/runtime/src/entries/$1.ts",
    "^(\\.{1,2}/.*)\\.js$": ["$1.ts", "$1.js"],
  },
};
