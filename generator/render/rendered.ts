/** What rendering hands to the output stage. Paths use forward slashes and never leave their folder. */
import type { Diagnostic } from "../diagnostics/diagnostic.js";

export interface GeneratedFile {
  /** Relative to the output folder. */
  path: string;
  content: string;
  /** Lists things from all over the description, one self-contained line each, so that branches merge. */
  shared: boolean;
}

/** An extra file that is written once, and is then the user's. */
export interface StartedFile {
  /** As the options give it. */
  folder: string;
  path: string;
  content: string;
}

export interface StarterImport {
  name: string;
  /** `base` is the module of the generated class. */
  from: "base" | "runtime";
  isType: boolean;
}

export interface StarterMethod {
  name: string;
  operationId: string;
  /** Such as `GET /orders/{orderId}`. */
  label: string;
  /** The whole member, starting in column 0, indented by two spaces, with double quotes and semicolons. */
  code: string;
  imports: StarterImport[];
}

/** The user's subclass of one generated class, as it is first written. */
export interface StarterView {
  /** Its keys in the registry: one path, or all the paths of a tag. */
  paths: string[];
  className: string;
  /** Relative to the views folder. */
  file: string;
  /** Rendered on demand, as most runs start no file. */
  content(): string;
  baseName: string;
  /** The generated class's file, relative to the output folder. */
  baseFile: string;
  /** What imports that file, where the output folder has a package's name. */
  baseSpecifier?: string | undefined;
  /** Each handler that the base leaves abstract. */
  methodNames: string[];
  method(name: string): StarterMethod;
}

export interface Starters {
  views: StarterView[];
  /** The first content of `index.ts` in the views folder, for the views as they are given. */
  registry(views: readonly Pick<StarterView, "paths" | "className" | "file">[]): string;
}

export interface Rendered {
  files: GeneratedFile[];
  /** Present where a views folder is configured. */
  starters?: Starters;
  started?: StartedFile[];
  /** About the templates. */
  warnings?: Diagnostic[];
}
