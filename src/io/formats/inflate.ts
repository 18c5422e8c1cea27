import { checkUnpacked } from '../limits.js';
import { badFile } from '../messages.js';
import { joinBytes } from './encoding.js';

/** Data unpacks a thousandfold at most, so feeding this much at a time keeps the limit from being far overshot. */
const FED_BYTES = 1 << 15;

/** The platform's own decompressor, which verifies the checksum. `before` counts what the file has already given. */
export async function inflate(bytes: Uint8Array, format: 'gzip' | 'deflate', before = 0): Promise<Uint8Array> {
  let fed = 0;
  const packed = new ReadableStream<BufferSource>({
    pull(controller) {
      if (fed >= bytes.length) return controller.close();
      controller.enqueue(new Uint8Array(bytes.subarray(fed, fed + FED_BYTES)));
      fed += FED_BYTES;
    },
  });
  const reader = packed.pipeThrough(new DecompressionStream(format)).getReader();
  const damaged = () => Promise.reject(badFile('the compressed data is damaged or cut short'));
  const chunks: Uint8Array[] = [];
  try {
    for (let total = before; ; ) {
      const { done, value } = await reader.read().catch(damaged);
      if (done) return joinBytes(chunks);
      total += value.length;
      checkUnpacked(total);
      chunks.push(value);
    }
  } finally {
    await reader.cancel().catch(() => {});
  }
}
