/** A mean with its 95% confidence interval. */
export interface Figure {
  mean: number;
  low: number;
  high: number;
}

const gain = (rank: number) => 1 / Math.log2(rank + 2);

/** How well one list, cut at `limit`, foretold the products that the user then chose. */
export function scoreList(productIds: readonly string[], targets: ReadonlySet<string>, limit: number) {
  const ranks = productIds.slice(0, limit).flatMap((productId, rank) => (targets.has(productId) ? rank : []));
  let ideal = 0;
  for (let rank = 0; rank < Math.min(limit, targets.size); rank++) ideal += gain(rank);
  return {
    ndcg: ranks.reduce((sum, rank) => sum + gain(rank), 0) / ideal,
    hitRate: Math.min(1, ranks.length),
    mrr: ranks.length ? 1 / (ranks[0]! + 1) : 0,
  };
}

/**
 * One user's cases resemble each other, so the error is taken over the G users and not the N cases:
 *   se² = G/(G-1) · Σ over users of (their sum - their cases × mean)² / N².
 */
export function figureOf(values: readonly number[], userIds: readonly string[]): Figure {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const residuals = new Map<string, number>();
  values.forEach((value, i) => residuals.set(userIds[i]!, (residuals.get(userIds[i]!) ?? 0) + value - mean));
  const squares = [...residuals.values()].reduce((sum, residual) => sum + residual ** 2, 0);
  const margin = (1.96 * Math.sqrt((squares * residuals.size) / (residuals.size - 1))) / values.length;
  return { mean, low: Math.max(0, mean - margin), high: Math.min(1, mean + margin) };
}
