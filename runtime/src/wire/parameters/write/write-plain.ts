/** Scalars and lists of them in their place's default style, which is nearly every parameter. */
import type { Parameter } from "../../operation.js";

/** What writing a parameter depends on. */
export type WrittenParameter = Pick<
  Parameter,
  "name" | "in" | "style" | "explode" | "mediaType" | "encoding" | "encode"
>;

/** Gives a parameter as it stands in a path, a query, a Cookie header or a header of its own. */
export type ParameterWriter<Declared = WrittenParameter> = (parameter: Declared, value: unknown) => string | undefined;

export type Values = Readonly<Record<string, unknown>>;

export function membersOf(value: object): [string, unknown][] {
  return Object.entries(value).filter(([, member]) => member !== undefined);
}

/** The given parameters of one place, by name. One that is not declared has the place's default style. */
export function writeEach<Declared extends WrittenParameter>(
  write: ParameterWriter<Declared | WrittenParameter>,
  { parameters }: { readonly parameters?: readonly Declared[] },
  place: Parameter["in"],
  values: Values = {},
): [name: string, text: string][] {
  return membersOf(values).flatMap(([name, value]) => {
    const key = place === "header" ? name.toLowerCase() : name;
    const declared = parameters?.find((each) => each.name === key && each.in.startsWith(place));
    const text = write(declared ?? { name, in: place }, value);
    return text === undefined ? [] : [[key, text]];
  });
}

export function writePlain({ name, in: place }: WrittenParameter, value: unknown): string {
  const texts = [value].flat().map((item) => (item instanceof Date ? item.toISOString() : String(item)));
  if (place === "header") return texts.join();
  const items = texts.map(encodeURIComponent);
  if (place === "path") return items.join();
  return items.map((item) => `${encodeURIComponent(name)}=${item}`).join(place === "cookie" ? "; " : "&");
}
