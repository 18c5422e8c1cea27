// The report's script, with Observable Plot inside it, as one string. So Plot need not be installed with the package.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';

export const VIEWER_INPUTS = [
  'src/study/report/viewer.ts',
  'src/study/report/plots.ts',
  'src/study/tables.ts',
  'package-lock.json',
];
export const VIEWER_OUTPUT = 'src/study/report/viewer.generated.ts';

/** The bundled packages ask that their notices travel with their code. */
function notices(files) {
  const folders = new Set(files.flatMap((file) => file.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []));
  return [...folders].sort().map((folder) => {
    const licence = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    return `${folder.split('node_modules/').pop()}\n${readFileSync(`${folder}/${licence}`, 'utf8')}`;
  });
}

export async function buildViewer() {
  const { build } = await import('esbuild');
  const { outputFiles, metafile } = await build({
    entryPoints: [VIEWER_INPUTS[0]],
    bundle: true,
    minify: true,
    format: 'iife',
    target: 'es2022',
    write: false,
    metafile: true,
    logLevel: 'warning',
  });
  const [{ inputs }] = Object.values(metafile.outputs);
  const used = Object.keys(inputs).filter((file) => inputs[file].bytesInOutput > 0);
  const script = `${outputFiles[0].text}/*\n${notices(used).join('\n').replaceAll('*/', '* /')}*/`;
  writeFileSync(VIEWER_OUTPUT, `export const VIEWER: string = ${JSON.stringify(script)};\n`);
}
