/** The built-in templates. Their names and what they see are public. */
import { readFileSync } from "node:fs";
import { join } from "node:path";

export interface BuiltInTemplate {
  /** Its file within a templates folder, such as `partials/view-members.hbs`. */
  name: string;
  /** The exported type of what it sees. */
  context: string;
  purpose: string;
  /** Whether it is empty, and only there to be overridden. */
  isHook: boolean;
  /** Whether it came after the first release, so that a user may have a file of its name for another purpose. */
  isLater: boolean;
  source: string;
}

type Entry = readonly [name: string, context: string, purpose: string];

const TEMPLATES: readonly Entry[] = [
  ["index", "ApiContext", "index.ts, with createApp"],
  ["routes", "ApiContext", "routes.ts, the route table"],
  ["view", "ViewContext", "Each module under views/"],
  ["schema", "SchemaModuleContext", "Each module under schemas/"],
  ["imported-schema", "{ from }", "A module under schemas/ that another API generates"],
  ["schema-index", "ApiContext", "schemas/index.ts"],
  ["shared-module", "SharedModuleContext", "Each module under responses/ and headers/"],
  ["shared-validator", "ModuleContext", "Each module under validators/"],
  ["webhook", "WebhookContext", "Each module under webhooks/"],
  ["mocks", "MocksContext", "mocks.ts"],
  ["description", "DescriptionContext", "description.ts"],
  ["starter", "StarterContext", "The first content of each of your views"],
  ["registry", "RegistryContext", "The first content of index.ts in your views folder"],
  ["client-index", "ClientContext", "A client's index.ts"],
  ["client-setup", "ClientContext", "A client's client.ts, with createClient"],
  ["client-operation", "ClientOperationContext", "Each module under a client's operations/"],
  ["client-schema", "SchemaModuleContext", "Each module under a client's schemas/"],
  ["partials/header", "any", "The comment that marks a file as generated"],
  ["partials/imports", "ModuleContext", "A module's imports"],
  ["partials/constants", "ModuleContext", "A module's schema values"],
  ["partials/validators", "ModuleContext", "A module's validators"],
  ["partials/types", "SchemaModuleContext", "A schema's types"],
  ["partials/type-property", "TypePropertyContext", "One property of a type"],
  ["partials/schema-property", "SchemaPropertyContext", "One property of a schema value"],
  ["partials/route", "RouteContext", "One line of the route table"],
  ["partials/request-type", "OperationContext", "An operation's request type"],
  ["partials/reply-type", "OperationContext", "An operation's reply union"],
  ["partials/operation", "OperationContext", "The constant that describes an operation to the runtime"],
  ["partials/view-class", "ViewContext", "The generated class"],
  ["partials/handler", "OperationContext", "An abstract method of the generated class"],
  ["partials/options-handler", "ViewContext", "The method that answers OPTIONS"],
  ["partials/starter-method", "OperationContext", "A method that is added to one of your views"],
  ["partials/client-request-type", "ClientOperationContext", "What a client's function takes"],
  ["partials/client-reply-type", "ClientOperationContext", "What a client's function gives"],
  ["partials/client-function", "ClientOperationContext", "A client's function for one operation"],
];

const HOOKS: readonly Entry[] = [
  ["partials/view-imports", "ViewContext", "After a view module's imports"],
  ["partials/view-decorators", "ViewContext", "Between the generated class's comment and the class"],
  ["partials/view-members", "ViewContext", "Inside the generated class"],
  ["partials/view-footer", "ViewContext", "At the end of a view module"],
  ["partials/schema-footer", "SchemaModuleContext", "At the end of a schema module"],
  ["partials/index-footer", "ApiContext", "At the end of index.ts"],
  ["partials/starter-header", "any", "At the top of a starter, and of their index.ts"],
  ["partials/starter-imports", "StarterContext", "After a starter's imports"],
  ["partials/starter-members", "StarterContext", "Inside a starter's class, before its methods"],
  ["partials/client-footer", "ClientContext", "At the end of a client's client.ts"],
  ["partials/client-operation-imports", "ClientOperationContext", "After the imports of a client's operation"],
  ["partials/client-operation-footer", "ClientOperationContext", "At the end of a client's operation"],
  ["partials/client-schema-footer", "SchemaModuleContext", "At the end of a client's schema module"],
];

/** Every template that is added belongs here. */
const LATER =
  /^(?:imported-schema|shared-module|shared-validator|partials\/(?:starter-header|(?:type|schema)-property)|(?:partials\/)?client(?:[-/].+)?)$/;

/** No template includes these: see property-partials.ts. */
export const PROPERTY_PARTIALS: readonly string[] = ["partials/type-property.hbs", "partials/schema-property.hbs"];

const FOLDER = join(__dirname, "..", "..", "templates");

let catalog: readonly BuiltInTemplate[] | undefined;

export function builtInTemplates(): readonly BuiltInTemplate[] {
  return (catalog ??= [...TEMPLATES, ...HOOKS].map((entry) => {
    const [stem, context, purpose] = entry;
    const name = `${stem}.hbs`;
    const source = readFileSync(join(FOLDER, name), "utf8");
    return { name, context, purpose, isHook: HOOKS.includes(entry), isLater: LATER.test(stem), source };
  }));
}
