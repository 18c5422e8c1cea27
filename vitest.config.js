import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    exclude: ['test/browser/**', 'test/install/**'],
    maxWorkers: '100%',
    testTimeout: 120_000,
    // Tests import the built package by name, and Node should load it untouched, as it does for users.
    server: { deps: { external: [/\/dist\//] } },
  },
});
