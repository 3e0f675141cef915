import type { StrategyName } from '../../schema/api/recommendations.js';
import type { Config } from '../../schema/config/index.js';
import { FreshetError } from '../../schema/errors.js';
import type { ShopEvent } from '../../schema/event.js';
import { isoTime } from '../../schema/time.js';
import { figureOf, scoreList, type Figure } from './scores.js';
import { ScratchShop, type Records } from './scratch-shop.js';
import { splitLog, type Split, type Step } from './split.js';

export interface ShopLog extends Records {
  /** In order of time. */
  events: ShopEvent[];
}

export interface Plan {
  strategies: readonly StrategyName[];
  /** The length of each list, and the most steps that are scored. */
  limit: number;
  cases: number;
}

export interface Evaluation {
  events: number;
  /** The first instant of the part that is scored. */
  splitAt: string;
  cases: number;
  users: number;
  limit: number;
  /** Best first. Coverage is the share of the catalogue, or else of the log's products, that was ever offered. */
  strategies: { strategy: StrategyName; ndcg: Figure; hitRate: Figure; mrr: Figure; coverage: number }[];
}

export const LEAST_CASES = 100;
const LEAST_USERS = 20;
const NEEDS_PAGE: readonly StrategyName[] = ['bought-together', 'alike'];
const NEEDS_RECOMPUTE = /^(users-|hot-history|hot-profile)/;

/** Yields each scored step with every strategy's list of articles for it, made before the shop has been told of that step. */
export async function* replay(
  { past, steps }: Split,
  shop: ScratchShop,
  { strategies, limit }: Omit<Plan, 'cases'>,
): AsyncGenerator<{ step: Step; lists: string[][] }> {
  shop.apply(past);
  if (strategies.some((strategy) => NEEDS_RECOMPUTE.test(strategy))) await shop.recompute();
  const untold: ShopEvent[] = [];
  for (const step of steps) {
    if (step.trial) {
      shop.apply(untold.splice(0));
      const lists: string[][] = [];
      for (const strategy of strategies) {
        const productId = NEEDS_PAGE.includes(strategy) ? step.trial.page : [];
        const items = await shop.list(strategy, { userId: step.userId, productId, hide: 'seen', limit });
        lists.push(items.map((item) => shop.catalogue.articles.idOf(item.productId)));
      }
      yield { step, lists };
    }
    for (const event of step.events) untold.push(event);
  }
}

export async function evaluate(log: ShopLog, plan: Plan, config: Config): Promise<Evaluation> {
  // What is sold out today was on sale when it was chosen.
  const products = new Map([...log.products].map(([id, product]) => [id, { ...product, available: true }]));
  const shop = new ScratchShop(config, { products, users: log.users });
  const articleOf = (name: string) => shop.catalogue.articles.idOf(name);
  const split = splitLog(log.events, plan.cases, articleOf);
  const userIds = split.steps.filter(({ trial }) => trial).map(({ userId }) => userId);
  const users = new Set(userIds).size;
  if (userIds.length < LEAST_CASES || users < LEAST_USERS) {
    throw new FreshetError(
      `the log is too small to judge: in the last fifth of its ${log.events.length} events, a known user chose ` +
        `something new ${userIds.length} times (${users} users); it takes ${LEAST_CASES} times and ${LEAST_USERS} users`,
    );
  }

  const tallies = plan.strategies.map((strategy) => ({
    strategy,
    scores: [] as ReturnType<typeof scoreList>[],
    offered: new Set<string>(),
  }));
  for await (const { step, lists } of replay(split, shop, plan)) {
    tallies.forEach(({ scores, offered }, i) => {
      scores.push(scoreList(lists[i]!, step.trial!.targets, plan.limit));
      for (const productId of lists[i]!) offered.add(productId);
    });
  }

  const range = new Set([...[...products.keys()].map(articleOf), ...tallies.flatMap(({ offered }) => [...offered])]);
  if (!products.size) for (const { productId } of log.events) range.add(productId);
  const strategies = tallies.map(({ strategy, scores, offered }) => {
    const figure = (measure: keyof (typeof scores)[number]) =>
      figureOf(
        scores.map((score) => score[measure]),
        userIds,
      );
    const coverage = offered.size / range.size;
    return { strategy, ndcg: figure('ndcg'), hitRate: figure('hitRate'), mrr: figure('mrr'), coverage };
  });
  return {
    events: log.events.length,
    splitAt: isoTime(split.steps[0]!.events[0]!.time),
    cases: userIds.length,
    users,
    limit: plan.limit,
    strategies: strategies.sort((a, b) => b.ndcg.mean - a.ndcg.mean),
  };
}
