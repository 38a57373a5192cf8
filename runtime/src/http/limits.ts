/** Past a limit, the answer is quick and names the limit. */
export interface Limits {
  /** Bytes of a JSON, form or text body once decompressed, and of one streamed item. Past it: 413. */
  bodyBytes: number;
  /** Bytes of a multipart or binary body. Past it: 413. */
  uploadBytes: number;
  /** Nesting of a request value. Past it: 400. */
  depth: number;
  /** Query, form or multipart fields. Past it: 400. */
  fields: number;
  /** Faults listed in one answer. The rest are left out. */
  errors: number;
}

export const DEFAULT_LIMITS: Readonly<Limits> = {
  bodyBytes: 1_048_576,
  uploadBytes: 52_428_800,
  depth: 128,
  fields: 1000,
  errors: 50,
};
