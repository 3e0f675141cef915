import { isFromImport } from '../../../schema/submission.js';
import { viaFile } from '../../../schema/via.js';
import type { Intake } from '../../ports/stores.js';
import type { Progress } from '../intake/progress.js';
import type { Servers } from '../servers/servers.js';
import { rebuildTables } from './rebuild.js';

/** The intake is settled first, since log-import writes a batch again until it has committed it. */
export async function removeImport(servers: Servers, intake: Intake, progress: Progress, importId: string) {
  await intake.settle();
  await servers.con.remove(viaFile(importId), (item) => isFromImport(item, importId));
  const removedRejections = await servers.search.removeVia(viaFile(importId));
  const { settings } = await servers.manifests.read();
  await rebuildTables(servers, progress, { settings, removedRejections });
}
