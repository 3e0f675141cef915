import { parseCookie, stringifySetCookie } from 'cookie';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { SECOND_MS } from '../../../schema/time.js';
import { SESSION_MS } from './credentials.js';

const NAME = 'freshet_session';

export const sessionOf = ({ headers }: FastifyRequest): string | undefined => parseCookie(headers.cookie ?? '')[NAME];

/** Without a session, the cookie is removed. */
export function setSession(reply: FastifyReply, session?: string): void {
  const { protocol, headers } = reply.request;
  const cookie = stringifySetCookie(NAME, session ?? '', {
    path: '/',
    httpOnly: true,
    sameSite: 'strict',
    secure: protocol === 'https' || headers.origin?.startsWith('https:'),
    maxAge: session ? SESSION_MS / SECOND_MS : 0,
  });
  reply.header('set-cookie', cookie);
}
