import { defineConfig } from 'vitest/config';

const deadlines = { testTimeout: 120_000, hookTimeout: 120_000 };
const alone = { testTimeout: 300_000, hookTimeout: 300_000, fileParallelism: false };
/** These kill and restart the product many times over. */
const crashes = ['durability', 'large-import', 'migration'].map((name) => `test/embedded/${name}.test.ts`);

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      {
        test: {
          name: 'embedded',
          include: ['test/**/*.test.ts'],
          exclude: ['test/browser/**', 'test/cluster/**', ...crashes],
          isolate: false,
          ...deadlines,
        },
      },
      { test: { name: 'crashes', include: crashes, isolate: false, ...deadlines } },
      { test: { name: 'browser', include: ['test/browser/**/*.test.ts'], ...alone } },
      {
        test: {
          name: 'cluster',
          include: ['test/cluster/**/*.test.ts', 'test/both-modes/**/*.test.ts'],
          env: { TEST_MODE: 'cluster' },
          globalSetup: 'test/support/servers.ts',
          isolate: false,
          ...alone,
        },
      },
    ],
  },
});
