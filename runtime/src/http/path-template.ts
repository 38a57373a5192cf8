/** A variable of a path template, such as `{orderId}`. */
export const VARIABLE: RegExp = /\{([^{}]*)\}/g;
