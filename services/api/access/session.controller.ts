import {
  Body,
  Controller,
  Delete,
  Get,
  HttpException,
  Inject,
  Post,
  Req,
  Res,
  UnauthorizedException,
} from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { z } from 'zod';
import { session, signInInput, type Session } from '../../../schema/api/session.js';
import type { Config } from '../../../schema/config/index.js';
import { Documented } from '../documented.js';
import { CONFIG } from '../tokens.js';
import { Credentials } from './credentials.js';
import { RateLimit } from './rate-limit.js';
import { setSession } from './session-cookie.js';

const SIGN_INS_PER_MINUTE = 20;

/** Trades the admin key for a cookie, so that the pages never hold the key. */
@ApiTags('Access')
@Controller('v1/session')
export class SessionController {
  readonly #credentials: Credentials;
  readonly #keyRequired: boolean;
  readonly #attempts = new RateLimit(SIGN_INS_PER_MINUTE);

  constructor(@Inject(CONFIG) config: Config) {
    this.#credentials = new Credentials(config);
    this.#keyRequired = config.adminKey !== undefined;
  }

  @Get()
  @Documented('Whether a key is needed, and whether this browser is signed in', session)
  read(@Req() { caller }: FastifyRequest): Session {
    return { keyRequired: this.#keyRequired, signedIn: caller.isTrusted };
  }

  @Post()
  @Documented('Sign in to the pages with the admin key', session)
  signIn(
    @Body({ schema: signInInput }) { key }: z.infer<typeof signInInput>,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Session {
    if (!this.#keyRequired) return { keyRequired: false, signedIn: true };
    const waitSeconds = this.#attempts.take(reply.request.ip, Date.now());
    if (waitSeconds) {
      reply.header('retry-after', waitSeconds);
      throw new HttpException(`too many attempts to sign in: try again in ${waitSeconds} s`, 429);
    }
    if (this.#credentials.roleOf(key.trim()) !== 'admin') throw new UnauthorizedException('that is not the admin key');
    setSession(reply, this.#credentials.openSession(Date.now()));
    return { keyRequired: true, signedIn: true };
  }

  @Delete()
  @Documented('Sign this browser out', undefined, 204)
  signOut(@Res({ passthrough: true }) reply: FastifyReply): void {
    setSession(reply);
  }
}
