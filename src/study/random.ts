import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';

/** A seeded stream of random numbers. */
export interface Random {
  /** In [0, 1). */
  uniform(): number;
  /** From N(0, 1). */
  normal(): number;
  /** From `least` to `greatest`, both included. */
  integer(least: number, greatest: number): number;
}

/** The finaliser of MurmurHash3 (Appleby 2011): every input bit moves every output bit. */
function scramble(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

/** Four words that depend on every character of a text. */
export function hashWords(text: string): number[] {
  return [1, 2, 3, 4].map((lane) => {
    let word = scramble(lane);
    for (let i = 0; i < text.length; i++) word = scramble(word + text.charCodeAt(i));
    return word;
  });
}

/** The stream of one seed and any further keys, such as a setting and a sample number. Near keys give unrelated streams. */
export function randomStream(seed: number, ...keys: readonly (number | string)[]): Random {
  const generator = xoroshiro128plusFromState(hashWords([seed, ...keys].join('/')));
  const uniform = (): number => uniformFloat64(generator);
  return {
    uniform,
    // Box and Muller (1958).
    normal: () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform()),
    integer: (least, greatest) => least + Math.floor(uniform() * (greatest - least + 1)),
  };
}
