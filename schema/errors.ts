import type { z } from 'zod';

/** A failure that the user can mend. It is shown as one line, with no stack trace. */
export class FreshetError extends Error {}

/** The command line or the configuration is wrong. */
export class UsageError extends FreshetError {}

/** A store cannot be reached or written just now; the same call may succeed later. */
export class UnavailableError extends FreshetError {
  constructor(
    readonly store: string,
    detail: string,
    options?: ErrorOptions,
  ) {
    super(`${store} is unavailable: ${detail}`, options);
  }
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** One line that names each field at fault. */
export function describeIssues(issues: readonly Pick<z.core.$ZodIssue, 'path' | 'message'>[]): string {
  return issues
    .slice(0, 5)
    .map(({ path, message }) => (path.length ? `${path.join('.')}: ${message}` : message))
    .join('; ');
}

/** Users' text for a message: quoted, on one line, and short. */
export function quote(value: unknown): string {
  const text = JSON.stringify(value) ?? String(value);
  return text.length > 80 ? `${text.slice(0, 77)}...` : text;
}
