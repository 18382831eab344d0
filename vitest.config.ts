import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Apollo loads the CommonJS build of graphql, and two copies refuse each other's schemas.
  resolve: { alias: [{ find: /^graphql$/, replacement: 'graphql/index.js' }] },
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/browser/**'],
    globalSetup: ['test/support/global-setup.ts'],
    // The default leaves one core idle, and much of a test's time is spent waiting on a server.
    maxWorkers: '100%',
    // Loading the source again for each file would take a seventh of the run.
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
