type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
type NumberOf<Text> = Text extends `${infer Value extends number}` ? Value : never;

/** The statuses of a range: `StatusIn<4>` is 400 to 499. */
export type StatusIn<Hundreds extends 1 | 2 | 3 | 4 | 5> = NumberOf<`${Hundreds}${Digit}${Digit}`>;

/** Every status that can end a request. */
export type AnyStatus = StatusIn<2 | 3 | 4 | 5>;
