import type { RowReader } from '../../jobs/rows/rows.js';
import { allTimeRanking, DEEPEST, servingWindows, windowRanking } from './hot-lists.js';
import type { Sources } from './request.js';
import type { Selection } from './selection.js';

/** How far down a hot list a boost can lift a product from. */
const BOOST_REACH = 1000;

/** How much of a hot list is likely to fill the page. */
export function likelyDepth({ request, eligibility }: Selection['context']): number {
  return Math.max(50 + 2 * (eligibility.shown.count + request.limit), eligibility.rules.boosts.size ? BOOST_REACH : 0);
}

/** Fills a short page from each hot window, all-time popularity, the catalogue, and last from what was buried. */
export async function fill(selection: Selection, sources: Sources): Promise<Selection> {
  const { request } = selection.context;
  const extend = (take: (copy: Selection, rows: RowReader) => void) =>
    sources.read((rows) => {
      const copy = selection.copy();
      take(copy, rows);
      return copy;
    });

  for (const [i, window] of servingWindows(sources.config).entries()) {
    const isFiller = i > 0 || request.strategy !== 'hot';
    for (const depth of [likelyDepth(selection.context), DEEPEST]) {
      const ranking = await windowRanking(sources, window, depth);
      if (ranking.articleIds.length) selection = await extend((copy, rows) => copy.takeBest(ranking, rows, isFiller));
      if (selection.room === 0) return selection;
      if (!ranking.wasCut) break;
    }
  }
  selection = await extend((copy, rows) => copy.takeBest(allTimeRanking(rows, sources.catalogue), rows, true));
  if (selection.room === 0) return selection;

  await sources.index.ready();
  selection = await extend((copy, rows) =>
    copy.takeInOrder(sources.index.browse(request), { kind: 'catalogue' }, rows),
  );
  selection.takeBuried();
  return selection;
}
