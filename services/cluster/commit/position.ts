import type { Hbase, Put } from '../../storage/hbase/client.js';
import { placeOf, STATE, VALUE, type Place } from '../../storage/hbase/layout.js';
import { chunksOf } from '../../storage/calls/server-calls.js';
import { removeCells, type Removal, type RowChanges } from './row-changes.js';

const PURGES_PER_CELL = 300;

/** How far one job has got in one partition. */
export interface Position<State> {
  /** The number of batches committed, which is the version of the last one's cells. */
  batch: number;
  /** The next offset to read. */
  offset: number;
  /** Where the next batch ends, from the moment that any of it may have been written. */
  claimedTo?: number;
  /** Undefined before the first batch. */
  state?: State;
}

export interface TaskId {
  generation: number;
  job: string;
  partition: number;
}

const START: Position<never> = { batch: 0, offset: 0 };

/** The row that holds a task's position, and the cells that its last batch has yet to purge. */
export class PositionRow<State> {
  readonly #place: Place;

  constructor(
    private readonly hbase: Hbase,
    { generation, job, partition }: TaskId,
  ) {
    this.#place = placeOf('position', `${job}:${partition}`, generation);
  }

  async read(): Promise<Position<State>> {
    const [cells] = await this.#table.get([{ ...this.#place, columns: [VALUE] }]);
    return cells![0] ? (JSON.parse(cells![0].value.toString()) as Position<State>) : START;
  }

  /** Reads the position, and finishes any purge that an earlier holder left undone. */
  async takeOver(): Promise<Position<State>> {
    const position = await this.read();
    const [cells] = await this.#table.get([{ ...this.#place, asOf: position.batch }]);
    const notes = cells!.filter(({ column }) => column !== VALUE);
    await removeCells(
      this.hbase,
      notes.flatMap(({ value }) => JSON.parse(value.toString()) as Removal[]),
    );
    await this.#table.delete(notes.map(({ column }) => ({ ...this.#place, column, version: position.batch })));
    return position;
  }

  /** False when the position has moved. True also proves that rows read as of `position.batch` were still there. */
  claim(position: Position<State>, claimedTo: number): Promise<boolean> {
    return this.#table.compareAndPut(
      position === START ? undefined : JSON.stringify(position),
      this.#putOf({ ...position, claimedTo }),
    );
  }

  /** Sets the position of a task that has none. */
  async startAt(offset: number, state: State | undefined): Promise<void> {
    await this.#table.compareAndPut(undefined, this.#putOf({ batch: 0, offset, state }));
  }

  /** Its version is above the claim's and below the next claim's, so a stalled worker's commit changes nothing. */
  commit(position: Position<State>): Promise<void> {
    return this.#table.put([this.#putOf(position)]);
  }

  /** Adds to a batch's changes a note of its purges, so that they outlive a crash just after the commit. */
  notePurges(changes: RowChanges, batch: number): Removal[] {
    return [...chunksOf(changes.purges, PURGES_PER_CELL)].map((purges, i) => {
      const column = `purge:${batch}:${i}`;
      changes.puts.push({ ...this.#place, cells: [[column, JSON.stringify(purges)]], version: batch });
      return { ...this.#place, column, version: batch };
    });
  }

  get #table() {
    return this.hbase.table(STATE);
  }

  #putOf(position: Position<State>): Put {
    const version = 2 * position.batch + Number(position.claimedTo !== undefined);
    return { ...this.#place, cells: [[VALUE, JSON.stringify(position)]], version };
  }
}
