import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { FreshetError, messageOf } from '../../../schema/errors.js';
import { writeDurably } from '../../platform/durable-files.js';
import type { TableSettings } from '../../ports/table-settings.js';
import { SegmentStore, type StoreState } from '../../storage/segments/segment-store.js';
import { readJson } from './format.js';

export const CHECKPOINT_FILE = 'checkpoint.json';
export const LOG_FOLDER = 'log';

export interface Position {
  /** A rebuild fills the next generation of the jobs' state. */
  generation: number;
  /** The last entry of the write-ahead log that is included. */
  applied: number;
  settings?: TableSettings;
}

/** How much of each file counts. Replacing this one file commits the log and the jobs' state together. */
interface Checkpoint extends Position {
  log: StoreState;
  state: StoreState;
}

export interface Checkpointed {
  position: Position;
  log: SegmentStore;
  state: SegmentStore;
}

export const stateFolder = (folder: string, generation: number): string => join(folder, `state-${generation}`);

export const emptyStores = (folder: string, position: Position = { generation: 0, applied: 0 }): Checkpointed => ({
  position,
  log: new SegmentStore(join(folder, LOG_FOLDER)),
  state: new SegmentStore(stateFolder(folder, position.generation)),
});

/** The stores as of the last checkpoint. Any thread or process may read them, beside the owner. */
export function openCheckpoint(folder: string, isReadOnly = true): Checkpointed {
  const checkpoint = readJson<Checkpoint>(folder, CHECKPOINT_FILE);
  const { log: logState, state, ...position } = checkpoint;
  let log: SegmentStore | undefined;
  try {
    log = new SegmentStore(join(folder, LOG_FOLDER), logState, isReadOnly);
    return { position, log, state: new SegmentStore(stateFolder(folder, position.generation), state, isReadOnly) };
  } catch (error) {
    log?.close();
    // The owner deletes files as soon as a later checkpoint has no need of them.
    if (!isDeepStrictEqual(checkpoint, readJson(folder, CHECKPOINT_FILE))) return openCheckpoint(folder, isReadOnly);
    throw new FreshetError(`cannot open the store in ${folder}: ${messageOf(error)}`);
  }
}

/** Takes the stores as they stand at the call, so they may change again before it resolves. */
export async function commitCheckpoint(folder: string, stores: Checkpointed): Promise<void> {
  const [log, state] = [stores.log.snapshot(), stores.state.snapshot()];
  const checkpoint: Checkpoint = { ...stores.position, log: log.state, state: state.state };
  for (const snapshot of [log, state]) await snapshot.sync();
  await writeDurably(join(folder, CHECKPOINT_FILE), JSON.stringify(checkpoint));
  for (const snapshot of [log, state]) await snapshot.sweep();
  await rm(stateFolder(folder, checkpoint.generation - 1), { recursive: true, force: true });
}

export function closeStores({ log, state }: Checkpointed): void {
  log.close();
  state.close();
}
