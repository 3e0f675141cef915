import { z } from 'zod';

export const signInInput = z.object({ key: z.string().max(1024).describe('The admin key.') });

export const session = z
  .object({ keyRequired: z.boolean(), signedIn: z.boolean().describe('Also true when no key is required.') })
  .meta({ id: 'Session' });
export type Session = z.infer<typeof session>;
