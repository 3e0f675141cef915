import { discountedPaneSizes, discountedTotals, leaders } from '../../jobs/hot-list/tables.js';
import { windowEnd } from '../../jobs/hot-list/windows.js';
import { totals } from '../../jobs/log-import/tables.js';
import type { RowReader } from '../../jobs/rows/rows.js';
import { Tally } from '../../jobs/rows/tally.js';
import type { Config } from '../../schema/config/index.js';
import type { HotWindow } from '../../schema/config/jobs.js';
import { byScore, type Scored } from '../../schema/id.js';
import { DAY_MS, HOUR_MS } from '../../schema/time.js';
import { sumByArticle } from './article-names.js';
import type { ListCatalogue, Sources } from './request.js';
import type { Ranking } from './strategy.js';

/** How far down a hot list is ever read. */
export const DEEPEST = 10_000;

type WindowRanking = Ranking & { wasCut: boolean };

/** The windows that `hot` draws on, shortest first: the hour and the day, or all of them in a shop that has neither. */
export function servingWindows({ hotWindows }: Config): HotWindow[] {
  const usual = hotWindows.filter(({ sizeMs }) => sizeMs === HOUR_MS || sizeMs === DAY_MS);
  return [...(usual.length ? usual : hotWindows)].sort((a, b) => a.sizeMs - b.sizeMs);
}

/** About the best `depth` articles of a window, without discounted events. `wasCut` tells that there may be more. */
export async function windowRanking(sources: Sources, window: HotWindow, depth: number): Promise<WindowRanking> {
  const { catalogue } = sources;
  // Many variants far down the list may add up to a leader.
  let count = catalogue.hasGroups ? DEEPEST : depth;
  const [first, discounted] = await Promise.all([
    sources.hot(window, count),
    sources.read((rows) => discountedIn(window, rows, sources)),
  ]);
  let scored = first;
  if (discounted.length && count < DEEPEST && first.length === count) {
    scored = await sources.hot(window, (count += discounted.length));
  }
  const wasCut = scored.length >= count && count < DEEPEST;
  if (catalogue.hasOtherNames || discounted.length) scored = byArticle(scored, discounted, catalogue);
  const best = scored.slice(0, depth);
  return {
    articleIds: best.map(([articleId]) => articleId),
    scores: best.map(([, events]) => events),
    explain: () => ({ kind: 'hot', window: window.name }),
    wasCut: wasCut || scored.length > depth,
  };
}

export function allTimeRanking(rows: RowReader, { articles, hasOtherNames }: ListCatalogue): Ranking {
  const [all, discounted] = [rows.get(leaders, 0), rows.get(discountedTotals, 0)];
  const { keys, counts } =
    hasOtherNames || discounted.size ? Tally.of(sumByArticle(all.entries(), discounted.entries(), articles)) : all;
  return { articleIds: keys, scores: counts, explain: () => ({ kind: 'popular' }) };
}

function discountedIn(window: HotWindow, rows: RowReader, { discounted }: Sources): readonly Scored[] {
  if (rows.get(discountedPaneSizes, 0).size === 0) return [];
  const { streamTime } = rows.get(totals, 0);
  return streamTime === null ? [] : discounted.top(rows, window, windowEnd(window, streamTime), Infinity);
}

/** A long list is served again as the same array, and need not be summed again. */
const summed = new WeakMap<readonly Scored[], { revision: number; less: number; best: Scored[] }>();

function byArticle(scored: readonly Scored[], discounted: readonly Scored[], catalogue: ListCatalogue): Scored[] {
  const { articles, revision } = catalogue;
  const less = discounted.reduce((sum, [, events]) => sum + events, 0);
  const known = summed.get(scored);
  if (known?.revision === revision && known.less === less) return known.best;
  const best = sumByArticle(scored, discounted, articles).sort(byScore);
  summed.set(scored, { revision, less, best });
  return best;
}
