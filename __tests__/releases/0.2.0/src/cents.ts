import type { Codec } from "@viewsmith/runtime";

export type Cents = number;

export const Cents: Codec<Cents> = {
  is: Number.isSafeInteger,
  decode: (text) => Number(text.replace(".", "")),
  encode: (cents) => (cents / 100).toFixed(2),
};
