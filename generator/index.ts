export { type ApiOptions, type Config, defineConfig } from "./config/config.js";
export type { ContractFinding, ContractResult } from "./contract/result.js";
export { type Diagnostic, ViewsmithError } from "./diagnostics/diagnostic.js";
export type { DiffResult } from "./diff/accepted.js";
export type { Change, ChangeLevel, ReplyProof, RequestProof } from "./diff/change.js";
export {
  check,
  type ContractOptions,
  diff,
  type DiffOptions,
  generate,
  type GenerateClientOptions,
  type GenerateOptions,
  type InMemory,
  routes,
  type RoutesOptions,
  testContract,
} from "./generate.js";
export type { ListedRoute } from "./model/list-routes.js";
export type { OutputSummary } from "./output/summary.js";
export type { CheckResult, GenerateResult } from "./results.js";

// For templates, helpers and extra files.
export type { Code } from "./code/code.js";
export type {
  ApiContext,
  BodyContext,
  ContentContext,
  DescribedValue,
  DescriptionContext,
  ExampleContext,
  HeaderContext,
  ImportContext,
  MocksContext,
  ModuleContext,
  OperationContext,
  ParameterContext,
  PayloadContext,
  PropertyContext,
  RegistryContext,
  ReplyContext,
  RouteContext,
  SchemaModuleContext,
  SchemaPropertyContext,
  SecuritySchemeContext,
  SharedModuleContext,
  StarterContext,
  TypePropertyContext,
  ViewContext,
  WebhookContext,
} from "./render/context/contexts.js";
export type { ClientContext, ClientOperationContext } from "./render/context/client.js";
export type { TagContext } from "./render/tags.js";
export type { BaseClass } from "./emit/modules/view.js";
export type { CodecOption } from "./schema/boundary.js";
export type { ExtraFile, Formatter, TemplateHelper } from "./render/render.js";
