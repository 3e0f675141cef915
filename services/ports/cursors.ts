import { UsageError } from '../../schema/errors.js';
import type { z } from 'zod';

export const toCursor = (place: unknown): string => Buffer.from(JSON.stringify(place)).toString('base64url');

export function fromCursor<Place>(cursor: string | undefined, shape: z.ZodType<Place>): Place | undefined {
  if (cursor === undefined) return undefined;
  try {
    return shape.parse(JSON.parse(Buffer.from(cursor, 'base64url').toString()));
  } catch {
    throw new UsageError('cursor: is not the `next` of an earlier page of this list');
  }
}
