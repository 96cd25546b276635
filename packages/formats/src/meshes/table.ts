import { InputError, quote, suggest } from '@fieldline/script';
import { ABAQUS } from '../abaqus/write.ts';
import { GID, GID_POST } from '../gid/write-mesh.ts';
import { GID_POST_RESULTS, GID_RESULTS } from '../gid/write-results.ts';
import { MSH_2, MSH_4 } from '../gmsh/write.ts';
import { GMV } from '../gmv/write.ts';
import { NASTRAN } from '../nastran/write.ts';
import { PVD } from '../vtk/pvd.ts';
import { VTK_4, VTK_5 } from '../vtk/write-legacy.ts';
import { VTU } from '../vtk/write-vtu.ts';
import { AVS } from './avs.ts';
import { FEHM } from './fehm.ts';
import type { FormatTraits, MeshFormat, SeriesFormat } from './format.ts';
import { STL } from './stl.ts';

/** The formats of one file. Of two with the same extension, the first is meant. */
export const MESH_FORMATS: readonly MeshFormat[] = [
  VTU,
  VTK_4,
  VTK_5,
  MSH_4,
  MSH_2,
  AVS,
  STL,
  ABAQUS,
  NASTRAN,
  GID,
  GID_POST,
  GMV,
  FEHM,
];

export const SERIES_FORMATS: readonly SeriesFormat[] = [PVD, GID_RESULTS, GID_POST_RESULTS];

export function formatNamed(name: string): MeshFormat {
  return formatAmong(MESH_FORMATS, name);
}

export function formatAmong<Format extends FormatTraits>(
  formats: readonly Format[],
  name: string,
): Format {
  const format = formats.find((one) => one.name === name.toLowerCase());
  if (format) return format;
  const names = formats.map((one) => one.name);
  throw new InputError(
    `there is no format ${quote(name)}.${suggest(name, names)}`,
    undefined,
    `The formats are ${names.join(', ')}.`,
  );
}
