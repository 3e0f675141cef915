import { defineConfig } from 'vitest/config';

const deadlines = { testTimeout: 120_000, hookTimeout: 120_000 };
const alone = { testTimeout: 300_000, hookTimeout: 300_000, fileParallelism: false };

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      {
        test: {
          name: 'embedded',
          include: ['test/**/*.test.ts'],
          exclude: ['test/browser/**', 'test/cluster/**'],
          isolate: false,
          ...deadlines,
        },
      },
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
