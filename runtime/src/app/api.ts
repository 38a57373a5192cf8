import type { Guard } from "../exchange/settings.js";
import type { SecurityScheme } from "../wire/operation.js";

/** One line of the generated route table. */
export interface RouteEntry {
  /** Method to operation id. */
  readonly methods: Readonly<Record<string, string>>;
  /** The declared schemes that its operations name. */
  readonly schemes?: readonly string[];
  /** Gives the generated base class. */
  readonly load: () => Promise<unknown>;
}

/** What the generated `index.ts` knows of its description. Committed code depends on it: only add optional fields. */
export interface Api {
  readonly title: string;
  readonly basePath: string;
  readonly securitySchemes: Readonly<Record<string, SecurityScheme>>;
  /** Present where there are schemes. */
  readonly guard?: Guard;
  readonly routes: Readonly<Record<string, RouteEntry>>;
  /** The paths and methods that a filter left to another server, where `routes` would otherwise take them. */
  readonly excluded?: Readonly<Record<string, readonly string[]>>;
  readonly int64?: "bigint";
}

/** The generated class of one path. */
export type BaseOf<Entry> = Entry extends { load: () => Promise<infer Base> } ? Base : never;

/** A class, or a function that loads it: as it is, as a default export, or as the one view class of its module. */
export type Registered<Class> =
  Class | (() => Promise<Class | { readonly default: Class } | { readonly [name: string]: Class }>);

/** A class whose constructor takes whatever `createView` gives it. Only `any` fits every such class, and every caller. */
// oxlint-disable-next-line no-explicit-any
export type Injectable<Instance> = new (...dependencies: any[]) => Instance;

/** A class that implements a generated one. Its static `path` or `tag` keeps it from being given for another. */
type Implementation<Base> = Base extends abstract new () => infer Instance
  ? Injectable<Instance> & Pick<Base, keyof Base & ("path" | "tag")>
  : never;

export type ViewsOf<TheApi extends Api> = {
  readonly [Path in keyof TheApi["routes"]]: Registered<Implementation<BaseOf<TheApi["routes"][Path]>>>;
};
