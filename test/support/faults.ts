import { pathToFileURL } from 'node:url';
import { packagePath } from '../../services/platform/package-files.js';

/** Options for `launch` that load one of `preloads/` into every thread of the command, with its settings. */
function preloading(name, settings) {
  const url = pathToFileURL(packagePath(`test/support/preloads/${name}.mjs`));
  return { env: { NODE_OPTIONS: `--import=${url}`, TEST_FAULT: JSON.stringify(settings) } };
}

/** SIGKILL just before the `nth` call of this kind (`write`, `rename`, `remove` or `copy`) on a path that matches. */
export const killedBefore = (call, path, nth = 1) => preloading('file-faults', { call, path: path.source, nth });

/** While the file `flag` exists, a write to a path that matches stores half of its bytes and fails. */
export const diskFullWhile = (flag, path) => preloading('file-faults', { call: 'write', path: path.source, flag });

export const freeSpace = (freeBytes) => preloading('file-faults', { freeBytes });

/** Job name → a product. The job does all of its work on a batch with that product, and then throws. */
export const brokenJobs = (products) => preloading('broken-jobs', products);
