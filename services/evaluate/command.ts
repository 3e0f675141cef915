import { z } from 'zod';
import { flagOf, importOptions } from '../../schema/api/imports.js';
import { MAX_LIST_LENGTH, STRATEGY_NAMES, strategyName } from '../../schema/api/recommendations.js';
import { textList, wholeNumber } from '../../schema/config/fields.js';
import type { Config } from '../../schema/config/index.js';
import { UsageError } from '../../schema/errors.js';
import { evaluate, LEAST_CASES } from './evaluate.js';
import { logOfFiles, storedLog } from './read-log.js';
import { evaluationText } from './report-text.js';

const evaluateOptions = z.object({
  json: z.boolean().optional(),
  strategy: textList.pipe(z.array(strategyName).min(1)).default([...STRATEGY_NAMES]),
  limit: wholeNumber(1, MAX_LIST_LENGTH).default(20),
  cases: wholeNumber(LEAST_CASES).default(2000),
  maxEvents: wholeNumber(1).default(1_000_000),
  products: z.string().optional(),
  users: z.string().optional(),
});

function parse<Options>(schema: z.ZodType<Options>, flags: object): Options {
  const { data, error } = schema.safeParse(flags);
  if (!error) return data;
  throw new UsageError(error.issues.map(({ path, message }) => `${flagOf(String(path[0]))}: ${message}`).join('; '));
}

/** `freshet evaluate`. */
export async function evaluateCommand(paths: string[], flags: object, config: Config): Promise<void> {
  const { json, strategy, limit, cases, maxEvents, products, users } = parse(evaluateOptions, flags);
  const fileOptions = parse(importOptions.strip(), flags);
  const [stray] = Object.entries({ products, users, ...fileOptions }).filter(([name]) => name in flags);
  if (stray && !paths.length) throw new UsageError(`${flagOf(stray[0])} needs a file of events`);

  const files = { events: paths, products: products ? [products] : [], users: users ? [users] : [] };
  const log = paths.length
    ? await logOfFiles(files, fileOptions, maxEvents, config)
    : await storedLog(maxEvents, config);
  console.error(`Replaying ${log.events.length.toLocaleString('en')} events.`);
  const evaluation = await evaluate(log, { strategies: [...new Set(strategy)], limit, cases }, config);
  console.log(json ? JSON.stringify(evaluation, null, 2) : evaluationText(evaluation));
}
