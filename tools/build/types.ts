// Emits the declarations of the public entry points into dist/types. The workspace packages are not
// published, so imports of them become relative paths.
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, posix, relative, sep } from 'node:path';
import ts from 'typescript';

const OUT = 'dist/types';

function relink(file: string, text: string): string {
  return text.replace(/(['"])@fieldline\/([\w-]+)(?:\/(\w+))?\1/g, (_, _quote, name, entry) => {
    const path = relative(dirname(file), `${OUT}/packages/${name}/src/${entry ?? 'index'}.ts`);
    return `'./${path.replaceAll(sep, posix.sep)}'`;
  });
}

const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, process.cwd());
const entries = readdirSync('src').map((name) => `src/${name}`);
const program = ts.createProgram(
  [...entries, ...fileNames.filter((f) => f.includes('/packages/'))],
  {
    ...options,
    noEmit: false,
    declaration: true,
    emitDeclarationOnly: true,
    rootDir: '.',
    outDir: OUT,
  },
);
rmSync(OUT, { recursive: true, force: true });
const { diagnostics } = program.emit(undefined, (file, text) => {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, relink(file, text));
});
for (const { file, messageText } of diagnostics) {
  console.error(`${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`);
  process.exitCode = 1;
}
