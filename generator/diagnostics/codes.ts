import { didYouMean } from "./closest.js";
import type { Diagnostic } from "./diagnostic.js";

/** The code of everything that can be found in a description. A test holds this list to the source. */
export const DESCRIPTION_CODES: readonly string[] = `
  conflicting-fields dangling-reference discriminator encoding foreign-pattern idle-overlay ignored-parameter
  inexact-number invalid-default invalid-example invalid-keyword invalid-overlay invalid-path invalid-pattern
  invalid-schema invalid-value invalid-view-name loose-json misplaced-reference missing-field mixed-tags
  name-collision no-mock-value not-openapi official-schema other-version outside-reference reference-loop
  remote-reference repeated-key repeated-media-type repeated-operation-id repeated-parameter syntax too-deep
  too-large transform-failed undeclared-scheme undeclared-variable unenforced-keyword unknown-field unknown-keyword
  unknown-method unknown-type unmatched-filter unparsed-body unreachable-operation unreadable-file unsatisfiable-enum
  unsatisfiable-schema unshared-schema unsupported-version
`
  .trim()
  .split(/\s+/);

const TEMPLATE_CODES: readonly string[] = ["hidden-hook", "skipped-extra-file"];

export const UNKNOWN_CODE = "unknown-code";

/** A warning for each entry of `ignoreWarnings` that can never match. */
export function checkIgnoredCodes(ignored: readonly string[]): Diagnostic[] {
  return ignored
    .filter((code) => code !== UNKNOWN_CODE && !DESCRIPTION_CODES.includes(code) && !TEMPLATE_CODES.includes(code))
    .map((code) => ({
      severity: "warning",
      code: UNKNOWN_CODE,
      message: `ignoreWarnings lists ${JSON.stringify(code)}, which is not the code of a warning about a description.`,
      hint: didYouMean(code, DESCRIPTION_CODES) ?? "Use the code that the warning shows in brackets.",
    }));
}
