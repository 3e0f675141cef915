import { totals } from '../../../jobs/log-import/tables.js';
import type { Servers } from '../servers/servers.js';

export async function dropExpired({ config, tables, con, search }: Servers, signal: AbortSignal): Promise<void> {
  const { retainLog, retainWindows, retainRejections } = config;
  if (!retainLog && !retainWindows && !retainRejections) return;
  const streamTime = await tables.read((rows) => rows.get(totals, 0).streamTime ?? 0);
  const eventsBefore = retainLog && streamTime - retainLog.ms;
  if (eventsBefore) await con.expire(eventsBefore, signal);
  await search.expire({
    eventsBefore,
    windowsBefore: retainWindows && streamTime - retainWindows.ms,
    rejectionsBefore: retainRejections && Date.now() - retainRejections.ms,
  });
}
