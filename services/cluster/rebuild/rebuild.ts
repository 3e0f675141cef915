import { setTimeout as sleep } from 'node:timers/promises';
import { JOBS, LOG_IMPORT } from '../../../jobs/index.js';
import { totals } from '../../../jobs/log-import/tables.js';
import { FreshetError } from '../../../schema/errors.js';
import type { RebuildPlan } from '../../ports/table-settings.js';
import { inArrivalOrder, wholeLog } from '../event-log/arrival-order.js';
import type { ConTable } from '../event-log/con-table.js';
import { HbaseAdmin } from '../../storage/hbase/admin.js';
import type { Progress } from '../intake/progress.js';
import { HotPublisher } from '../control/hot-publisher.js';
import { Replay } from './replay.js';
import { NOTHING_IMPORTED, type ImportState } from '../consumers/import-stage.js';
import type { JobState } from '../consumers/job-stage.js';
import { PositionRow, type Position } from '../commit/position.js';
import { Servers } from '../servers/servers.js';
import { awaitLeaders } from '../servers/setup.js';
import { MANIFEST_AGE_MS, type Manifest } from '../state/manifest.js';

/** After a pass with fewer new events than this comes the last. The workers take the rest from Kafka. */
const LAST_PASS_EVENTS = 5000;
const LONGEST_PAUSE_MS = 60_000;

/**
 * Replays `con` into a new generation while the old one serves, then names the new one in the manifest. Until that one
 * write, nothing has changed for anyone else, and a rebuild that is cut short leaves only what the next one drops.
 */
export async function rebuildTables(
  caller: Servers,
  progress: Progress,
  { settings, onProgress, removedRejections = 0 }: RebuildPlan,
): Promise<void> {
  const { hbase, manifests, topicAdmin } = caller;
  const admin = new HbaseAdmin(hbase);
  await manifests.forWriting();
  const before = await manifests.read();
  const generation = before.begun + 1;
  let begun: Manifest = { ...before, begun: generation, pausedUntil: undefined };
  await advance(caller, before, begun);
  await admin.dropGenerations(generation, before.generation);
  await admin.addGeneration(generation);
  const partitions = await topicAdmin.grow();

  // New clients, which know the new partitions and wait longer than a request may.
  const servers = new Servers({ ...caller.config });
  caller.closing.addEventListener('abort', () => void servers.close());
  try {
    await awaitLeaders(servers);
    const replay = new Replay(servers, { ...caller.config, ...settings }, { generation, partitions }, onProgress);
    const look = () =>
      Promise.all(Array.from({ length: partitions }, (_, i) => progress.importPosition(before.generation, i)));
    // Events that the new generation redid in another partition would be in the search index twice.
    const pause = async () => {
      await advance(servers, begun, (begun = { ...begun, pausedUntil: Date.now() + LONGEST_PAUSE_MS }));
      await sleep(2 * MANIFEST_AGE_MS);
      while (Date.now() < begun.pausedUntil! && (await look()).some(({ claimedTo }) => claimedTo)) await sleep(100);
    };
    const isGrowing = partitions > before.partitions;
    const reached = await replayLog(replay, servers.con, before, look, isGrowing ? pause : undefined);
    await writePositions(servers, replay, generation, withFewerRejected(reached, removedRejections));
    const lastBatches = { ...before.lastBatches, [before.generation]: reached.map(({ batch }) => batch) };
    await advance(servers, begun, { ...begun, generation, partitions, settings, lastBatches, pausedUntil: undefined });
  } finally {
    await servers.close();
  }

  await sleep(2 * MANIFEST_AGE_MS);
  await manifests.read();
  await new HotPublisher(caller.config, caller.live, caller.tables, caller.search, caller.catalogue).republish();
  await admin.dropGenerations(generation);
}

async function advance({ manifests }: Servers, from: Manifest, to: Manifest): Promise<void> {
  if (!(await manifests.replace(from, to))) throw new FreshetError('another rebuild has begun, and this one gives way');
}

async function replayLog(
  replay: Replay,
  con: ConTable,
  manifest: Manifest,
  look: () => Promise<Position<ImportState>[]>,
  beforeLastPass?: () => Promise<void>,
) {
  const total = (positions: Position<ImportState>[], count: 'events' | 'erasures') =>
    positions.reduce((sum, { state }) => sum + (state?.[count] ?? 0), 0);
  const batchesOf = (positions: Position<ImportState>[]) => positions.map(({ batch }) => batch);

  let reached = await look();
  await replay.run(wholeLog(con, manifest, batchesOf(reached)));
  /** Gives the events that it replayed. `con` keeps no erasures, so a new one must reach the new tables through Kafka. */
  async function pass(): Promise<number | undefined> {
    const now = await look();
    if (total(now, 'erasures') > total(reached, 'erasures')) return undefined;
    const events = total(now, 'events') - total(reached, 'events');
    await replay.run(inArrivalOrder(con, manifest.generation, batchesOf(reached), batchesOf(now)));
    reached = now;
    return events;
  }

  for (let before = Infinity; ;) {
    const events = await pass();
    if (events === undefined || events < LAST_PASS_EVENTS || events >= before) break;
    before = events;
  }
  await beforeLastPass?.();
  await pass();
  return reached;
}

/** Only the sum over the partitions is ever shown, so it does not matter which of them give way. */
function withFewerRejected(positions: Position<ImportState>[], count: number): Position<ImportState>[] {
  return positions.map(({ state, ...position }) => {
    const share = Math.min(count, state?.rejected ?? 0);
    count -= share;
    return { ...position, state: state && { ...state, rejected: state.rejected - share } };
  });
}

/** log-import goes on from where the replay ended, and the other jobs from the ends of their topics. */
async function writePositions(servers: Servers, replay: Replay, generation: number, reached: Position<ImportState>[]) {
  const { hbase, fetcher, topics } = servers;
  const start = (job: string, partition: number, offset: number, state: ImportState | JobState) =>
    new PositionRow(hbase, { generation, job, partition }).commit({
      batch: replay.cacheOf(job, partition).batch,
      offset,
      state,
    });

  const ends = await fetcher.offsets(topics.con, 'end');
  const isMadeAnew = reached.some(({ offset }, partition) => offset > ends[partition]!);
  for (const [partition, { offset, state = NOTHING_IMPORTED }] of reached.entries()) {
    const { rejected, writers } = state;
    // An event that failed in the replay stays in the log, so it counts in this generation only.
    const total = rejected + (partition === 0 ? replay.failed : 0);
    await replay.apply(LOG_IMPORT, partition, (cache) =>
      cache.apply((rows) => (rows.edit(totals, 0).rejected = total)),
    );
    const kept = { ...NOTHING_IMPORTED, rejected, writers: isMadeAnew ? [] : writers };
    await start(LOG_IMPORT, partition, isMadeAnew ? 0 : offset, kept);
  }
  for (const { name, partitionBy } of JOBS) {
    const offsets = await fetcher.offsets(topics[partitionBy], 'end');
    await Promise.all(offsets.map((offset, partition) => start(name, partition, offset, { seen: {}, sent: {} })));
  }
}
