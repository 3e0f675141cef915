import { MemoryRows } from '../../jobs/rows/memory-rows.js';
import { namedEnrichment } from '../../jobs/job.js';
import { runJobs } from '../../jobs/runner/run-jobs.js';
import { recommendationQuery } from '../../schema/api/recommendations.js';
import { productInput, toProduct } from '../../schema/catalogue.js';
import { configSchema } from '../../schema/config/index.js';
import { CatalogueMirror } from '../../services/ports/catalogue-mirror.js';
import { makeList } from '../../services/recommender/list.js';
import { rowSources } from '../../services/recommender/row-sources.js';

export const NOON = Date.UTC(2026, 2, 1, 12);

export const catalogueOf = (products) =>
  CatalogueMirror.of(products.map((fields) => toProduct(productInput.parse(fields))));

/** A shop in memory: the real jobs and the real lists, with no store. */
export async function memoryShop(productList = [], settings = {}) {
  const config = configSchema.parse(settings);
  const rows = new MemoryRows();
  const catalogue = catalogueOf(productList);
  const sources = await rowSources(rows, config, catalogue);
  catalogue.watch((before, after) => sources.index.follow(before, after));
  let rules = new Map();
  sources.catalogue.documents = () => rules;
  const enricher = {
    product: (name) =>
      catalogue.articles.resolve(name) && namedEnrichment(name, catalogue.articles.resolve(name), config),
    user: () => undefined,
  };

  const send = (userId, productId, action = 'view', time = NOON, count = 1, fields = {}) => {
    const events = Array.from({ length: count }, () => ({ userId, productId, action, time, ...fields }));
    runJobs({ events, arrivedAt: NOON }, rows, config, enricher);
  };
  const page = ({ now = NOON, ...query }) => {
    const parsed = recommendationQuery.parse(query);
    const userIds = query.userId ? [query.userId] : [];
    return makeList({ ...parsed, strategy: parsed.strategy ?? 'hot', userIds, now }, sources);
  };
  return {
    rows,
    catalogue,
    send,
    page,
    ids: async (query = {}) => (await page(query)).items.map(({ productId }) => productId),
    /** Views by a passer-by, so many of each product. */
    heat: (counts, time = NOON) =>
      Object.entries(counts).forEach(([id, count]) => send('crowd', id, 'view', time, count)),
    setRules: (...all) => (rules = new Map(all.map((rule, i) => [`r${i}`, { id: `r${i}`, ...rule }]))),
  };
}
