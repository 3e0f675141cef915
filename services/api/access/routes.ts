/** `open` needs no key, `public` takes either key, and `admin` only the admin's. */
export type Audience = 'open' | 'public' | 'admin';

const EXCEPTIONS = new Map<string, Audience>([
  ['POST /v1/events', 'public'],
  ['POST /v1/impressions', 'public'],
  ['POST /v1/users/:id/aliases', 'public'],
  ['GET /v1/recommendations', 'public'],
  ['GET /v1/session', 'open'],
  ['POST /v1/session', 'open'],
  ['DELETE /v1/session', 'open'],
]);

/**
 * Who may call a route. It goes by the pattern that the router matched, so no spelling of a URL gets round it. A new
 * route under /v1 is the admin's unless it is listed above. Pages, docs and health checks hold no data, and are open.
 */
export function audienceOf(method: string, pattern: string): Audience {
  if (!pattern.startsWith('/v1/') && pattern !== '/metrics') return 'open';
  return EXCEPTIONS.get(`${method === 'HEAD' ? 'GET' : method} ${pattern}`) ?? 'admin';
}
