import { JOBS } from '../../jobs/index.js';
import { totals } from '../../jobs/log-import/tables.js';
import { MemoryRows } from '../../jobs/rows/memory-rows.js';
import { definedTables } from '../../jobs/rows/table.js';
import { productEnrichment } from '../../jobs/job.js';
import { runJob, runJobs } from '../../jobs/runner/run-jobs.js';
import { toProduct } from '../../schema/catalogue.js';
import { configSchema } from '../../schema/config/index.js';
import { Reports } from '../../services/analytics/reports.js';
import { partitionsFor } from '../../services/cluster/consumers/repartition.js';
import { partitionOf } from '../../services/storage/kafka/partitioner.js';
import { PRODUCTS } from './history.js';

const REPORT_JOBS = JOBS.filter(({ onMessages }) => onMessages);

const stored = (table, row) => table.decode(Buffer.from(table.encode(row)));

/** The reports' jobs over rows in memory, split as a cluster splits them. Readers see the parts merged. */
export function startPartitions(settings, count = 1) {
  const config = configSchema.parse(settings);
  const log = new MemoryRows();
  const parts = Array.from({ length: count }, () => new MemoryRows());
  const products = new Map(PRODUCTS.map((product) => [product.id, productEnrichment(toProduct(product), config)]));
  const enricher = { product: (id) => products.get(id), user: () => undefined };

  const rows = {
    get(table, key) {
      const [first, ...others] = parts.map((part) => stored(table, part.get(table, key)));
      for (const other of others) table.merge?.(first, other);
      return first;
    },
  };
  const stores = {
    tables: { read: async (compute) => compute(rows) },
    live: { streamTime: async () => log.get(totals, 0).streamTime },
  };

  return {
    config,
    rows,
    stores,
    reports: new Reports(stores, config),
    submit({ events = [], controls = [] }) {
      const imported = runJobs({ events, controls, arrivedAt: 0 }, log, config, enricher, []);
      for (let due = [...imported.events, ...imported.messages, ...imported.controls]; due.length;) {
        due = REPORT_JOBS.flatMap((job) =>
          parts.flatMap((part, place) => {
            const isHere = (item) =>
              partitionsFor(job.partitionBy, item, partitionOf(item.userId ?? '', count), count).includes(place);
            return runJob(job, due.filter(isHere), part, config);
          }),
        );
      }
    },
    /** Replaces every row by its stored form read back, as a restart does, and returns the keys and bytes. */
    restart() {
      const dump = [];
      for (const all of parts) {
        for (const table of definedTables) {
          for (const [key, row] of all.all(table)) {
            dump.push(`${table.name} ${key} ${table.encode(row)}`);
            all.all(table).set(key, stored(table, row));
          }
        }
      }
      return dump;
    },
  };
}
