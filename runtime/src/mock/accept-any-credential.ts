/**
 * An authenticator that takes any credential that is present, and grants every scope that is asked for.
 * It protects nothing: never use it in production.
 *
 * @example createApp({ notImplemented: mock, security: acceptAnyCredential });
 */
export function acceptAnyCredential({ scopes }: { readonly scopes: readonly string[] }): {
  user: { id: string };
  scopes: string[];
} {
  return { user: { id: "anyone" }, scopes: [...scopes] };
}
