import { discountedUsers } from '../../../jobs/ranker/state/numbering.js';
import { similarityTables } from '../../../jobs/similarity/tables.js';
import { userHistory } from '../../../jobs/user-history/tables.js';
import { byScore } from '../../../schema/id.js';
import type { Strategy } from '../strategy.js';
import { Votes } from './votes.js';

/** How many entries of the neighbours' histories one request reads. A history that does not fit is passed over. */
const MOST_ENTRIES = 10_000;

/** score = Σ of the similarities of the neighbours who chose the article, less discounted ones. They are never named. */
export const similarUsers =
  (signal: 'ux' | 'us' | 'ui'): Strategy =>
  ({ userIds, catalogue: { articles, hasOtherNames } }, rows) => {
    const neighbours = userIds
      .flatMap((userId) => rows.get(similarityTables[signal], userId).entries())
      .filter(([neighbour]) => !userIds.includes(neighbour))
      .sort(byScore);
    const votes = new Votes();
    let room = MOST_ENTRIES;
    for (const [neighbour, similarity] of neighbours) {
      const { keys } = rows.get(userHistory, neighbour);
      if (rows.get(discountedUsers, neighbour).events || keys.length > room) continue;
      room -= keys.length;
      const chosen = hasOtherNames ? new Set(keys.map((name) => articles.idOf(name))) : keys;
      for (const articleId of chosen) votes.add(articleId, similarity, neighbour);
    }
    return votes.ranking(() => ({ kind: 'similar-users', signal }));
  };
