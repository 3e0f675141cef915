import { z } from 'zod';

export const rankerReport = z
  .object({
    lessons: z.int().describe('The steps that were predicted and then learned from.'),
    hitRate: z
      .number()
      .nullable()
      .describe(
        'Of about the last 1,000 such steps with a product new to the user, the share where one was among the first ' +
          '10 predicted. Null until there have been 100.',
      ),
    signals: z
      .array(z.object({ name: z.string(), label: z.object({ en: z.string(), zh: z.string() }), share: z.number() }))
      .describe("Each signal's share of what sets the leading candidates apart, largest first. They add up to 1."),
  })
  .meta({ id: 'Ranker' });
export type RankerReport = z.infer<typeof rankerReport>;
