import { expect, it } from 'vitest';
import { configSchema } from '../../schema/config/index.js';
import { mergeCalls } from '../../services/storage/calls/merged-calls.js';
import { CacheBudget, RowCache } from '../../services/cluster/commit/row-cache.js';
import { jobStage } from '../../services/cluster/consumers/job-stage.js';

/** A job with one partition, whose topic hands out one block at each read. */
function stageOver(blocks) {
  const seen = [];
  const job = {
    partitionBy: 'none',
    onEvents: (events) => seen.push(...events.map(({ time }) => time)),
    onControl: ({ kind }) => seen.push(kind),
  };
  const records = blocks.map((block, offset) => ({ offset, bytes: 1, item: { generation: 0, first: 0, ...block } }));
  const reader = { read: async (from) => ({ next: from + 1, records: [records[from]] }) };
  const stage = jobStage({
    id: { generation: 0 },
    job,
    reader,
    servers: { config: configSchema.parse({}) },
    partitions: 1,
  });
  return { stage, records, seen };
}
const at = (...times) => times.map((time) => ({ time }));

it("merges origins by time, keeps each one's order, and drops repeats and other generations", async () => {
  const { stage, records, seen } = stageOver([
    { origin: 0, items: at(1, 5) },
    { origin: 1, items: [...at(2), { kind: 'alias', time: 3 }, ...at(7)] },
    { origin: 0, first: 1, items: at(5, 4, 8) },
    { origin: 0, first: 4, items: at(9), generation: 1 },
  ]);
  const emptyCache = new RowCache(undefined, new CacheBudget(0), {}, 0);
  const { state } = await stage.run(records, { state: { seen: { 0: 1 } } }, emptyCache);
  expect(seen).toEqual([2, 'alias', 5, 4, 7, 8]);
  expect(state).toEqual({ seen: { 0: 4, 1: 3 }, sent: {} });
});

it("waits for every origin's share of an import's mini-batch", async () => {
  const share = (origin, closes) => ({ origin, items: [], round: { id: 'r', partitions: 2, closes } });
  const { stage } = stageOver([
    share(0, true),
    share(1, false),
    share(0, true),
    share(1, true),
    { origin: 0, items: [] },
  ]);
  expect((await stage.nextBatch(0)).next).toBe(4);
});

it('merges calls up to a weight, in order, and sends nothing that waited behind a failure', async () => {
  const calls = [];
  const send = async (items) => {
    calls.push(items);
    if (items.includes(0)) throw new Error('refused');
    return items.map((item) => -item);
  };
  const call = mergeCalls({ send, weigh: () => 1, mostWeight: 3, mostInFlight: 1 });
  expect(await Promise.all([call([1]), call([]), call([2, 3]), call([4, 5, 6, 7])])).toEqual([
    [-1],
    [],
    [-2, -3],
    [-4, -5, -6, -7],
  ]);
  const settled = await Promise.allSettled([call([0, 8, 9]), call([10])]);
  expect(settled.map(({ status }) => status)).toEqual(['rejected', 'rejected']);
  expect(calls).toEqual([[1, 2, 3], [4, 5, 6], [7], [0, 8, 9]]);
});
