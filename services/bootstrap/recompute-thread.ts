import { runShares } from '../recompute/thread.js';
import { openBulkTables } from './open.js';

await runShares(openBulkTables);
