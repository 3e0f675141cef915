import { z } from 'zod';
import { duration } from '../time.js';
import { textList, toggle, wholeNumber } from './fields.js';

const address = (...schemes: string[]) =>
  z.url({
    protocol: new RegExp(`^(${schemes.join('|')})$`),
    error: `must be a URL that starts with ${schemes.map((scheme) => `${scheme}://`).join(' or ')}`,
  });

const broker = z.string().regex(/^[^\s:/]+:\d{1,5}$/, 'must be host:port, or several separated by commas');

export const clusterSettings = {
  kafkaBrokers: textList.pipe(z.array(broker).min(1)).optional(),
  hbaseUrl: address('thrift', 'thrifts').optional(),
  redisUrl: address('redis', 'rediss').optional(),
  mysqlUrl: address('mysql', 'mysqls').optional(),
  elasticsearchUrl: address('http', 'https').optional(),
  prefix: z
    .string()
    .regex(/^([a-z0-9][a-z0-9_]{0,31})?$/, 'must be at most 32 small letters, digits and _, and not start with _')
    .default(''),
  tlsCaFile: z.string().min(1).optional(),
  kafkaTls: toggle.default(false),
  kafkaUser: z.string().min(1).optional(),
  kafkaPassword: z.string().min(1).optional(),
  kafkaMechanism: z.enum(['plain', 'scram-sha-256', 'scram-sha-512']).default('plain'),
  kafkaPartitions: wholeNumber(1, 1024).default(2),
  kafkaReplication: wholeNumber(1, 16).optional(),
  kafkaSessionTimeout: duration.prefault('10s'),
  hbaseRegions: wholeNumber(1, 1024).default(2),
};

/** Setting these, all together, chooses cluster mode. */
export const CLUSTER_ADDRESSES = ['kafkaBrokers', 'hbaseUrl', 'redisUrl', 'mysqlUrl', 'elasticsearchUrl'] as const;
