import type { ImportProgress, ImportReport } from '../../schema/api/imports.js';
import { applyBatches, type ImportStores } from './apply.js';
import type { ReadRequest } from './read-files.js';
import { ReaderThread } from './reader-thread.js';

export interface ImportRun {
  /** Called only once the files are understood and have a usable row. Without it, the import is a dry run. */
  openStores?: () => Promise<ImportStores>;
  onProgress?: (progress: ImportProgress) => void;
  signal?: AbortSignal;
}

/** Reads the files to their end, and only then writes. Resolves when every job has applied what they hold. */
export async function importFiles(request: ReadRequest, run: ImportRun = {}): Promise<ImportReport> {
  const { openStores, onProgress, signal } = run;
  const thread = new ReaderThread({ ...request, isDryRun: !openStores }, signal);
  try {
    const report = await thread.report(onProgress);
    if (!openStores || !report.accepted) return report;
    return await applyBatches(thread.batches(), await openStores(), report, request.options, onProgress);
  } finally {
    await thread.close();
  }
}
