import { z } from 'zod';
import { textList } from './fields.js';

export const clusterSettings = {
  kafkaBrokers: textList.optional(),
  hbaseUrl: z.url().optional(),
  redisUrl: z.url().optional(),
  mysqlUrl: z.url().optional(),
  elasticsearchUrl: z.url().optional(),
  prefix: z.string().default(''),
};

/** Setting these, all together, chooses cluster mode. */
export const CLUSTER_ADDRESSES = ['kafkaBrokers', 'hbaseUrl', 'redisUrl', 'mysqlUrl', 'elasticsearchUrl'] as const;
