import { type ParameterWriter, writeEach, writePlain } from "../wire/parameters/write/write-plain.js";
import { writePathAndQuery } from "../wire/parameters/write/write-target.js";
import type { ClientOperation, ClientParameter, Draft, Given } from "./operation.js";

type Written = Pick<ClientOperation, "id" | "path" | "parameters" | "accept">;

export const writeDeclared: ParameterWriter<ClientParameter> = (parameter, value) => {
  if (value === null && !parameter.sendsNull) return undefined;
  refuseNonValues(parameter.name, value);
  return (parameter.write ?? writePlain)(parameter, value);
};

/** For a value or a list that is written as text, where these would arrive as words. */
export function refuseNonValues(name: string, value: unknown): void {
  for (const item of [value].flat()) {
    const isLost = typeof item === "number" || item instanceof Date ? !isFinite(+item) : item === undefined;
    if (isLost) throw new TypeError(`${name} cannot be ${item}.`);
  }
}

/** `defaults` are headers that the call's own replace. */
export function draftOf(
  operation: Written,
  baseUrl: string,
  given: Given,
  defaults?: Readonly<Record<string, string>>,
  write: ParameterWriter<ClientParameter> = writeDeclared,
): Draft {
  const { accept, path } = operation;
  const [headers, own] = [new Headers(defaults), new Headers()];
  const url = baseUrl + writePathAndQuery(write, operation, path, given);
  for (const [name, text] of writeEach(write, operation, "header", given.headers)) {
    headers.set(name, text);
    own.set(name, text);
  }
  if (accept && !headers.has("accept")) headers.set("accept", accept);
  return { url, headers, own };
}

export function requestOf({ url, headers, body }: Draft, { method }: { method: string }, init: object): Request {
  return new Request(url, { ...init, method, headers, body, duplex: "half" } as RequestInit);
}
