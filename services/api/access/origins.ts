import type { FastifyRequest } from 'fastify';

/** A name or address that can only be this machine. An IPv6 address may be in brackets. */
export const isLoopback = (host: string): boolean =>
  /^(?:(?:[\w-]+\.)*localhost|127(?:\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);

/** Whether a browser sent this for a page that Freshet did not serve. No page can forge these headers. */
export function isFromOtherPage({ headers, host }: FastifyRequest): boolean {
  const site = headers['sec-fetch-site'];
  if (site === 'same-origin') return false;
  const { origin } = headers;
  if (origin !== undefined) return origin !== `http://${host}` && origin !== `https://${host}`;
  // Following a link is the user's doing, and the page that held it learns nothing.
  return site !== undefined && site !== 'none' && headers['sec-fetch-dest'] !== 'document';
}
