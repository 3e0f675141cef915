import type { UndoReport } from '../../schema/api/imports.js';
import type { Config } from '../../schema/config/index.js';
import { FreshetError, quote } from '../../schema/errors.js';
import { isOfImport } from '../../schema/via.js';
import type { CommandStores } from '../ports/stores.js';
import type { ImportStores } from './apply.js';
import { ImportHistory, type StoredImport } from './history.js';

type UndoStores = ImportStores & Pick<CommandStores, 'upkeep'>;

/** Nothing has changed. `expired` can be overruled with `force`. */
export class UndoRefusal extends FreshetError {
  constructor(
    message: string,
    readonly reason: 'unknown' | 'catalogue' | 'running' | 'expired',
  ) {
    super(message);
  }
}

/**
 * Takes an import's rows out of the log, and rebuilds the tables without them. It is listed as `undoing` meanwhile, and
 * each step can be done again, so an undo that was cut short is finished by repeating it.
 */
export async function undoImport(
  stores: UndoStores,
  id: string,
  { retainLog, force }: Pick<Config, 'retainLog'> & { force: boolean },
): Promise<UndoReport> {
  const history = new ImportHistory(stores.catalogue);
  const all = await history.stored();
  const entry = undoable(all, id);
  const later = all.filter((other) => other.id > id && other.kind === 'events' && other.state !== 'undone');
  const report = { id, events: 0, lostEvents: 0, laterImports: later.length };
  if (entry.state === 'undone') return report;

  await stores.intake.settle();
  const { events: counted, firstTime } = await stores.live.counters();
  const { own, others, oldestTime } = await surveyLog(stores, id);
  const logged = Math.max(own, entry.logged ?? 0);
  const lostEvents = Math.max(0, counted - others - logged);
  // This process may lack the service's settings, so the log's start is looked at too.
  const hasExpired = retainLog || (entry.state !== 'undoing' && oldestTime > (firstTime ?? Infinity));
  if (lostEvents && hasExpired && !force) {
    throw new UndoRefusal(
      `an undo rebuilds the tables from the log, which no longer has ${lostEvents.toLocaleString('en')} events that ` +
        'they count (past retainLog, or erased). Those would drop out of all past figures: give --force to accept that',
      'expired',
    );
  }

  await history.put({ ...entry, state: 'undoing', logged });
  await stores.upkeep.removeImport(id);
  await history.put({ ...entry, state: 'undone' });
  return { ...report, events: logged, lostEvents };
}

function undoable(all: StoredImport[], id: string): StoredImport {
  const entry = all.find((one) => one.id === id);
  if (!entry) throw new UndoRefusal(`there is no import ${quote(id)}; "freshet imports" lists them`, 'unknown');
  if (entry.kind !== 'events') {
    const advice = 'their earlier records are not kept, so import the right file over them';
    throw new UndoRefusal(`import ${id} is of ${entry.kind}, and cannot be undone: ${advice}`, 'catalogue');
  }
  if (entry.state === 'running') throw new UndoRefusal(`import ${id} is running: stop it, or let it end`, 'running');
  return entry;
}

async function surveyLog({ log }: UndoStores, id: string) {
  const found = { own: 0, others: 0, oldestTime: Infinity };
  for await (const events of log.scan()) {
    for (const event of events) {
      found[isOfImport(event, id) ? 'own' : 'others']++;
      found.oldestTime = Math.min(found.oldestTime, event.time);
    }
  }
  return found;
}
