import { configSchema } from '../../../dist/schema/config/index.js';
import { openBulkTables } from '../../../dist/services/bootstrap/open.js';

/** Lends the whole tables of a store that no service has open. */
export async function withTables(data, work) {
  const bulk = await openBulkTables(configSchema.parse({ data }));
  try {
    return await work(bulk);
  } finally {
    await bulk.close();
  }
}
