import { groupOfKey, keyOfArticle } from '../../../jobs/ranker/state/article-keys.js';
import { namesOf } from '../article-names.js';
import type { StrategyRequest } from '../strategy.js';

type Catalogue = StrategyRequest['catalogue'];

/** How many of an article's names are tried for counts from before they were known to be its own. */
const MOST_NAMES = 24;

/** The article that one of the ranker's keys stands for today. Empty for a group that is gone. */
export function articleOfKey(key: string, { articles, hasOtherNames }: Catalogue): string {
  const groupId = groupOfKey(key);
  if (groupId === undefined) return hasOtherNames ? articles.idOf(key) : key;
  return articles.get(groupId)?.isGroup ? groupId : '';
}

/** The key under which the ranker counts the article now. */
export function keyOf(articleId: string, { articles }: Catalogue): string {
  const article = articles.get(articleId);
  return article ? keyOfArticle(article) : articleId;
}

/** The keys under which it may have counted the article before. */
export function earlierKeysOf(articleId: string, { articles, hasOtherNames }: Catalogue): string[] {
  const article = hasOtherNames ? articles.get(articleId) : undefined;
  return article ? namesOf(article, articles, MOST_NAMES).filter((name) => name !== keyOfArticle(article)) : [];
}
