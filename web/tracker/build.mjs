// Builds the script for a shop's own pages into dist/web/freshet.js.
import { join } from 'node:path';
import { build } from 'vite';

await build({
  configFile: false,
  root: import.meta.dirname,
  logLevel: 'warn',
  build: {
    outDir: join(import.meta.dirname, '../../dist/web'),
    emptyOutDir: false,
    target: ['chrome103', 'firefox101', 'safari16.4'],
    lib: { entry: 'main.ts', name: 'freshetTracker', formats: ['iife'], fileName: () => 'freshet.js' },
  },
});
