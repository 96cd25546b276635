// Which file to write, and in which format.
import { basename, dirname, extname } from 'node:path';
import {
  formatAmong,
  MESH_FORMATS,
  SERIES_FORMATS,
  type MeshFormat,
  type SeriesFormat,
} from '@fieldline/formats/meshes';
import { InputError, quote } from '@fieldline/script';

export type Format = MeshFormat | SeriesFormat;

export const FORMATS: readonly Format[] = [...MESH_FORMATS, ...SERIES_FORMATS];

export interface ConvertSettings {
  /** The name of a format; by default the output's extension tells it. */
  readonly to?: string;
  /** One of the format's encodings, such as `ascii` or `binary`. */
  readonly encoding?: string;
  /** Turn cells that are inside out, or that face against their surface. */
  readonly orient?: boolean;
  /** A .bas template, or a problem file that names one, to write instead of a format. */
  readonly template?: string;
}

export interface Target {
  /** Without its folder. */
  readonly name: string;
  /** None for a template. */
  readonly format?: Format;
}

/** The longest known extension that a name has, so that `.post.msh` beats `.msh`. */
function knownExtension(name: string): { format: Format; extension: string } | undefined {
  const all = FORMATS.flatMap((format) =>
    format.extensions.map((extension) => ({ format, extension })),
  );
  return all
    .filter(({ extension }) => name.toLowerCase().endsWith(extension))
    .toSorted((a, b) => b.extension.length - a.extension.length)[0];
}

function formatOf(output: string | undefined, to: string | undefined): Format {
  if (to !== undefined) return formatAmong(FORMATS, to);
  const known = knownExtension(output ?? '.vtu');
  if (known) return known.format;
  throw new InputError(
    `the extension of ${quote(basename(output ?? ''))} tells no format that can be written`,
    undefined,
    `--to takes ${FORMATS.map(({ name }) => name).join(', ')}.`,
  );
}

/** Whether this is the YAML file that goes with a template. */
export function isProblem(path: string): boolean {
  return /\.ya?ml$/i.test(path);
}

export function targetOf(
  input: string,
  output: string | undefined,
  { to, encoding, template }: ConvertSettings,
): Target {
  if (template !== undefined || isProblem(input)) {
    if (template !== undefined && isProblem(input))
      throw new InputError('a problem file names its own template');
    if (to ?? encoding) throw new InputError('a template takes the place of --to and --encoding');
    return { name: basename(output ?? `${basename(input, extname(input))}.dat`) };
  }
  const format = formatOf(output, to);
  if (encoding !== undefined && !format.encodings.includes(encoding)) {
    const hint = `--encoding takes ${format.encodings.join(', ')}.`;
    throw new InputError(`${format.title} has no encoding ${quote(encoding)}`, undefined, hint);
  }
  if (output !== undefined) return { name: basename(output), format };
  const own = knownExtension(input)?.extension ?? extname(input);
  // The number of a data file or a probe stays, or the next would replace this one.
  const keepsNumber = /^\.p?\d+$/i.test(own) && 'write' in format;
  const stem = basename(input).slice(0, keepsNumber || own === '' ? undefined : -own.length);
  return { name: stem + format.extensions[0], format };
}

/** The folder of the outputs, where that is not beside the input. */
export function folderOf(
  output: string | undefined,
  outDir: string | undefined,
): string | undefined {
  if (output === undefined) return outDir;
  if (outDir === undefined || basename(output) === output) return outDir ?? dirname(output);
  throw new InputError(`with --out-dir, ${quote(output)} must be a name without a folder`);
}
