export function isInt32(value: number | bigint): boolean {
  return value >= -2_147_483_648 && value <= 2_147_483_647 && Number.isInteger(Number(value));
}

export function isInt64(value: unknown): value is number | bigint {
  return typeof value === "bigint" ? BigInt.asIntN(64, value) === value : Number.isSafeInteger(value);
}

/** Leaves alone what is not an integer, such as the null of a nullable one. */
export function toBigint(value: unknown): unknown {
  return Number.isSafeInteger(value) ? BigInt(value as number) : value;
}

/** Decimal arithmetic on the shortest text of both numbers: 19.99 is a multiple of 0.01. */
export function isMultipleOf(value: number | bigint, divisor: number): boolean {
  if (typeof value === "number") {
    if (Number.isSafeInteger(value) && Number.isSafeInteger(divisor)) return value % divisor === 0;
    if (!Number.isFinite(value)) return false;
  }
  const [digits, exponent] = decimal(value);
  const [divisorDigits, divisorExponent] = decimal(divisor);
  const scale = 10n ** BigInt(Math.abs(exponent - divisorExponent));
  return (exponent > divisorExponent ? (digits * scale) % divisorDigits : digits % (divisorDigits * scale)) === 0n;
}

/** The value is `digits` times ten to the `exponent`. */
function decimal(value: number | bigint): [digits: bigint, exponent: number] {
  const [mantissa = "", exponent = "0"] = String(value).split("e");
  const [whole = "", fraction = ""] = mantissa.split(".");
  return [BigInt(whole + fraction), Number(exponent) - fraction.length];
}
