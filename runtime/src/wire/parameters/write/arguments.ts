/** The types of what a caller gives for an operation's parameters. */

export type Member<T, Key, Otherwise = never> = Key extends keyof T ? NonNullable<T[Key]> : Otherwise;

/** A property that may be left out where `Value` demands nothing. */
export type Slot<Key extends string, Value, IsOptional> = IsOptional extends true
  ? { [K in Key]?: Value }
  : { [K in Key]: Value };

/** The parameters of one place. Those in `Filled` have a default, so a caller need not give them. */
export type GivenParameters<Key extends string, Declared, Filled, Other = never> = Omit<Declared, Filled & string> &
  Partial<Pick<Declared, Filled & keyof Declared>> extends infer Given
  ? Slot<
      Key,
      [Other] extends [never] ? Closed<Given> : Given & Readonly<Record<string, Other>>,
      {} extends Given ? true : false
    >
  : never;
type Closed<Given> = keyof Given extends never ? Record<string, never> : Given;

/** The parameters that stand in a URL. */
export type TargetArguments<Request, Unfilled> = GivenParameters<
  "params",
  Member<Request, "params">,
  Member<Unfilled, "params">
> &
  GivenParameters<"query", Member<Request, "query">, Member<Unfilled, "query">>;
