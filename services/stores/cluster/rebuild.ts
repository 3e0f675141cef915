import { setTimeout as sleep } from 'node:timers/promises';
import { JOBS, LOG_IMPORT } from '../../../jobs/index.js';
import { totals } from '../../../jobs/log-import/tables.js';
import { FreshetError } from '../../../schema/errors.js';
import { inArrivalOrder, wholeLog } from './con-reading.js';
import type { ConTable } from './con-table.js';
import { HbaseAdmin } from './hbase/admin.js';
import type { Progress } from './progress.js';
import { HotPublisher } from './redis/hot-publisher.js';
import { Replay } from './replay.js';
import { NOTHING_IMPORTED, type ImportState } from './runner/import-stage.js';
import { PositionRow, type Position } from './runner/position.js';
import { Servers } from './servers.js';
import { awaitLeaders } from './setup.js';
import { STAMP_AGE_MS, type Stamp } from './stamp.js';

/** The replay goes on until a pass finds fewer new events than this. The workers take the rest from Kafka. */
const LAST_PASS_EVENTS = 5000;

/**
 * Replays `con` into a new generation while the old one serves, then names the new one in the stamp. Until that one
 * write, nothing has changed for anyone else, and a rebuild that is cut short leaves only what the next one drops.
 */
export async function rebuildTables(
  caller: Servers,
  progress: Progress,
  onProgress?: (events: number) => void,
): Promise<void> {
  const { hbase, stamps, topicAdmin, wantedSettings: settings } = caller;
  const admin = new HbaseAdmin(hbase);
  const before = await stamps.read();
  const generation = before.begun + 1;
  const begun = { ...before, begun: generation };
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
    const reached = await replayLog(replay, servers.con, before, look);
    await writePositions(servers, replay, generation, reached);
    const lastBatches = { ...before.lastBatches, [before.generation]: reached.map(({ batch }) => batch) };
    await advance(servers, begun, { ...begun, generation, partitions, settings, lastBatches });
  } finally {
    await servers.close();
  }

  await sleep(2 * STAMP_AGE_MS);
  await stamps.read();
  await new HotPublisher(caller.config, caller.live, caller.tables, caller.search, caller.catalogue).republish();
  await admin.dropGenerations(generation);
}

async function advance({ stamps }: Servers, from: Stamp, to: Stamp): Promise<void> {
  if (!(await stamps.replace(from, to))) throw new FreshetError('another rebuild has begun, and this one gives way');
}

async function replayLog(replay: Replay, con: ConTable, stamp: Stamp, look: () => Promise<Position<ImportState>[]>) {
  const total = (positions: Position<ImportState>[], count: 'events' | 'erasures') =>
    positions.reduce((sum, { state }) => sum + (state?.[count] ?? 0), 0);
  const batchesOf = (positions: Position<ImportState>[]) => positions.map(({ batch }) => batch);

  let reached = await look();
  await replay.run(wholeLog(con, stamp, batchesOf(reached)));
  for (let lastPass = Infinity; ;) {
    const now = await look();
    const events = total(now, 'events') - total(reached, 'events');
    // `con` keeps no erasures, so one that came meanwhile has to reach the new tables through Kafka.
    if (events < LAST_PASS_EVENTS || events >= lastPass || total(now, 'erasures') > total(reached, 'erasures'))
      return reached;
    await replay.run(inArrivalOrder(con, stamp.generation, batchesOf(reached), batchesOf(now)));
    [reached, lastPass] = [now, events];
  }
}

/** log-import goes on from where the replay ended, and the other jobs from the ends of their topics. */
async function writePositions(servers: Servers, replay: Replay, generation: number, reached: Position<ImportState>[]) {
  const { hbase, fetcher, topics } = servers;
  const start = (job: string, partition: number, offset: number, state?: ImportState) =>
    new PositionRow(hbase, { generation, job, partition }).commit({
      batch: replay.batchesOf(job, partition),
      offset,
      state,
    });

  const ends = await fetcher.offsets(topics.con, 'end');
  const isMadeAnew = reached.some(({ offset }, partition) => offset > ends[partition]!);
  for (const [partition, { offset, state = NOTHING_IMPORTED }] of reached.entries()) {
    const { rejected, writers } = state;
    await replay.apply(LOG_IMPORT, partition, (rows) => (rows.edit(totals, 0).rejected = rejected));
    await start(LOG_IMPORT, partition, isMadeAnew ? 0 : offset, {
      ...NOTHING_IMPORTED,
      rejected,
      writers: isMadeAnew ? [] : writers,
    });
  }
  for (const { name, partitionBy } of JOBS) {
    const offsets = await fetcher.offsets(topics[partitionBy], 'end');
    await Promise.all(offsets.map((offset, partition) => start(name, partition, offset)));
  }
}
