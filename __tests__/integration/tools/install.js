// Jest's global setup: installs this folder's packages, unless the same lock file has been installed already.
const { execSync } = require("node:child_process");
const { createHash } = require("node:crypto");
const { existsSync, readFileSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");

module.exports = function install() {
  const stamp = join(__dirname, "node_modules/.installed-lock");
  const lock = createHash("sha256")
    .update(readFileSync(join(__dirname, "package-lock.json")))
    .digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === lock) return;
  console.log("\nInstalling the integration tools (about 700 MB) in __tests__/integration/tools");
  execSync("npm ci", { cwd: __dirname, stdio: "inherit" });
  writeFileSync(stamp, lock);
};
