// What the package promises to keep, and which way its imports run. `docs/architecture.md` gives the reasons.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { filesUnder } from '../scripts/stale.js';

const words = (text) => text.trim().split(/\s+/).sort();

const IO = `FILE_LIMITS describeOrigin formatResults readRecords toJson
  InputRecord Origin PartName ReadOptions RecordKind RecordValues ResultFormat Source`;

/** Values, then types. A name that has been released may never leave this table. */
const EXPORTS = {
  'src/index.ts': `IntlsqError LIMITS REDUCTION_NAMES createTracker prepare quality reduce shortestVector solve solveAsync
    AsyncOptions Bounds BudgetOptions CovarianceProblem DesignProblem ErrorCode FlatMatrix Lattice Matrix MethodOptions
    Model PreparedModel Problem ProblemExtras Progress Quality QualityOptions ReduceOptions Reduction ReductionName
    ReductionStats SearchName Solution SolveOptions SolveStats Tracker Vector WeightProblem`,
  'src/gnss/index.ts': `ESTIMATOR_NAMES SUCCESS_RATE_NAMES ffrtThreshold resolve successRate
    DrawOptions EstimatorName EstimatorOptions FloatSolution Interval RealParameters Resolution ResolveOptions
    SuccessRate SuccessRateName SuccessRateOptions Threshold ThresholdOptions`,
  'src/mimo/index.ts': `CONSTELLATION_NAMES DETECTOR_NAMES bitsPerSymbol detect modulate prepareChannel
    ChannelModel ComplexMatrix ComplexVector ConstellationName Detection DetectionProblem DetectOptions DetectorName
    PreparedChannel Symbols`,
  'src/io/index.ts': IO,
  'src/io/node.ts': `${IO} openOutput readFiles ResultWriter`,
  'src/study/index.ts': `STUDY_NAMES alBornoEllipsoid alBornoProblem compare dengBasis doubleDifferenceEpochs
    randomStream runStudy xieProblem xu2012Basis xu2013Basis
    AlBornoOptions Cell ComparedMethod CompareOptions Comparison DengOptions DoubleDifferenceOptions Plot Random Report
    Row SimulatedEpoch StudyName StudyOptions StudyResult Table XuLaw XuOptions`,
};

describe('the public names', () => {
  const program = ts.createProgram(Object.keys(EXPORTS), { module: ts.ModuleKind.NodeNext, noLib: true, types: [] });
  const checker = program.getTypeChecker();

  test('are listed for every subpath', () => {
    const built = JSON.stringify(JSON.parse(readFileSync('package.json', 'utf8')).exports).match(/dist\/[\w/]+\.js/g);
    expect(built.map((path) => path.replace(/dist(.*)js/, 'src$1ts')).sort()).toEqual(Object.keys(EXPORTS).sort());
  });

  test.for(Object.entries(EXPORTS))('of %s', ([file, names]) => {
    const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
    expect(exported.map(({ name }) => name).sort()).toEqual(words(names));
  });
});

const sources = ['kernel', 'src', 'web/src']
  .flatMap(filesUnder)
  .filter((file) => !file.endsWith('.generated.ts'))
  .map((file) => ({ file, text: readFileSync(file, 'utf8') }));

const imports = sources.flatMap(({ file, text }) =>
  ts.preProcessFile(text).importedFiles.map(({ fileName }) => ({
    file,
    target: fileName.startsWith('.') ? join(dirname(file), fileName) : fileName,
  })),
);

/** Each rule: what is imported, and the only files that may import it. */
const RULES = [
  [/^node:/, /^src\/(io\/node|parallel|cli)\//],
  [/^src\/cli\//, /^src\/cli\//],
  [/^src\/study\/(?!tables|report\/plots)/, /^src\/(study|cli)\//],
  [/^src\/study\//, /^(src\/(study|cli)|web)\//],
  [/^src\/io\//, /^src\/(io|cli)\//],
  [/^src\/(solve|exact)\//, /^src\/(?!problem\/|io\/)/],
  [/^src\/parallel\//, /^src\/(parallel\/|cli\/|index)/],
  [/^src\/gnss\//, /^src\/(gnss|study|cli)\//],
  [/^src\/mimo\//, /^src\/(mimo\/|study\/|cli\/|engine\/channel)/],
  [/^src\/engine\//, /^src\/(?!io\/|cli\/)/],
  // The playground shares only the ways of showing numbers, tables and plots. All else it takes by the package's name.
  [/^src\/(?!format|study\/tables|study\/report\/plots)/, /^src\//],
  [/^kernel\//, /^kernel\//],
];

describe('the data flow', () => {
  test.for(RULES)('%s is imported only by %s', ([imported, allowed]) => {
    const uses = imports.filter(({ target }) => imported.test(target));
    expect(uses).not.toEqual([]);
    expect(uses.filter(({ file }) => !allowed.test(file))).toEqual([]);
  });

  test("only the engine reads and writes the kernel's memory", () => {
    const users = sources.filter(({ text }) => /\b(doubles|readVector|readAt)\(|kernel\.memory/.test(text));
    expect([...new Set(users.map(({ file }) => dirname(file)))]).toEqual(['src/engine']);
  });
});
