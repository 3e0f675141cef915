import { JOBS } from '../../jobs/index.js';
import { MemoryRows } from '../../jobs/rows/memory-rows.js';
import { definedTables } from '../../jobs/rows/table.js';
import { runJobs } from '../../jobs/runner/run-jobs.js';
import { configSchema } from '../../schema/config/index.js';

const NO_CATALOGUE = { product: () => undefined, user: () => undefined };

/** The real topology over rows in memory, with a clock moved by hand. */
export function driver(settings = {}, names = undefined) {
  const rows = new MemoryRows();
  const config = configSchema.parse(settings);
  const jobs = JOBS.filter(({ name }) => !names || names.includes(name));
  const submit = (submission) => runJobs({ events: [], arrivedAt: 0, ...submission }, rows, config, NO_CATALOGUE, jobs);
  return {
    rows,
    config,
    submit,
    send: (events, arrivedAt = 0) => submit({ events, arrivedAt }),
    /** Each row as it would be stored: `[table, key, bytes]`. */
    stored: () =>
      definedTables.flatMap((table) =>
        [...rows.all(table)].map(([key, row]) => [table.name, String(key), Buffer.from(table.encode(row))]),
      ),
  };
}
