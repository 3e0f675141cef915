import { z } from 'zod';

export const site = z
  .object({
    version: z.string(),
    mode: z.enum(['embedded', 'cluster']),
    timeZone: z.string(),
    currency: z.string().optional(),
    hotWindows: z.array(z.string()).describe('The names that `GET /v1/hot` takes as `window`.'),
  })
  .meta({ id: 'Site' });
export type Site = z.infer<typeof site>;
