// Jest's global setup: installs the packages that the integration tests need, and names the programs that are missing.
const { execFileSync, execSync, spawnSync } = require("node:child_process");
const { createHash } = require("node:crypto");
const { existsSync, readFileSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");

const BENCH = join(__dirname, "../../../bench");

/** Each Debian package, with a command that succeeds where it or its equal is installed. */
const PROGRAMS = {
  chromium: 'test -n "$CHROMIUM" || command -v chromium || command -v chromium-browser || command -v google-chrome',
  curl: "command -v curl",
  git: "command -v git",
  "git-lfs": "command -v git-lfs",
  nginx: "command -v nginx || test -x /usr/sbin/nginx",
  openssl: "command -v openssl",
  postgresql: "command -v postgres || ls /usr/lib/postgresql/*/bin/postgres",
  "redis-server": "command -v redis-server",
};

function missingPrograms() {
  return Object.keys(PROGRAMS).filter((name) => spawnSync(PROGRAMS[name], { shell: true }).status !== 0);
}

function installPackages() {
  const stamp = join(__dirname, "node_modules/.installed-lock");
  const lock = createHash("sha256")
    .update(readFileSync(join(__dirname, "package-lock.json")))
    .digest("hex");
  if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== lock) {
    console.log("\nInstalling the integration tools (about 700 MB) in __tests__/integration/tools");
    execSync("npm ci", { cwd: __dirname, stdio: "inherit" });
    writeFileSync(stamp, lock);
  }
  if (!existsSync(join(BENCH, "node_modules/.package-lock.json"))) {
    console.log("\nInstalling the benchmark's packages, which hold GitHub's description, in bench");
    execSync("npm ci --ignore-scripts --no-audit --no-fund --loglevel=error", { cwd: BENCH, stdio: "inherit" });
  }
}

/** Installs a major version of Node.js from conda-forge. Gives what to do instead if `micromamba` is not there. */
function installNode(version) {
  const folder = `.cache/node-${version}`;
  const home = join(__dirname, "../../..", folder);
  if (existsSync(join(home, "bin/node"))) return undefined;
  if (spawnSync("micromamba", ["--version"]).error) {
    return `Node.js ${version} is missing. Install micromamba, which fetches it, or unpack it in ${folder}.`;
  }
  const options = ["--quiet", "--yes", "--prefix", home, "--override-channels", "--channel", "conda-forge"];
  execFileSync("micromamba", ["create", ...options, `nodejs=${version}`], { stdio: "inherit" });
  return undefined;
}

/** A missing program stops nothing, as the tests that were asked for may not need it. */
module.exports = function install() {
  installPackages();
  const advice = installNode(24);
  if (advice) console.warn(`\nSome tests will fail. ${advice}\n`);
  const missing = missingPrograms().join(" ");
  if (missing) console.warn(`\nSome tests will fail without these programs. On Debian: apt-get install ${missing}\n`);
};
Object.assign(module.exports, { installNode, installPackages, missingPrograms });
