import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const manifestPath = createRequire(import.meta.url).resolve('freshet/package.json');

/** The absolute path of a file that ships with the package, such as `sql` or a built worker under `dist`. */
export const packagePath = (path: string): string => join(dirname(manifestPath), path);

export const VERSION = (JSON.parse(readFileSync(manifestPath, 'utf8')) as { version: string }).version;
