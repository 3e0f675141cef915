import { IANAZone } from 'luxon';
import { z } from 'zod';
import { duration } from '../time.js';
import { textList } from './fields.js';

export interface HotWindow {
  name: string;
  sizeMs: number;
  slideMs: number;
}

const MAX_PANES = 1000;

/** `size/slide`, such as `60s/5s`. The window goes by the name of its size. */
const hotWindow = z
  .string()
  .regex(/^[^/]+\/[^/]+$/, 'must be size/slide, such as 60s/5s')
  .transform((text) => text.split('/') as [string, string])
  .pipe(z.tuple([duration, duration]))
  .transform(([size, slide]): HotWindow => ({ name: size.text, sizeMs: size.ms, slideMs: slide.ms }))
  .refine(
    ({ sizeMs, slideMs }) => sizeMs % slideMs === 0 && sizeMs / slideMs <= MAX_PANES,
    `the size must be a multiple of the slide, and at most ${MAX_PANES} slides`,
  );

export const jobSettings = {
  timeZone: z
    .string()
    .refine((zone) => IANAZone.isValidZone(zone), 'must be a time zone such as Asia/Shanghai')
    .default('UTC'),
  hotWindows: textList
    .pipe(z.array(hotWindow).min(1))
    .refine((all) => new Set(all.map(({ name }) => name)).size === all.length, 'two windows have the same size')
    .prefault('1h/5m,24h/1h'),
  interestGap: duration.prefault('100s'),
  interestTtl: duration.prefault('6h'),
  profileAttributes: textList.prefault('color,country,style,category,brand'),
};
