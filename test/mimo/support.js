import { bitsPerSymbol, modulate } from 'intlsq/mimo';

function multiply(channel, { re, im }) {
  const sum = (i, term) => re.reduce((total, _, j) => total + term(channel.re[i][j], channel.im[i][j], j), 0);
  return {
    re: channel.re.map((_, i) => sum(i, (a, b, j) => a * re[j] - b * im[j])),
    im: channel.re.map((_, i) => sum(i, (a, b, j) => a * im[j] + b * re[j])),
  };
}

export function rayleigh(random, rows, streams) {
  const part = () => random.matrix(rows, streams, () => Math.SQRT1_2 * random.normal());
  return { re: part(), im: part() };
}

/** A problem, with the bits that were `sent`. */
export function transmit(random, channel, constellation, noiseVariance) {
  const sent = random.vector(channel.re[0].length * bitsPerSymbol(constellation), () => random.integer(0, 1));
  const clean = multiply(channel, modulate(sent, constellation));
  const noisy = (part) => part.map((entry) => entry + Math.sqrt(noiseVariance / 2) * random.normal());
  return {
    problem: { channel, received: { re: noisy(clean.re), im: noisy(clean.im) }, constellation, noiseVariance },
    sent,
  };
}

export function distance({ channel, received }, symbols) {
  const { re, im } = multiply(channel, symbols);
  return re.reduce((sum, _, i) => sum + (received.re[i] - re[i]) ** 2 + (received.im[i] - im[i]) ** 2, 0);
}

export const bitsOf = (word, length) => Array.from({ length }, (_, i) => (word >> (length - 1 - i)) & 1);

/** Tries every word. `gaps` holds, for each bit, the least distance with a 1 there less the least with a 0. */
export function exhaustive({ channel, received, constellation }) {
  const perSymbol = bitsPerSymbol(constellation);
  const streams = channel.re[0].length;
  const length = perSymbol * streams;
  const points = Array.from({ length: 2 ** perSymbol }, (_, word) => modulate(bitsOf(word, perSymbol), constellation));
  const least = new Float64Array(2 * length).fill(Infinity);
  let best = { squaredNorm: Infinity };
  for (let word = 0; word < 2 ** length; word++) {
    let squaredNorm = 0;
    for (let i = 0; i < channel.re.length; i++) {
      let re = received.re[i];
      let im = received.im[i];
      for (let j = 0; j < streams; j++) {
        const point = points[(word >> (perSymbol * (streams - 1 - j))) % points.length];
        re -= channel.re[i][j] * point.re[0] - channel.im[i][j] * point.im[0];
        im -= channel.re[i][j] * point.im[0] + channel.im[i][j] * point.re[0];
      }
      squaredNorm += re * re + im * im;
    }
    if (squaredNorm < best.squaredNorm) best = { squaredNorm, word };
    for (let i = 0; i < length; i++) {
      const at = 2 * i + ((word >> (length - 1 - i)) & 1);
      if (squaredNorm < least[at]) least[at] = squaredNorm;
    }
  }
  const bits = bitsOf(best.word, length);
  return { bits, squaredNorm: best.squaredNorm, gaps: bits.map((_, i) => least[2 * i + 1] - least[2 * i]) };
}
