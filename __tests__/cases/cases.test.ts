import { bodies } from "./bodies.cases.js";
import { clients } from "./clients.cases.js";
import { documents } from "./documents.cases.js";
import { formsAndUploads } from "./forms.cases.js";
import { parameters } from "./parameters.cases.js";
import { routing } from "./routing.cases.js";
import { expectAnswer, startSuite } from "./run.js";
import { schemas } from "./schemas.cases.js";
import { security } from "./security.cases.js";
import { streams } from "./streams.cases.js";
import { styles } from "./styles.cases.js";

const suites = [
  routing,
  parameters,
  styles,
  bodies,
  formsAndUploads,
  streams,
  schemas,
  security,
  documents,
  clients,
].flat();

describe.each(suites)("$name", (suite) => {
  let running;
  beforeAll(async () => {
    running = await startSuite(suite);
  });
  afterAll(() => running?.stop());

  test.each(suite.cases)("%s", async (_case, line, request, expected) => {
    expectAnswer(await running.send(line, request), expected);
  });
});
