// Builds the pages and the tracker into dist/web, with a gzipped twin of each text file for the service to send.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'vite';

const output = join(import.meta.dirname, '../dist/web');

process.env.NODE_ENV = 'production';
await build({ configFile: join(import.meta.dirname, 'vite.config.ts'), logLevel: 'warn' });
await import('./tracker/build.mjs');

for (const name of readdirSync(output, { recursive: true })) {
  const path = join(output, name);
  if (/\.(js|css)$/.test(name)) writeFileSync(`${path}.gz`, gzipSync(readFileSync(path)));
}
