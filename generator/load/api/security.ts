import { didYouMean } from "../../diagnostics/closest.js";
import type { SecurityRequirement, SecurityScheme } from "../document.js";
import { pathOf } from "../json-pointer.js";
import { compareText, extensionsOf, isObject, own, type RawObject, setOwn, shown, textOf, textsOf } from "../raw.js";
import { TOKEN } from "../structure/checks.js";
import { optionalObjectAt, type ReadContext } from "./read-context.js";

const TYPES = ["apiKey", "http", "oauth2", "openIdConnect", "mutualTLS"] as const;
const KEY_LOCATIONS = ["header", "query", "cookie"] as const;

/** The security schemes of a description, and the requirements that name them. */
export class Security {
  readonly schemes: Record<string, SecurityScheme> = {};
  readonly #declared: RawObject;
  readonly #context: ReadContext;

  constructor(context: ReadContext) {
    this.#context = context;
    const declared =
      context.version === 2
        ? optionalObjectAt(context.root, "securityDefinitions", context)
        : optionalObjectAt(optionalObjectAt(context.root, "components", context), "securitySchemes", context);
    this.#declared = declared ?? {};
    context.references.followed.add(declared);
    for (const name of Object.keys(this.#declared).sort(compareText)) {
      const node = optionalObjectAt(this.#declared, name, context);
      const scheme = node && this.#scheme(node);
      if (!scheme) continue;
      const notes = { ...textsOf(node, "description"), extensions: extensionsOf(node) };
      setOwn(this.schemes, name, context.reporter.derive({ ...scheme, ...notes }, node));
    }
  }

  /** Undefined if `holder` does not say. Whatever cannot be understood is an error, since it must not mean "open". */
  requirementsOf(holder: RawObject): SecurityRequirement[] | undefined {
    const { references, reporter } = this.#context;
    const written = references.follow(holder["security"]);
    if (written === undefined || written === null) return undefined;
    const list: readonly unknown[] = Array.isArray(written) ? written : [written];
    return list.map((node, index) => {
      if (isObject(node)) return this.#requirement(node);
      const message = `A security requirement should be an object, but is ${shown(node)}.`;
      const place = list === written ? { node: list, key: String(index) } : { node: holder, key: "security" };
      reporter.error({ code: "invalid-value", message, hint: "Write it as `- name: []`.", ...place });
      return {};
    });
  }

  #requirement(node: RawObject): SecurityRequirement {
    const { references, reporter } = this.#context;
    const requirement: SecurityRequirement = {};
    for (const key in node) {
      // OpenAPI 3.2 also takes a reference in place of a name.
      const isReference = !Object.hasOwn(this.#declared, key) && /^#\/components\/securitySchemes\/[^/]+$/.test(key);
      const name = isReference ? pathOf(key).at(-1)! : key;
      if (!Object.hasOwn(this.schemes, name)) {
        references.follow(own(this.#declared, name));
        const fault = Object.hasOwn(this.#declared, name) ? "cannot be used" : "is not declared";
        const message = `The security scheme ${shown(name)} ${fault}, so this requirement can never be met.`;
        const names = Object.keys(this.schemes);
        const isShort = names.length > 0 && names.length <= 10;
        const listing = isShort ? `Use one of these: ${names.map(shown).join(", ")}.` : undefined;
        reporter.warn({
          code: "undeclared-scheme",
          cause: name,
          message,
          hint: didYouMean(name, names) ?? listing,
          node,
          key,
        });
      }
      const scopes = [node[key] ?? []].flat().map(textOf);
      if (scopes.includes(undefined) && !(isObject(node[key]) && Object.keys(node[key]).length === 0)) {
        reporter.error({
          code: "invalid-value",
          message: `The scopes of ${shown(name)} should be a list of names.`,
          node,
          key,
        });
      } else if (!Array.isArray(node[key])) {
        reporter.warn({ code: "invalid-value", message: `The scopes of ${shown(name)} should be a list.`, node, key });
      }
      setOwn(
        requirement,
        name,
        scopes.filter((scope) => scope !== undefined),
      );
    }
    return reporter.derive(requirement, node);
  }

  #scheme(node: RawObject): SecurityScheme | undefined {
    const unusable = (key: string, wanted: string, hint?: string): undefined => {
      const message = `This security scheme cannot be used: its ${key} should be ${wanted}, but is ${shown(node[key])}.`;
      this.#context.reporter.warn({ code: "invalid-value", message, hint, node, key });
      return undefined;
    };
    const written = textOf(node["type"]) ?? "";
    if (written === "basic") return { type: "http", scheme: "basic" };
    const type = TYPES.find((candidate) => candidate.toLowerCase() === written.toLowerCase());
    if (!type) return unusable("type", `one of ${TYPES.join(", ")}`, didYouMean(written, TYPES));
    if (type === "http") {
      const scheme = textOf(node["scheme"]) ?? "";
      return TOKEN.test(scheme) ? { type, scheme: scheme.toLowerCase() } : unusable("scheme", "a word such as bearer");
    }
    if (type !== "apiKey") return { type };
    const location = KEY_LOCATIONS.find((candidate) => candidate === textOf(node["in"])?.toLowerCase());
    const name = textOf(node["name"]);
    if (!location) return unusable("in", "header, query or cookie");
    if (!name || (location === "header" && !TOKEN.test(name))) return unusable("name", `that of a ${location} value`);
    return { type, in: location, name };
  }
}
