// Bundles the workspace into dist/lib. Each subcommand is its own chunk and loads on demand.
// Libraries are bundled too, which halves the start-up time; the root package's own dependencies,
// a native module and a font, are not.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build, type Metafile } from 'esbuild';
import { INSTALLED, LIBRARIES } from './manifest.ts';

const OUT = 'dist/lib';
const REQUIRE_FOR_COMMONJS =
  "const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);";

/** A hash of the sources that a module can load: the runner reruns a step when its tool's changes. */
function fingerprint(entry: string, inputs: Metafile['inputs']): string {
  const reached = new Set([entry]);
  for (const file of reached) {
    for (const { path, external } of inputs[file].imports) if (!external) reached.add(path);
  }
  const hash = createHash('sha256');
  for (const file of [...reached].sort()) hash.update(readFileSync(file));
  return hash.digest('hex');
}

/** The licences of the bundled libraries, which have to travel with their code. */
function licences(inputs: Metafile['inputs']): string {
  const folders = Object.keys(inputs).flatMap(
    (file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? [],
  );
  return [...new Set(folders)]
    .sort()
    .flatMap((folder) => {
      const files = readdirSync(folder).filter((name) => /^licen[cs]e/i.test(name));
      const texts = files.map((name) => readFileSync(`${folder}/${name}`, 'utf8'));
      return [`==== ${folder.replace(/^.*node_modules\//, '')} ====`, ...texts];
    })
    .join('\n\n');
}

rmSync(OUT, { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: ['cli', ...LIBRARIES].map((name) => `src/${name}.ts`),
  outdir: OUT,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  external: INSTALLED,
  alias: { 'string-width': './tools/build/text-width.ts' },
  banner: { js: REQUIRE_FOR_COMMONJS },
  metafile: true,
  logLevel: 'warning',
});
const page = await build({
  entryPoints: ['packages/viewers/src/web/page/main.ts'],
  outdir: `${OUT}/page`,
  bundle: true,
  splitting: true,
  minify: true,
  format: 'esm',
  target: 'es2023',
  metafile: true,
  logLevel: 'warning',
});
const packages = Object.keys(metafile.inputs).flatMap((file) => {
  const name = /^packages\/([^/]+)\/src\/cli\.ts$/.exec(file)?.[1];
  return name ? [[name, fingerprint(file, metafile.inputs)]] : [];
});
writeFileSync(`${OUT}/fingerprints.json`, JSON.stringify(Object.fromEntries(packages)));
writeFileSync(
  `${OUT}/THIRD-PARTY-LICENCES.txt`,
  licences({ ...metafile.inputs, ...page.metafile.inputs }),
);
