import { z } from 'zod';
import { shopEvent } from './event.js';
import { idText } from './id.js';

/** Format 1 has no `via`, `maxValue`, restatements or list of imports. */
export const EXPORT_FORMAT = 2;

/** It holds `{}` until the export is whole. */
export const MANIFEST_FILE = 'export.json';
export const manifest = z.object({ format: z.int(), rows: z.record(z.string(), z.int()) });
export type Manifest = z.infer<typeof manifest>;

export const CONTROLS_FILE = 'notices';
export const controlLine = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('impression'),
    userId: z.string(),
    recommendationId: z.string(),
    productIds: z.array(idText),
    time: z.int(),
    isDiscounted: z.literal(true).optional(),
  }),
  z.object({ kind: z.literal('alias'), userId: idText, visitorId: idText, time: z.int() }),
  z.object({
    kind: z.literal('restatement'),
    userId: idText,
    time: z.int(),
    event: shopEvent,
    isCancelled: z.literal(true).optional(),
  }),
]);

export const documentLine = z.object({ collection: z.string(), id: z.string(), value: z.unknown() });

export const neighboursLine = z.object({ id: idText, neighbours: z.array(z.tuple([idText, z.number()])) });
export type NeighboursLine = z.infer<typeof neighboursLine>;

/** What an exported event has besides the fields that are posted. */
export const eventLine = z.looseObject({
  fingerprint: z.int().nullish(),
  via: z.string().nullish(),
  maxValue: z.number().nullish(),
});
