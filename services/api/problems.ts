import { STATUS_CODES } from 'node:http';
import { Catch, HttpException, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { messageOf, UnavailableError, UsageError } from '../../schema/errors.js';
import { logger } from '../platform/logger.js';

const RETRY_AFTER_SECONDS = 2;

/** Answers with an RFC 9457 problem document. */
export function sendProblem(reply: FastifyReply, status: number, detail: string, members?: object): void {
  if ((status === 503 || status === 429) && !reply.hasHeader('retry-after'))
    reply.header('retry-after', RETRY_AFTER_SECONDS);
  const problem = { type: 'about:blank', title: STATUS_CODES[status], status, detail, ...members };
  void reply.status(status).type('application/problem+json').send(JSON.stringify(problem));
}

/** An error whose problem document has further members. */
export class Problem extends HttpException {
  constructor(
    status: number,
    detail: string,
    readonly members: object,
  ) {
    super(detail, status);
  }
}

export function sendError(reply: FastifyReply, error: unknown): void {
  const status = statusOf(error);
  if (status === 500) {
    logger.error({ err: error, route: reply.request.routeOptions.url }, 'a request failed');
    return sendProblem(reply, status, "An unexpected error; the service's log has its details.");
  }
  sendProblem(reply, status, messageOf(error), error instanceof Problem ? error.members : undefined);
}

function statusOf(error: unknown): number {
  if (error instanceof HttpException) return error.getStatus();
  if (error instanceof UsageError) return 400;
  if (error instanceof UnavailableError) return 503;
  const { statusCode = 500 } = (error ?? {}) as { statusCode?: number };
  return statusCode >= 400 && statusCode < 500 ? statusCode : 500;
}

@Catch()
export class ProblemFilter implements ExceptionFilter {
  catch(error: unknown, host: ArgumentsHost): void {
    sendError(host.switchToHttp().getResponse<FastifyReply>(), error);
  }
}
