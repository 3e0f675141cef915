import { z } from 'zod';

// Each setting is given in the file as a typed value, or in a variable as text. These take both.

export const wholeNumber = (least: number, most = Number.MAX_SAFE_INTEGER) =>
  z
    .union([z.number(), z.string().regex(/^\d+$/).transform(Number)], { error: 'must be a whole number' })
    .pipe(z.int().min(least).max(most));

export const toggle = z.union([z.boolean(), z.stringbool()], { error: 'must be true or false' });

/** A list, or its items separated by commas. */
export const textList = z.union([
  z.array(z.string()),
  z.string().transform((text) => text.split(',').flatMap((item) => item.trim() || [])),
]);
