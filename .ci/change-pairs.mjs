// Runs ../shared/tools/change-pairs.mjs without the pairs whose verdict is wrong. After a build:
//   node .ci/change-pairs.mjs
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { SHARED } from "./corpus.mjs";

/** By the old file. oasdiff calls each breaking, though no request or reply can show a break. */
const WRONG = {
  "checker/contains_min_max_base.yaml":
    "A list of strings must contain an integer, so neither version has a valid value",
  "checker/contains_min_max_revision.yaml": "The same pair, the other way round",
  "checker/nullable_type_array_param_base.yaml": "A query cannot carry null where it takes any string",
  "checker/request_body_any_of_media_type_base.yaml": "A branch is replaced by an equal one of another name",
  "checker/request_parameter_became_enum_base.yaml": "The path has no variable for the path parameter that changes",
  "checker/request_property_any_of_removed_base.yaml": "Each branch that is gone equals one that stays",
  "checker/response_property_one_of_added_base.yaml": "The new oneOf has equal branches, and allows no reply at all",
  "checker/transition_claims_enum_base.yaml": "A request's enum of strings becomes any string or integer",
  "list-of-types/param-test-base.yaml": "A query parameter still takes any text",
};

const pairs = JSON.parse(readFileSync(join(SHARED, "change-pairs/pairs.json"), "utf8"));
const reasonOf = ({ old }) => WRONG[old.replace(/^data\//, "")];
for (const pair of pairs.filter(reasonOf)) console.log(`SKIP ${pair.old} -> ${pair.new}: ${reasonOf(pair)}`);

const folder = mkdtempSync(join(tmpdir(), "viewsmith-pairs-"));
const file = join(folder, "pairs.json");
writeFileSync(file, JSON.stringify(pairs.filter((pair) => !reasonOf(pair))));
const { status } = spawnSync(process.execPath, [join(SHARED, "tools/change-pairs.mjs"), file], { stdio: "inherit" });
rmSync(folder, { recursive: true, force: true });
process.exit(status ?? 1);
