import type { Article } from '../../schema/articles.js';
import type { Scored } from '../../schema/id.js';
import type { ListCatalogue } from './request.js';

/** Up to `most` of the ids that stand for the article: its own, its variants', and then their other ids. */
export function namesOf(article: Article, articles: ListCatalogue['articles'], most = Infinity): string[] {
  const { id, variants } = article;
  const names = new Set([id, ...variants.map((variant) => variant.id)]);
  for (const { otherIds = [] } of variants) for (const name of otherIds) if (names.size < most) names.add(name);
  return [...names].slice(0, most).filter((name) => articles.idOf(name) === id);
}

/** Counts by ids as they were sent, less the `discounted` ones, summed by article. An article left with none is dropped. */
export function sumByArticle(
  counts: readonly Scored[],
  discounted: readonly Scored[],
  articles: ListCatalogue['articles'],
): Scored[] {
  const less = new Map(discounted);
  const sums = new Map<string, number>();
  for (const [name, all] of counts) {
    const count = all - (less.get(name) ?? 0);
    if (count <= 0) continue;
    const articleId = articles.idOf(name);
    sums.set(articleId, (sums.get(articleId) ?? 0) + count);
  }
  return [...sums];
}
