import type SwaggerParser from "@apidevtools/swagger-parser";
import type { OpenAPI } from "openapi-types";
import { NO_BUILT_INS, swaggerParser } from "../files/swagger-parser.js";
import { pathOf } from "../json-pointer.js";
import { isContainer, own, type RawObject, shown, type Version, versionName } from "../raw.js";
import type { SourceReporter } from "../source-reporter.js";

interface SchemaError {
  instancePath: string;
  keyword: string;
  message: string;
  params: { missingProperty?: string; additionalProperty?: string; allowedValues?: unknown[] };
}

/**
 * Adds what swagger-parser finds against the specification's own schema, where we have not reported anything already.
 * It has no schema for 3.2, and its schema for 3.1 refuses valid descriptions, such as any with a `bearerFormat` or a
 * server variable's `description`. Those versions rest on our own checks.
 */
export async function checkOfficialSchema(root: RawObject, version: Version, reporter: SourceReporter): Promise<void> {
  if (version > 3 || reporter.ignores("official-schema")) return;
  const errors = (await schemaErrors(root, version)).filter((error) => !isAboutAnotherAlternative(error, root));
  if (errors.length === 0) return;
  const reported = new Set(reporter.pointers().flatMap((pointer) => (pointer ? [pointer, ...above(pointer)] : [])));
  // Each alternative of a oneOf adds errors of its own. The deepest are about what the author meant.
  const shallow = new Set(errors.flatMap(({ instancePath }) => above(instancePath)));
  // A field that one alternative does not know is often right for another, so what is missing comes first.
  const rank = ({ keyword }: SchemaError): number => Number(keyword === "additionalProperties");
  for (const { instancePath, keyword, message, params } of errors.sort((a, b) => rank(a) - rank(b))) {
    if (shallow.has(instancePath) || reported.has(instancePath) || /^(one|any)Of$/.test(keyword)) continue;

    const path = pathOf(instancePath);
    const value = path.reduce<unknown>(own, root);
    // We read a number or flag where text belongs as that text.
    if (message === "must be string" && !isContainer(value)) continue;
    reported.add(instancePath);
    const extra = params.additionalProperty;
    const detail = extra ? shown(extra) : params.allowedValues?.join(", ");
    reporter.warn({
      code: "official-schema",
      message: `By the schema of ${versionName(version)}, this ${message.replace("NOT", "not")}${detail ? `: ${detail}` : ""}.`,
      ...(isContainer(value)
        ? { node: value, key: extra }
        : { node: path.slice(0, -1).reduce<unknown>(own, root) as object, key: path.at(-1) }),
    });
  }
}

/**
 * The official schema tries each kind of parameter and security scheme, and a reference, and reports why each failed.
 * Those errors only say that the author meant another kind. Our own checks cover the fields that name the kind.
 */
function isAboutAnotherAlternative({ instancePath, keyword, params }: SchemaError, root: RawObject): boolean {
  if (keyword === "enum") return /\/(in|style|flow|scheme|required)$|\/security\w+\/[^/]+\/type$/.test(instancePath);
  if (params.missingProperty === "schema") return [...pathOf(instancePath), "in"].reduce<unknown>(own, root) !== "body";
  return params.missingProperty === "$ref" || params.additionalProperty === "$ref";
}

async function schemaErrors(root: RawObject, version: Version): Promise<SchemaError[]> {
  // It stops at an unquoted or unknown version number, and follows a $ref even within an example.
  const info = { title: "", ...(root["info"] as object), version: "" };
  const { openapi: _, swagger: __, ...rest } = root;
  const document = { paths: {}, ...rest, info, ...(version === 2 ? { swagger: "2.0" } : { openapi: "3.0.4" }) };
  const options = { ...NO_BUILT_INS, dereference: { excludedPathMatcher: () => true }, validate: { spec: false } };
  const parser = await swaggerParser();
  try {
    await parser.validate(document as unknown as OpenAPI.Document, options as SwaggerParser.Options);
    return [];
  } catch (error) {
    // Without details it has failed itself, as on a very deep description. That says nothing about the description.
    return (error as { details?: SchemaError[] }).details ?? [];
  }
}

function above(pointer: string): string[] {
  return [...pointer.matchAll(/\//g)].map(({ index }) => pointer.slice(0, index));
}
