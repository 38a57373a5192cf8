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
  params: { missingProperty?: string; additionalProperty?: string };
}

/**
 * Adds what swagger-parser finds against the specification's own schema, where we have not reported anything already.
 * Its schema for 3.1 refuses some valid descriptions and it has none for 3.2, so those rest on our own checks.
 */
export async function checkOfficialSchema(root: RawObject, version: Version, reporter: SourceReporter): Promise<void> {
  if (version > 3) return;
  const errors = (await schemaErrors(root, version)).filter((error) => !isAboutAnotherAlternative(error));
  if (errors.length === 0) return;
  const reported = new Set(
    reporter
      .diagnostics()
      .flatMap((each) => [each, ...(each.related ?? [])])
      .flatMap(({ pointer }) => (pointer ? [pointer, ...above(pointer)] : [])),
  );
  // Each alternative of a oneOf adds errors of its own. The deepest are about what the author meant.
  const shallow = new Set(errors.flatMap(({ instancePath }) => above(instancePath)));
  for (const { instancePath, keyword, message, params } of errors) {
    if (shallow.has(instancePath) || reported.has(instancePath) || /^(one|any)Of$/.test(keyword)) continue;

    const path = pathOf(instancePath);
    const value = path.reduce<unknown>(own, root);
    // We read a number or flag where text belongs as that text.
    if (message === "must be string" && !isContainer(value)) continue;
    reported.add(instancePath);
    const extra = params.additionalProperty;
    reporter.warn({
      code: "official-schema",
      message: `By the schema of ${versionName(version)}, this ${message.replace("NOT", "not")}${extra ? `: ${shown(extra)}` : ""}.`,
      ...(isContainer(value)
        ? { node: value, key: extra }
        : { node: path.slice(0, -1).reduce<unknown>(own, root) as object, key: path.at(-1) }),
    });
  }
}

/** The schema tries each kind of parameter and security scheme, and a reference. We check the telling fields. */
function isAboutAnotherAlternative({ instancePath, keyword, params }: SchemaError): boolean {
  if (keyword === "enum") return /\/(in|style|flow|scheme|required)$|\/security\w+\/[^/]+\/type$/.test(instancePath);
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
    return (error as { details?: SchemaError[] }).details ?? [];
  }
}

function above(pointer: string): string[] {
  return [...pointer.matchAll(/\//g)].map(({ index }) => pointer.slice(0, index));
}
