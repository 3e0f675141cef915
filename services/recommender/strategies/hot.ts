import type { RowReader } from '../../../jobs/rows/rows.js';
import { Tally } from '../../../jobs/rows/tally.js';
import { similarityTables } from '../../../jobs/similarity/tables.js';
import { userHistory } from '../../../jobs/user-history/tables.js';
import { userProfile } from '../../../jobs/user-profile/tables.js';
import { productTags, splitTag } from '../../../schema/tags.js';
import { namesOf } from '../article-names.js';
import { BestFirst } from '../best-first.js';
import { likelyDepth } from '../filler.js';
import { allTimeRanking, servingWindows, windowRanking } from '../hot-lists.js';
import type { Sources } from '../request.js';
import type { PageContext } from '../selection.js';
import type { Cause, Ranking, Strategy, StrategyRequest } from '../strategy.js';
import { Votes } from './votes.js';

/** How many hot articles are reordered for a user, and how far down each list they are looked for. */
const POOL = 100;
const POOL_DEPTH = 500;
/** How many hot articles lend their neighbours. */
const SEEDS = 20;
const NAMES_PER_SEED = 30;

/** The head of the shortest window. The filler carries on from there. */
export async function hot(sources: Sources, context: PageContext): Promise<Strategy> {
  const ranking = await windowRanking(sources, servingWindows(sources.config)[0]!, likelyDepth(context));
  return () => ranking;
}

/** score = Σ over the tags of the article's best variant of the user's count for that tag, plus a fraction that keeps ties in hot order. */
export async function hotForYou(sources: Sources): Promise<Strategy> {
  const windows = await windowRankings(sources, POOL_DEPTH);
  return (request, rows) => {
    const profile = profileOf(request, rows);
    const liking = (tag: string) => profile.get(tag);
    const fit = (tags: string[]) => tags.reduce((sum, tag) => sum + liking(tag), 0);
    const pool = hottest(sources, windows, rows, POOL, request.allows);
    const articleIds = [...pool.keys()];
    const tags = articleIds.map((id) =>
      request
        .variantsOf(id)
        .map((variant) => productTags(variant, request.config.profileAttributes))
        .reduce((best, own) => (fit(own) > fit(best) ? own : best), []),
    );
    return {
      articleIds,
      scores: tags.map((own, place) => fit(own) + (POOL - place) / (POOL + 1)),
      explain(place) {
        const [liked] = tags[place]!.filter(liking).sort((a, b) => liking(b) - liking(a));
        return liked ? { kind: 'attribute', ...splitTag(liked) } : pool.get(articleIds[place]!)!;
      },
    };
  };
}

/** The stored profiles, and what they lack: the events that named a group or used one of a product's other ids. */
function profileOf({ userIds, catalogue, config }: StrategyRequest, rows: RowReader): Tally {
  const profile = new Tally();
  for (const userId of userIds) {
    profile.addAll(rows.get(userProfile, userId));
    if (!catalogue.hasOtherNames) continue;
    for (const [name, events] of rows.get(userHistory, userId).entries()) {
      const named = catalogue.articles.resolve(name);
      if (!named || named.product?.id === name) continue;
      for (const tag of productTags(named.product ?? named.article.summary, config.profileAttributes))
        profile.add(tag, events);
    }
  }
  return profile;
}

/** score = Σ over the variants of the hot articles of their similarity to each variant of another article. */
export async function hotNeighbours(sources: Sources, signal: 'px' | 'ps'): Promise<Strategy> {
  const windows = await windowRankings(sources, SEEDS);
  const kind = signal === 'px' ? 'shared-shoppers' : 'shared-audience';
  const { articles } = sources.catalogue;
  return (_, rows) => {
    const votes = new Votes();
    for (const seed of hottest(sources, windows, rows, SEEDS, () => true).keys()) {
      const article = articles.get(seed);
      for (const name of article ? namesOf(article, articles, NAMES_PER_SEED) : [seed]) {
        for (const [neighbour, similarity] of rows.get(similarityTables[signal], name).entries()) {
          const articleId = articles.idOf(neighbour);
          if (articleId !== seed) votes.add(articleId, similarity, seed);
        }
      }
    }
    return votes.ranking((productId) => ({ kind, signal, productId }));
  };
}

const windowRankings = (sources: Sources, depth: number) =>
  Promise.all(servingWindows(sources.config).map((window) => windowRanking(sources, window, depth)));

/** The first `count` articles in the order of `hot` that pass the test, each with why it is hot. */
function hottest(
  { catalogue }: Sources,
  windows: Ranking[],
  rows: RowReader,
  count: number,
  test: (articleId: string) => boolean,
) {
  const found = new Map<string, Cause>();
  for (let tier = 0; tier <= windows.length && found.size < count; tier++) {
    const ranking = windows[tier] ?? allTimeRanking(rows, catalogue);
    const order = new BestFirst(ranking);
    for (let block; found.size < count && (block = order.take(count)).length;) {
      for (const place of block) {
        const articleId = ranking.articleIds[place]!;
        if (test(articleId) && found.size < count && !found.has(articleId))
          found.set(articleId, ranking.explain(place));
      }
    }
  }
  return found;
}
