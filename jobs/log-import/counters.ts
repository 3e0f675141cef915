import type { RowReader } from '../rows/rows.js';
import { arrivals, totals, type Totals } from './tables.js';

export function readCounters(rows: RowReader): Totals & { arrivals: [minuteStart: number, events: number][] } {
  const minutes = rows.get(arrivals, 0).entries();
  return {
    ...rows.get(totals, 0),
    arrivals: minutes.map(([minute, events]): [number, number] => [Number(minute), events]).sort((a, b) => a[0] - b[0]),
  };
}
