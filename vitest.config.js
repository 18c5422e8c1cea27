import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    exclude: ['test/browser/**', 'test/install/**'],
    testTimeout: 120_000,
    // Tests import the built package by name, and Node should load it untouched, as it does for users.
    server: { deps: { external: [/\/dist\//] } },
  },
});
