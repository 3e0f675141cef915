import { ForbiddenException } from '@nestjs/common';
import { quote } from '../../../schema/errors.js';
import { isUnguessableVisitor, type Credentials } from './credentials.js';

/** `local` is anyone on this machine while no key is set. `stranger` has shown no key, and reaches only open routes. */
export type Role = 'admin' | 'local' | 'public' | 'stranger';

declare module 'fastify' {
  interface FastifyRequest {
    caller: Caller;
  }
}

/** Who sent a request, and whom they may speak for. */
export class Caller {
  readonly isTrusted: boolean;

  constructor(
    readonly role: Role,
    private readonly credentials: Credentials,
  ) {
    this.isTrusted = role === 'admin' || role === 'local';
  }

  /** Throws unless the caller may read or post as this user. */
  checkUser(userId: string, token: unknown): void {
    if (this.isTrusted || isUnguessableVisitor(userId)) return;
    this.#checkToken(userId, token);
  }

  /** A tie lets the visitor's id stand for the user, so it always takes the user's token. */
  checkTie(visitorId: string, userId: string, token: unknown): void {
    if (this.isTrusted) return;
    if (!isUnguessableVisitor(visitorId)) {
      throw new ForbiddenException('id: the public key may tie only a visitor ("visitor:" and 32 random hex digits)');
    }
    this.#checkToken(userId, token);
  }

  #checkToken(userId: string, token: unknown): void {
    if (this.credentials.isUserToken(token, userId)) return;
    throw new ForbiddenException(
      token == null
        ? `the public key may name ${quote(userId)} only with their userToken; a visitor is "visitor:" and 32 random hex digits`
        : `userToken: is not the hex HMAC-SHA256 of ${quote(userId)} under FRESHET_USER_SECRET`,
    );
  }
}
