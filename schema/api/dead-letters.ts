import { z } from 'zod';
import { ACTIONS } from '../actions.js';
import { timeOutput } from '../time.js';
import { listOf } from './lists.js';

export const deadLetterList = listOf(
  z.object({
    job: z.string().describe('The job that skipped the record. The others have applied it.'),
    kind: z.enum(['event', 'impression', 'alias', 'erasure', 'restatement', 'message', 'unreadable']),
    time: timeOutput.describe("The record's own time."),
    productId: z.string().optional(),
    action: z.enum(ACTIONS).optional(),
    error: z.string(),
  }),
);
export type DeadLetterList = z.infer<typeof deadLetterList>;
export type DeadLetter = DeadLetterList['items'][number];
