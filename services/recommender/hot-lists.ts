import { leaders } from '../../jobs/hot-list/tables.js';
import type { RowReader } from '../../jobs/rows/rows.js';
import type { Config } from '../../schema/config/index.js';
import type { HotWindow } from '../../schema/config/jobs.js';
import { DAY_MS, HOUR_MS } from '../../schema/time.js';
import type { Sources } from './request.js';
import type { Ranking } from './strategy.js';

/** The windows that `hot` draws on, shortest first: the hour and the day, or all of them in a shop that has neither. */
export function servingWindows({ hotWindows }: Config): HotWindow[] {
  const usual = hotWindows.filter(({ sizeMs }) => sizeMs === HOUR_MS || sizeMs === DAY_MS);
  return [...(usual.length ? usual : hotWindows)].sort((a, b) => a.sizeMs - b.sizeMs);
}

export async function windowRanking(sources: Sources, window: HotWindow, depth: number): Promise<Ranking> {
  const scored = await sources.hot(window, depth);
  return {
    productIds: scored.map(([productId]) => productId),
    scores: scored.map(([, events]) => events),
    explain: () => ({ kind: 'hot', window: window.name }),
  };
}

export function allTimeRanking(rows: RowReader): Ranking {
  const { keys, counts } = rows.get(leaders, 0);
  return { productIds: keys, scores: counts, explain: () => ({ kind: 'popular' }) };
}
