const SEALED = "default-src 'none'; base-uri 'none'; frame-ancestors 'none'";

/** Scripts, styles and calls only from Freshet itself. Product pictures come from wherever the shop keeps them. */
const pagePolicy = (styles: string) =>
  `${SEALED}; script-src 'self'; style-src ${styles}; img-src 'self' https: http: data:; font-src 'self'; ` +
  "connect-src 'self'; manifest-src 'self'; form-action 'self'";

const DATA = { 'content-security-policy': SEALED, 'x-content-type-options': 'nosniff', 'cache-control': 'no-store' };

const page = (styles: string) => ({
  'content-security-policy': pagePolicy(styles),
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'same-origin',
});
const PAGE = page("'self'");
/** Swagger UI writes its styles inline. */
const DOCS = page("'self' 'unsafe-inline'");

/** The headers that every reply of a route carries. */
export function securityHeaders(pattern: string): Record<string, string> {
  if (pattern.startsWith('/v1/')) return DATA;
  return pattern.startsWith('/docs') ? DOCS : PAGE;
}
