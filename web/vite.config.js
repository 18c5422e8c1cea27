import { defineConfig } from 'vite';

export default defineConfig({
  // Relative links let the built page be served from any folder.
  base: './',
  // The file readers are loaded on demand, which only a module worker can do.
  worker: { format: 'es' },
  build: { modulePreload: { polyfill: false }, license: { fileName: 'licenses.md' } },
  preview: { host: 'localhost' },
});
