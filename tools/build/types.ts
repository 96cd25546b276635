// Writes the types of the library into dist/types: one file with the declarations that the entry
// points reach, and one for each entry point that names its own. The workspace packages are not
// published and their libraries are bundled, so nothing here may import either.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import ts from 'typescript';
import { LIBRARIES } from './manifest.ts';

const OUT = 'dist/types';

const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, process.cwd());
const entries = LIBRARIES.map((name) => `src/${name}.ts`);

/** The program in which each of our sources is replaced by its declarations. */
function declarationProgram(): ts.Program {
  const emitting = { noEmit: false, declaration: true, emitDeclarationOnly: true, noCheck: true };
  const sources = ts.createProgram(fileNames, { ...options, ...emitting });
  const host = ts.createCompilerHost(options);
  const readFile = host.readFile;
  host.readFile = (name) => {
    const source = sources.getSourceFile(name);
    if (!source || source.isDeclarationFile) return readFile(name);
    let text = '';
    sources.emit(source, (_, declarations) => (text = declarations), undefined, true);
    return text;
  };
  return ts.createProgram(entries, options, host);
}

const program = declarationProgram();
const checker = program.getTypeChecker();
/** The text of each top-level declaration that has been reached. */
const reached = new Map<ts.Symbol, string>();

function targetOf(symbol: ts.Symbol): ts.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

function reach(symbol: ts.Symbol): void {
  if (checker.isUnknownSymbol(symbol)) throw new Error('a public type could not be resolved');
  const [declaration] = symbol.declarations ?? [];
  if (!declaration || reached.has(symbol)) return;
  const statement = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  const file = statement.getSourceFile();
  if (statement.parent !== file || program.isSourceFileDefaultLibrary(file)) return;
  if (file.fileName.includes('/node_modules/')) {
    throw new Error(`the public types use ${symbol.name}, from ${file.fileName}`);
  }
  if ([...reached.keys()].some(({ name }) => name === symbol.name)) {
    throw new Error(`two public types are called ${symbol.name}`);
  }
  reached.set(symbol, statement.getFullText().trim());
  const visit = (node: ts.Node): void => {
    const named = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
    if (named) reach(targetOf(named));
    node.forEachChild(visit);
  };
  visit(statement);
}

function entryText(entry: string): string {
  const module = checker.getSymbolAtLocation(program.getSourceFile(resolve(entry))!)!;
  const exported = checker.getExportsOfModule(module).map(targetOf);
  exported.forEach(reach);
  return `export { ${exported.map(({ name }) => name).join(', ')} } from './declarations.js';\n`;
}

rmSync(OUT, { recursive: true, force: true });
mkdirSync(OUT, { recursive: true });
LIBRARIES.forEach((name, at) => writeFileSync(`${OUT}/${name}.d.ts`, entryText(entries[at])));
writeFileSync(`${OUT}/declarations.d.ts`, `${[...reached.values()].join('\n\n')}\n`);
