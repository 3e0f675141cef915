import { z } from 'zod';
import { duration } from '../time.js';
import { wholeNumber } from './fields.js';

export const serviceSettings = {
  data: z.string().min(1).default('freshet-data'),
  host: z.string().min(1).default('127.0.0.1'),
  port: wholeNumber(0, 65_535).default(3000),
  logLevel: z.enum(['debug', 'info', 'warn', 'error', 'silent']).default('info'),
  cacheMegabytes: wholeNumber(1).default(600),
  reportsUrl: z.url().optional(),
  recomputeEvery: z.union([z.literal('never'), duration]).prefault('15m'),
};
