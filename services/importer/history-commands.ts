import type { ImportEntry, UndoReport } from '../../schema/api/imports.js';
import type { Config } from '../../schema/config/index.js';
import { storedLog } from '../bootstrap/open.js';
import type { CommandStores } from '../ports/stores.js';
import { ImportHistory } from './history.js';
import { figure, printable } from './report-text.js';
import { undoImport } from './undo.js';

/** What `freshet imports` prints. */
export async function listText({ catalogue }: CommandStores): Promise<string> {
  const entries = await new ImportHistory(catalogue).list();
  if (entries.length === 0) return 'No file has been imported.';
  const rows = [['ID', 'STARTED', 'KIND', 'ROWS', 'STATE', 'FILES'], ...entries.map(cellsOf)];
  const widths = rows[0]!.map((_, at) => Math.max(...rows.map((cells) => cells[at]!.length)));
  const lineOf = (cells: string[]) => cells.map((cell, at) => cell.padEnd(widths[at]!)).join('  ');
  return rows.map((cells) => printable(lineOf(cells).trimEnd())).join('\n');
}

const cellsOf = ({ id, startedAt, kind, rows, state, files }: ImportEntry) => [
  id,
  startedAt.replace(/\.\d+/, ''),
  kind,
  figure(rows),
  state,
  files.join(', '),
];

/** Does `freshet imports undo`, and returns what it prints. */
export async function undoText(stores: CommandStores, id: string, force: boolean, config: Config): Promise<string> {
  const { retainLog } = config;
  return describeUndo(await undoImport({ ...stores, log: storedLog(config) }, id, { retainLog, force }));
}

function describeUndo({ id, events, lostEvents, laterImports }: UndoReport): string {
  return [
    `Import ${id} is undone. Events taken out: ${figure(events)}.`,
    lostEvents &&
      `Events that were erased or past retainLog, and are now out of the totals too: ${figure(lostEvents)}.`,
    events &&
      laterImports &&
      'If a later import had some of the same rows, import its files again to bring those back.',
  ]
    .filter(Boolean)
    .join('\n');
}
