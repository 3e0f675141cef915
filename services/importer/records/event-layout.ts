import { quote } from '../../../schema/errors.js';
import { EVENT_FIELDS, OPTIONAL_FIELDS } from '../../../schema/event.js';
import { ABSENT, Layout } from '../columns/layout.js';
import { LOOSE_VALUE_NAMES, plainName } from '../spellings/names.js';
import { isCurrencyCode } from '../../../schema/currencies.js';
import { isPersonalColumn } from '../spellings/personal.js';
import type { Table } from '../columns/table.js';
import { OptionError } from '../faults.js';
import { isBlank, isCompound } from '../files/sheet.js';

/** The columns that hold quantities and money. */
export const AMOUNT_FIELDS = [
  ...OPTIONAL_FIELDS.filter((field) => EVENT_FIELDS[field].type === 'amount'),
  'price',
] as const;

/** The columns of a log or an order export, by their names and, where a name can mislead, by what they hold. */
export function eventLayout(table: Table): Layout<'events'> {
  const layout = new Layout('events', table);
  // Elsewhere than in an export, a fingerprint is a browser's.
  const isExport = table.sheet.kind === 'json' && layout.headerOf('userId') === 'userId';
  if (!isExport || !table.sampleOf(layout.at.fingerprint).every(Number.isSafeInteger))
    layout.assign('fingerprint', ABSENT);
  for (const field of ['via', 'maxValue'] as const) {
    // Freshet sets these. An export's are left out, and any other file's column of such a name is context.
    if (layout.has('fingerprint')) layout.drop(layout.at[field]);
    layout.assign(field, ABSENT);
  }
  if (isExport) layout.drop(table.headers.indexOf('arrivedAt'));
  layout.assign('status', ABSENT);
  layout.close(['status', 'via', 'maxValue']);
  layout.withhold((at) => isPersonalColumn(table.headers[at]!, () => table.sampleOf(at)));
  if (!table.sample.length) return layout;

  readAsShopifyOrders(table, layout);
  if (!layout.has('userId') && layout.has('sessionId')) {
    layout.assign('userId', layout.at.sessionId);
    layout.assign('sessionId', ABSENT);
  }
  if (!layout.has('sessionId') && !layout.isMapped('userId')) layout.require('userId');
  layout.require('productId');
  if (!layout.has('price')) layout.claim('value', LOOSE_VALUE_NAMES);
  for (const field of AMOUNT_FIELDS) {
    const cells = table.sampleOf(layout.at[field]);
    if (cells.length > 2 && !cells.some((cell) => /\d/.test(String(cell)))) layout.assign(field, ABSENT);
  }
  findCurrencyColumn(table, layout);
  checkIdColumn(table, layout);
  return layout;
}

/** There, `Name` is the order's number and `Id` the order's too. Only an order's first line has its `Source`. */
function readAsShopifyOrders(table: Table, layout: Layout<'events'>): void {
  if (layout.find(['lineitemquantity']) === ABSENT || layout.find(['name']) === ABSENT) return;
  layout.assign('id', ABSENT);
  layout.assign('source', ABSENT);
  layout.assign('orderId', layout.find(['name']));
  if (!table.sampleOf(layout.at.productId).length) layout.assign('productId', layout.find(['lineitemname']));
  // Addresses and payment details have no place in a log of behaviour.
  const kept = /^(lineitem|financialstatus|createdat|(billing|shipping)(country|province|city))/;
  layout.withhold((at) => !kept.test(plainName(table.headers[at]!)));
}

/** Codes of currencies that are also words, or codes of other things. */
const HOMONYMS = new Set<unknown>(['ALL', 'TOP', 'CUP', 'PEN', 'GEL', 'MOP', 'MAD', 'BOB', 'AMD', 'PHP', 'TRY']);

/** Beside amounts, a column of nothing but ISO 4217 codes is their currency, whatever its header. */
function findCurrencyColumn(table: Table, layout: Layout<'events'>): void {
  if (layout.has('currency') || !(layout.has('value') || layout.has('price'))) return;
  const at = layout.free.find((column) => {
    const cells = table.sampleOf(column);
    return cells.every(isCurrencyCode) && cells.some((cell) => !HOMONYMS.has(cell));
  });
  if (at !== undefined) layout.assign('currency', at);
}

/** One user's rows with one id count once, so an order's number taken for the id would drop all its lines but one. */
function checkIdColumn(table: Table, layout: Layout<'events'>): void {
  const { id, userId, productId } = layout.at;
  if (id === ABSENT || layout.isMapped('id') || table.options.columns) return;
  if (table.sheet.kind === 'json' && layout.headerOf('productId') === 'productId') return;
  const products = new Map<string, unknown>();
  for (const { cells, line } of table.sample) {
    if (isBlank(cells[id]) || isCompound(cells[id]) || isCompound(cells[userId])) continue;
    const key = `${cells[id]}\n${cells[userId]}`;
    if ((products.get(key) ?? cells[productId]) !== cells[productId]) {
      const header = layout.headerOf('id');
      const advice = `give --map orderId=${header} if it numbers orders, or --map id=${header} to count only the first`;
      throw new OptionError(
        `${header} ${quote(cells[id])} comes again on line ${line} with another product: ${advice}`,
        'map',
      );
    }
    products.set(key, cells[productId]);
  }
}
