import { statSync } from 'node:fs';
import { basename, dirname, extname, resolve } from 'node:path';
import {
  sourceOfBytes,
  summaryFileName,
  writeJson,
  type ByteSource,
  type Chunks,
  type Summary,
  type SummaryStatus,
} from '@fieldline/formats';
import {
  InputError,
  locate,
  nearestWord,
  Parameters,
  quote,
  type Place,
  type Warn,
} from '@fieldline/script';
import { withFile } from './files.ts';
import { displayPath, foldName, isFile, listFolder, lookUp, portablePath } from './lookup.ts';
import type { JobOptions } from './options.ts';
import { Outputs } from './outputs.ts';
import { interruptibleProgress, type Progress } from './progress.ts';
import { VERSION } from './version.ts';

/** One run of a tool: its way to files, parameters, progress and the summary. */
export class Job {
  readonly tool: string;
  /** The absolute path of the script, or of the result that the tool was given. */
  readonly input: string;
  readonly options: JobOptions;
  readonly prefix: string;
  readonly parameters: Parameters;
  readonly progress: Progress;
  readonly outputs: Outputs;
  readonly metrics: Record<string, number> = {};
  readonly warnings: string[] = [];
  private readonly reads = new Set<string>();
  private readonly absent = new Set<string>();

  constructor(
    tool: string,
    input: string,
    options: JobOptions,
    prefix = basename(input, extname(input)),
  ) {
    this.tool = tool;
    this.input = input;
    this.options = options;
    this.prefix = prefix;
    this.parameters = new Parameters(options.set);
    this.progress = interruptibleProgress(options.onProgress, options.signal);
    this.outputs = new Outputs(resolve(options.outDir ?? dirname(input)));
  }

  readonly warn: Warn = (message, place) => {
    const text = locate(message, place);
    this.warnings.push(text);
    this.options.onWarning?.(text);
  };

  /** Reads a file with `use`, and records that the result depends on it. */
  read<Result>(path: string, use: (file: ByteSource) => Result): Result {
    const { draft, admit } = this.options;
    admit?.(path);
    this.reads.add(path);
    if (draft !== undefined && path === this.input)
      return use(sourceOfBytes(displayPath(path), Buffer.from(draft)));
    return withFile(path, use);
  }

  /** The file already read that is at `path`. Links, and a file system that ignores case, give one file several names. */
  inputAt(path: string): string | undefined {
    const identityOf = (name: string): string | undefined => {
      if (!isFile(name)) return undefined;
      const { dev, ino } = statSync(name, { bigint: true });
      // Some network drives number every file 0.
      return ino === 0n ? foldName(name) : `${dev} ${ino}`;
    };
    const identity = identityOf(path);
    return identity && [...this.reads].find((read) => identityOf(read) === identity);
  }

  /** Records that the result would be different if these paths existed. */
  missed(paths: readonly string[]): void {
    for (const path of paths) this.absent.add(path);
  }

  /** The first of `names` in the search folders or beside the script, if it is there. */
  tryFind(names: readonly string[], place?: Place): string | undefined {
    const { found, absent } = lookUp(names, this.folders(), place);
    this.missed(absent);
    return found;
  }

  /** As `tryFind`, for a file that must be there. `what` is its role, such as "mesh". */
  find(what: string, names: readonly string[], place: Place, hint?: string): string {
    const found = this.tryFind(names, place);
    if (found) return found;
    const folders = this.folders();
    const alike = folders.flatMap(listFolder).filter((name) => sameExtension(name, names[0]));
    const guess = nearestWord(names[0], alike);
    const where = folders.map((folder) => quote(displayPath(folder), Infinity)).join(', ');
    throw new InputError(
      `cannot find the ${what} ${quote(names[0])} in ${where}.${guess ? ` Did you mean "${guess}"?` : ''}`,
      place,
      hint ?? 'Name the folder that holds it with --search.',
    );
  }

  /** An extension such as `.mdf`, in the letter case of the script's own. */
  extension(extension: string): string {
    return /^\.[^a-z]*[A-Z][^a-z]*$/.test(extname(this.input))
      ? extension.toUpperCase()
      : extension.toLowerCase();
  }

  /** Writes PREFIX plus `extension`, and returns that name. */
  write(extension: string, chunks: Chunks): string {
    const name = this.prefix + this.extension(extension);
    this.outputs.write(name, chunks);
    return name;
  }

  summary(status: SummaryStatus, error?: string): Summary {
    const fromFolder = (path: string): string => portablePath(this.outputs.folder, path);
    return {
      formatVersion: 1,
      tool: this.tool,
      version: VERSION,
      status,
      reads: [...this.reads].map(fromFolder),
      absent: [...this.absent].map(fromFolder),
      writes: this.outputs.names(),
      params: this.parameters.used(),
      metrics: Object.fromEntries(
        Object.entries(this.metrics).filter(([, value]) => Number.isFinite(value)),
      ),
      warnings: this.warnings,
      ...(error !== undefined && { error }),
    };
  }

  /** Puts every output in place, with `summary` beside them. */
  commit(summary: Summary): void {
    const name = summaryFileName(this.prefix, this.tool);
    this.outputs.write(name, writeJson(summary));
    this.outputs.commit(name, this.prefix, this.reads);
  }

  private folders(): string[] {
    const search = (this.options.search ?? []).map((folder) => resolve(folder));
    return [...new Set([...search, dirname(this.input)])];
  }
}

function sameExtension(a: string, b: string): boolean {
  return extname(a).toLowerCase() === extname(b).toLowerCase();
}
