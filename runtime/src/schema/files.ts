/** A writer knows only JSON, so within multipart content each file passes through it as a name that no text can have. */
export const files: { nameOf: ((value: object) => string | undefined) | undefined } = { nameOf: undefined };
