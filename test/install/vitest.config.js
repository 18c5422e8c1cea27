import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['test/install/*.test.js'], testTimeout: 180_000, hookTimeout: 300_000 },
});
