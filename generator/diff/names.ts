/** The names that a generated client exports. No request shows them, but code that uses one stops compiling. */
import { VARIABLE } from "#runtime/http/path-template";
import type { Reporter } from "../diagnostics/diagnostic.js";
import { functionNames } from "../emit/client/operation.js";
import { isSent } from "../emit/client/security.js";
import { headerExports, responseExports } from "../emit/operations/shared-names.js";
import type { Operation } from "../load/document.js";
import { buildModel, type ModelOptions } from "../model/build-model.js";
import type { ApiModel } from "../model/model.js";
import { formOf } from "../schema/normal-form.js";
import { authorsNameOf } from "./authors-names.js";
import type { Age, Finding, Versions } from "./finding.js";
import { type Endpoint, labelOf, pairEndpoints } from "./operations/endpoints.js";
import { inNew, inOld } from "./operations/operation-pair.js";
import { samenessOf } from "./schemas/sameness.js";
import { quoted } from "./schemas/wording.js";

/** What is wrong with a description is for `generate` and `check` to say. */
const SILENT: Reporter = { warn() {}, error() {}, hasErrors: () => false, diagnostics: () => [] };

const BREAKING = { level: "breaking", consequence: "Code that uses the old name no longer compiles." } as const;
const MISLED = { level: "breaking", consequence: "Code that uses the name now gets the other one." } as const;

/** Each with the operation that it is about, if any. */
export function* nameFindings(
  versions: Versions,
  { int64, undeclared }: ModelOptions,
): Iterable<[operation: string | undefined, finding: Finding]> {
  const modelOf = (age: Age): ApiModel => buildModel(versions[age].description, { int64, undeclared }, SILENT);
  const models = { old: modelOf("old"), new: modelOf("new") };
  yield* operationNames(models, versions);
  for (const finding of [...schemaNames(models, versions), ...otherNames(models)]) yield [undefined, finding];
}

function* operationNames(models: Record<Age, ApiModel>, versions: Versions): Iterable<[string, Finding]> {
  const namesIn = (age: Age): Map<Operation, string> =>
    new Map(Array.from(functionNames(models[age].operations), ([{ source }, name]) => [source, name]));
  const [before, after] = [namesIn("old"), namesIn("new")];
  const { kept, others } = pairEndpoints(versions);
  const pairs = [...kept, ...others];
  const owners = new Map(
    pairs.flatMap(([, now]): [string, Endpoint][] => (now ? [[after.get(now.operation)!, now]] : [])),
  );

  for (const [old, now] of pairs) {
    if (!old) continue;
    const [label, name] = [labelOf(now ?? old), before.get(old.operation)!];
    const owner = owners.get(name);
    if (owner && owner !== now) {
      const statement = `The function ${name} now calls ${labelOf(owner)}, and called ${labelOf(old)}.`;
      yield [label, { ...MISLED, code: "name-reused", statement, position: inNew(owner.operation, "operationId") }];
    } else if (now && !owner) {
      const statement = `The function ${name} is now called ${after.get(now.operation)}.`;
      yield [label, { ...BREAKING, code: "name-changed", statement, position: inNew(now.operation, "operationId") }];
    }
    if (!now) continue;
    const [had, has] = [old, now].map(({ path }) => Array.from(path.matchAll(VARIABLE), ([, variable]) => variable!));
    for (const [index, variable] of had!.length === has!.length ? had!.entries() : []) {
      if (variable === has![index]) continue;
      const statement = `The path parameter ${quoted(variable)} is now called ${quoted(has![index]!)}.`;
      yield [label, { ...BREAKING, code: "name-changed", statement, position: inNew(now.item, "path") }];
    }
  }
}

function* schemaNames(models: Record<Age, ApiModel>, versions: Versions): Iterable<Finding> {
  const typesIn = (age: Age) => new Map(models[age].schemas.map((one) => [models[age].names.get(one.id)!.type, one]));
  const [before, after] = [typesIn("old"), typesIn("new")];
  const added = [...after].filter(([type]) => !before.has(type));
  for (const [type, old] of before) {
    const [owner, own] = [after.get(type), models.new.names.get(old.id)?.type];
    if (owner && own !== undefined && own !== type) {
      const statement = `The type ${type} now means the schema ${quoted(authorsNameOf(owner))}, and meant ${quoted(authorsNameOf(old))}.`;
      yield { ...MISLED, code: "name-reused", statement, position: inNew(owner) };
    }
    if (owner) continue;
    const form = formOf(old.schema, versions.old.context);
    const index = added.findIndex(([, { id, schema }]) =>
      own === undefined ? samenessOf(versions).isSame(form, formOf(schema, versions.new.context)) : id === old.id,
    );
    const [name, now] = index < 0 ? [own, after.get(own ?? "")] : added.splice(index, 1)[0]!;
    const statement = `The type ${type} is ${now ? `now called ${name}` : "gone"}.`;
    yield { ...BREAKING, code: "name-changed", statement, position: now ? inNew(now) : inOld(old) };
  }
}

/** Shared responses and headers, and the credentials that `createClient` takes. */
function* otherNames(models: Record<Age, ApiModel>): Iterable<Finding> {
  const namesIn = ({ responses, headers, operations, description }: ApiModel): Map<string, object> => {
    const used = new Map(operations.flatMap(({ replies }) => replies.map(({ shared, source }) => [shared, source])));
    const schemes = Object.entries(description.securitySchemes).filter(([, scheme]) => isSent(scheme));
    return new Map<string, object>([
      ...responses.map(
        (one) => [`The types of ${responseExports(one).type} are`, used.get(one) ?? description] as const,
      ),
      ...headers.map((one) => [`The type ${headerExports(one).type} is`, one.source] as const),
      ...schemes.map(([name, scheme]) => [`The credential ${quoted(name)} is`, scheme] as const),
    ]);
  };
  const after = namesIn(models.new);
  for (const [subject, node] of namesIn(models.old))
    if (!after.has(subject))
      yield { ...BREAKING, code: "name-changed", statement: `${subject} gone.`, position: inOld(node) };
}
