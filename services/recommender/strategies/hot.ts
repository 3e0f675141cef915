import type { RowReader } from '../../../jobs/rows/rows.js';
import { similarityTables } from '../../../jobs/similarity/tables.js';
import { userProfile } from '../../../jobs/user-profile/tables.js';
import { productTags, splitTag } from '../../../schema/tags.js';
import { BestFirst } from '../best-first.js';
import { likelyDepth } from '../filler.js';
import { allTimeRanking, servingWindows, windowRanking } from '../hot-lists.js';
import type { Sources } from '../request.js';
import type { PageContext } from '../selection.js';
import type { Cause, Ranking, Strategy } from '../strategy.js';
import { Votes } from './votes.js';

/** How many hot products are reordered for a user, and how far down each list they are looked for. */
const POOL = 100;
const POOL_DEPTH = 500;
/** How many hot products lend their neighbours. */
const SEEDS = 20;

/** The head of the shortest window. The filler carries on from there. */
export async function hot(sources: Sources, context: PageContext): Promise<Strategy> {
  const ranking = await windowRanking(sources, servingWindows(sources.config)[0]!, likelyDepth(context));
  return () => ranking;
}

/** score = Σ over the product's tags of the user's count for that tag, plus a fraction that keeps ties in hot order. */
export async function hotForYou(sources: Sources): Promise<Strategy> {
  const windows = await windowRankings(sources, POOL_DEPTH);
  return ({ userIds, products, config, allows }, rows) => {
    const profiles = userIds.map((userId) => rows.get(userProfile, userId));
    const liking = (tag: string) => profiles.reduce((sum, profile) => sum + profile.get(tag), 0);
    const pool = hottest(windows, rows, POOL, allows);
    const productIds = [...pool.keys()];
    const tags = productIds.map((id) =>
      products.has(id) ? productTags(products.get(id)!, config.profileAttributes) : [],
    );
    return {
      productIds,
      scores: tags.map((own, place) => own.reduce((sum, tag) => sum + liking(tag), 0) + (POOL - place) / (POOL + 1)),
      explain(place) {
        const [liked] = tags[place]!.filter(liking).sort((a, b) => liking(b) - liking(a));
        return liked ? { kind: 'attribute', ...splitTag(liked) } : pool.get(productIds[place]!)!;
      },
    };
  };
}

/** score = Σ over the hot products of the product's similarity to each. */
export async function hotNeighbours(sources: Sources, signal: 'px' | 'ps'): Promise<Strategy> {
  const windows = await windowRankings(sources, SEEDS);
  const kind = signal === 'px' ? 'shared-shoppers' : 'shared-audience';
  return (_, rows) => {
    const votes = new Votes();
    for (const seed of hottest(windows, rows, SEEDS, () => true).keys()) {
      const { keys, counts } = rows.get(similarityTables[signal], seed);
      keys.forEach((productId, i) => votes.add(productId, counts[i]!, seed));
    }
    return votes.ranking((productId) => ({ kind, signal, productId }));
  };
}

const windowRankings = (sources: Sources, depth: number) =>
  Promise.all(servingWindows(sources.config).map((window) => windowRanking(sources, window, depth)));

/** The first `count` products in the order of `hot` that pass the test, each with why it is hot. */
function hottest(windows: Ranking[], rows: RowReader, count: number, test: (productId: string) => boolean) {
  const found = new Map<string, Cause>();
  for (let tier = 0; tier <= windows.length && found.size < count; tier++) {
    const ranking = windows[tier] ?? allTimeRanking(rows);
    const order = new BestFirst(ranking);
    for (let block; found.size < count && (block = order.take(count)).length;) {
      for (const place of block) {
        const productId = ranking.productIds[place]!;
        if (test(productId) && found.size < count && !found.has(productId))
          found.set(productId, ranking.explain(place));
      }
    }
  }
  return found;
}
