import { z } from 'zod';
import { textList, toggle, wholeNumber } from './fields.js';

const key = z.string({ error: 'must be text' }).regex(/^[!-~]+$/, 'must be ASCII with no spaces, to fit in a header');

const origin = z
  .string()
  .refine(
    (text) => text === '*' || (/^https?:\/\/[^/?#@*]+\/?$/.test(text) && URL.canParse(text)),
    'must be origins such as https://shop.example, or *',
  )
  .transform((text) => (text === '*' ? text : new URL(text).origin));

const proxy = z
  .union([z.ipv4(), z.ipv6(), z.cidrv4(), z.cidrv6(), z.enum(['loopback', 'linklocal', 'uniquelocal'])], {
    error: 'must be addresses, ranges such as 10.0.0.0/8, or loopback, linklocal or uniquelocal',
  })
  .refine((range) => !range.endsWith('/0'), 'must not trust every address');

export const accessSettings = {
  adminKey: key.optional(),
  publicKey: key.optional(),
  userSecret: z.string({ error: 'must be text' }).min(1).optional(),
  corsOrigins: textList.pipe(z.array(origin)).prefault([]),
  trustedProxies: textList.pipe(z.array(proxy)).prefault([]),
  publicRequestsPerMinute: wholeNumber(1).default(600),
  visitorsPerClient: wholeNumber(1).default(6),
  discountHeadless: toggle.default(true),
  maxBacklog: wholeNumber(1).default(10_000_000),
};
