import type { RowReader } from '../rows/rows.js';
import { arrivals, totals, type Totals } from './tables.js';

export function readCounters(
  rows: RowReader,
): Omit<Totals, 'hasAllOrders'> & { arrivals: [minuteStart: number, events: number][] } {
  const minutes = rows.get(arrivals, 0).entries();
  const { hasAllOrders: _, ...counts } = rows.get(totals, 0);
  return {
    ...counts,
    arrivals: minutes.map(([minute, events]): [number, number] => [Number(minute), events]).sort((a, b) => a[0] - b[0]),
  };
}
