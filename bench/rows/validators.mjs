// The validator alone, beside Ajv's compiled one, which stops at the first fault and checks no formats, and
// beside ata-validator, the fastest that we know.
import { ok } from "node:assert";
import { pathToFileURL } from "node:url";
import Ajv from "ajv";
import { Validator } from "ata-validator";
import { accepting, orders, range, ref } from "../descriptions.mjs";
import { builtProject, readBenchFile } from "../project.mjs";
import { heading, interleave, ratio, timeOf } from "../report.mjs";

const KINDS = 100;
const CONTEXT = { direction: "request", formats: undefined, maxFaults: 50 };

const eventSchema = (index) => ({
  type: "object",
  required: ["kind", "id", `count${index}`],
  additionalProperties: false,
  properties: {
    kind: { type: "string", enum: [`kind${index}`] },
    id: { type: "string", minLength: 1, maxLength: 40 },
    [`count${index}`]: { type: "integer", minimum: 0 },
    labels: { type: "array", items: { type: "string" } },
  },
});

export async function measure({ rounds }) {
  const schemas = {
    NewOrder: orders().components.schemas.NewOrder,
    Event: {
      type: "object",
      discriminator: { propertyName: "kind" },
      oneOf: range(KINDS, (index) => ref(`kind${index}`)),
    },
    ...Object.fromEntries(range(KINDS, (index) => [`kind${index}`, eventSchema(index)])),
  };
  const { folder } = builtProject("validators", accepting(["NewOrder", "Event"], schemas));
  const ajv = new Ajv({ discriminator: true, strict: false, validateFormats: false });
  const events = range(KINDS, (index) => ({
    kind: `kind${index}`,
    id: `event-${index}`,
    [`count${index}`]: index,
    labels: ["a", "b"],
  }));
  const cases = [
    ["order.json", "NewOrder", "new-order", range(KINDS, () => JSON.parse(readBenchFile("order.json")))],
    [`a union of ${KINDS} kinds`, "Event", "event", JSON.parse(JSON.stringify(events))],
  ];

  heading("Validations per second");
  for (const [label, name, file, values] of cases) {
    const validate = (await import(pathToFileURL(`${folder}/dist/schemas/${file}.js`)))[`validate${name}`];
    const compiled = ajv.compile({ ...schemas[name], components: { schemas } });
    const wrong = { ...values[0], stray: 1 };
    ok(validate(wrong, CONTEXT) && !compiled(wrong));
    const rate = (isValid) => async () => values.length / (await timeOf(() => ok(values.every(isValid)), 500));
    const tasks = { ours: rate((value) => !validate(value, CONTEXT)), theirs: rate((value) => compiled(value)) };
    await interleave(1, tasks);
    const { ours, theirs } = await interleave(rounds, tasks);
    ratio(`viewsmith / Ajv, ${label}`, ours, theirs, "per ms");
    if (name !== "NewOrder") continue;

    const ata = new Validator(schemas[name]);
    ok(!ata.validate(wrong).valid);
    const rivals = { ours: tasks.ours, theirs: rate((value) => ata.validate(value).valid) };
    await interleave(1, rivals);
    const rates = await interleave(rounds, rivals);
    ratio(`viewsmith / ata-validator, ${label}`, rates.ours, rates.theirs, "per ms");
  }
}
