import { bodies } from "./bodies.cases.js";
import { documents } from "./documents.cases.js";
import { formsAndUploads } from "./forms.cases.js";
import { parameters } from "./parameters.cases.js";
import { routing } from "./routing.cases.js";
import { describeSuites } from "./run.js";
import { schemas } from "./schemas.cases.js";
import { security } from "./security.cases.js";
import { streams } from "./streams.cases.js";
import { styles } from "./styles.cases.js";

describe("routing", () => describeSuites(routing));
describe("parameters", () => describeSuites([...parameters, ...styles]));
describe("bodies", () => describeSuites([...bodies, ...formsAndUploads, ...streams]));
describe("schemas", () => describeSuites(schemas));
describe("security", () => describeSuites(security));
describe("documents", () => describeSuites(documents));
