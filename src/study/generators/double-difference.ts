// A short-baseline GNSS model, one epoch at a time: double-differenced code and phase on each frequency,
// with the baseline and the ambiguities unknown. Atmosphere and multipath are left out.
import { inverse, Matrix } from 'ml-matrix';
import { checkNumber, checkOptionNames, checkWhole } from '../../problem/checks.js';
import { randomStream } from '../random.js';

/** GPS L1, L2 and L5, in metres. */
const WAVELENGTHS = [0.190293673, 0.244210213, 0.254828049];

/** A satellite crosses the sky at about 30° an hour. */
const RADIANS_PER_SECOND = Math.PI / 6 / 3600;

const LOWEST_ELEVATION = Math.PI / 12;

export interface DoubleDifferenceOptions {
  /** At least 4; there are (satellites − 1) · frequencies ambiguities. Default 7. */
  satellites?: number;
  /** 1 to 3. Default 2. */
  frequencies?: number;
  /** Default 1. */
  epochs?: number;
  /** Seconds between epochs. Default 30. */
  interval?: number;
  /** Of one receiver's code at the zenith, in metres. Default 0.3. */
  codeSigma?: number;
  /** The same for phase. Default 0.003. */
  phaseSigma?: number;
  seed?: number;
}

/** The float solution of one epoch, and the ambiguities that were simulated. */
export interface SimulatedEpoch {
  id: string;
  float: number[];
  covariance: number[][];
  /** The error of the baseline: east, north and up, in metres. Its true value is zero. */
  real: { float: number[]; covariance: number[][]; crossCovariance: number[][] };
  truth: number[];
}

interface Sighting {
  readonly direction: number[];
  /** The variance of a single difference, as a multiple of one receiver's at the zenith. */
  readonly variance: number;
}

function sight(azimuth: number, elevation: number): Sighting {
  const [across, up] = [Math.cos(elevation), Math.sin(elevation)];
  return { direction: [across * Math.sin(azimuth), across * Math.cos(azimuth), up], variance: 1 + 1 / up ** 2 };
}

/**
 * Every phase has its own ambiguity, so the baseline comes from the code alone,
 * and each float ambiguity is its phase less the range that the baseline implies.
 */
function floatSolution(
  [reference, ...others]: readonly Sighting[],
  wavelengths: readonly number[],
  [codeSigma, phaseSigma]: readonly number[],
  normal: () => number,
): Omit<SimulatedEpoch, 'id' | 'truth'> {
  const geometry = new Matrix(
    others.map(({ direction }) => direction.map((entry, i) => reference.direction[i] - entry)),
  );
  const cofactor = Matrix.diag(others.map(({ variance }) => variance)).add(reference.variance);
  const noise = (sigma: number): Matrix => {
    const shared = Math.sqrt(reference.variance) * normal();
    return Matrix.columnVector(others.map(({ variance }) => sigma * (Math.sqrt(variance) * normal() - shared)));
  };

  const meanCodeSigma = codeSigma / Math.sqrt(wavelengths.length);
  const half = geometry.transpose().mmul(inverse(cofactor));
  const baselineCofactor = inverse(half.mmul(geometry));
  const baseline = baselineCofactor.mmul(half).mmul(noise(meanCodeSigma));
  const baselineCovariance = Matrix.add(baselineCofactor, baselineCofactor.transpose()).mul(meanCodeSigma ** 2 / 2);

  const sensitivity = new Matrix(wavelengths.flatMap((wavelength) => Matrix.div(geometry, -wavelength).to2DArray()));
  const phaseErrors = wavelengths.flatMap((wavelength) => noise(phaseSigma / wavelength).to1DArray());
  const crossCovariance = baselineCovariance.mmul(sensitivity.transpose());
  const phaseVariances = Matrix.diag(wavelengths.map((wavelength) => (phaseSigma / wavelength) ** 2));
  return {
    float: sensitivity.mmul(baseline).add(Matrix.columnVector(phaseErrors)).to1DArray(),
    covariance: sensitivity.mmul(crossCovariance).add(phaseVariances.kroneckerProduct(cofactor)).to2DArray(),
    real: {
      float: baseline.to1DArray(),
      covariance: baselineCovariance.to2DArray(),
      crossCovariance: crossCovariance.to2DArray(),
    },
  };
}

/** Simulated float solutions for a run of epochs, under one slowly turning sky. */
export function doubleDifferenceEpochs(options: DoubleDifferenceOptions = {}): SimulatedEpoch[] {
  checkOptionNames(options, ['satellites', 'frequencies', 'epochs', 'interval', 'codeSigma', 'phaseSigma', 'seed']);
  const { satellites = 7, frequencies = 2, epochs = 1, interval = 30, codeSigma = 0.3, phaseSigma = 0.003 } = options;
  checkWhole('satellites', satellites, 4, 1000);
  checkWhole('frequencies', frequencies, 1, WAVELENGTHS.length);
  checkWhole('epochs', epochs, 1, 1e6);
  checkNumber('interval', interval, 0, 86_400);
  const sigmas = [checkNumber('codeSigma', codeSigma, 0, 1000), checkNumber('phaseSigma', phaseSigma, 0, 1000)];
  const { uniform, normal, integer } = randomStream(options.seed ?? 1, 'double-difference');

  const tracks = Array.from({ length: satellites }, (_, i) => ({
    azimuth: (2 * Math.PI * (i + uniform())) / satellites,
    highest: LOWEST_ELEVATION + (Math.PI / 2 - LOWEST_ELEVATION) * Math.sqrt(uniform()),
    // The reference satellite starts at the top of its arc.
    phase: i === 0 ? Math.PI / 2 : Math.PI * uniform(),
  }));
  const truth = Array.from({ length: (satellites - 1) * frequencies }, () => integer(-100, 100));
  return Array.from({ length: epochs }, (_, epoch) => {
    const turned = RADIANS_PER_SECOND * interval * epoch;
    const sky = tracks.map(({ azimuth, highest, phase }) =>
      sight(azimuth + turned, LOWEST_ELEVATION + (highest - LOWEST_ELEVATION) * Math.sin(phase + turned) ** 2),
    );
    const solution = floatSolution(sky, WAVELENGTHS.slice(0, frequencies), sigmas, normal);
    const float = solution.float.map((error, i) => truth[i] + error);
    return { id: `simulated-${epoch + 1}`, ...solution, float, truth: [...truth] };
  });
}
