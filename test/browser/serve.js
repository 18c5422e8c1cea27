// Builds and serves the page as `npm run web` does, on a free port.
import { build, preview } from 'vite';

export default async function serve({ provide }) {
  const config = { root: 'web', logLevel: 'warn' };
  await build(config);
  const server = await preview({ ...config, preview: { port: 0 } });
  provide('address', server.resolvedUrls.local[0]);
  return () => server.close();
}
