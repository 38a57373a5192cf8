/** Where a shared response or header is written, and what its module exports. */
import type { SharedHeader, SharedResponse } from "../../model/model.js";

export interface SharedExports {
  /** Within the output folder, without an ending. */
  path: string;
  /** A header's type, and the start of the names of a response's types. */
  type: string;
  constant: string;
}

export function responseExports({ name }: SharedResponse): SharedExports {
  return { path: `responses/${name.file}`, type: `${name.pascal}Response`, constant: `${name.camel}Response` };
}

export function headerExports({ name }: SharedHeader): SharedExports {
  return { path: `headers/${name.file}`, type: `${name.pascal}Header`, constant: `${name.camel}Header` };
}
